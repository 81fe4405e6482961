using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace FracKernel.Problems;

/// <summary>Finds what is malformed in a problem or its options. Each check gives a message with the place, or null.</summary>
internal static class Validation
{
    // Products of three large numbers stay in range, and a small one keeps its digits when it is scaled or divided.
    public const double Largest = 1e100;
    private const double Least = 1e-250;

    // Enum.IsDefined would allocate again after each garbage collection.
    private static readonly int MethodCount = Enum.GetValues<Method>().Length;

    public static string? FaultIn(SolverOptions options) =>
        !(options.Gap >= 0 && double.IsFinite(options.Gap)) ? Invariant($"the gap must be 0 or more, not {options.Gap}")
        : options.TimeLimit < TimeSpan.Zero ? "the time limit must not be negative"
        : options.NodeLimit < 0 ? "the node limit must not be negative"
        : options.MemoryLimit < 0 ? "the memory limit must not be negative"
        : options.Threads < 1 ? "the number of threads must be 1 or more"
        : (uint)options.Method >= MethodCount ? $"the method {options.Method} is unknown"
        : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static string? FaultIn(Problem problem)
    {
        if (problem.Variables.IsDefaultOrEmpty)
            return "variables: there must be at least one";
        if (problem.Ratios.IsDefaultOrEmpty)
            return "ratios: there must be at least one";
        if (problem.Constraints.IsDefault || !Enum.IsDefined(problem.Sense) || !Enum.IsDefined(problem.Aggregate))
            return "the sense, the aggregate or the list of constraints is not set to a valid value";

        int n = problem.Variables.Length;
        for (int j = 0; j < n; j++)
        {
            if (FaultInLimits(problem.Variables[j].Lower, problem.Variables[j].Upper) is { } fault)
                return $"variables[{j}]{fault}";
        }

        ReadOnlySpan<Term> terms = problem.Ratios.AsSpan();
        for (int i = 0; i < terms.Length; i++)
        {
            if (!IsPlainlySound(terms[i], n) && FaultIn(terms[i], n) is { } fault)
                return $"ratios[{i}]{fault}";
        }

        for (int k = 0; k < problem.Constraints.Length; k++)
        {
            Constraint row = problem.Constraints[k];
            string? inForms = row.Denominator is { } denominator
                ? FaultIn(row.Form, n, ".numerator") ?? FaultIn(denominator, n, ".denominator")
                : FaultIn(row.Form, n, ".coefficients");
            if ((inForms ?? FaultInLimits(row.Lower, row.Upper)) is { } fault)
                return $"constraints[{k}]{fault}";
        }

        return null;
    }

    /// <summary>Limits that cross are no fault: they make the region empty.</summary>
    public static string? FaultInLimits(double lower, double upper) =>
        !(lower < double.PositiveInfinity) ? Invariant($".lower: {lower} cannot be a lower limit")
        : !(upper > double.NegativeInfinity) ? Invariant($".upper: {upper} cannot be an upper limit")
        : !IsFitLimit(lower, 1) ? OutOfRange(".lower", lower)
        : !IsFitLimit(upper, -1) ? OutOfRange(".upper", upper)
        : null;

    public static string? FaultInShape(double weight, Transform transform) =>
        !IsInRange(weight) ? OutOfRange(".weight", weight)
        : (uint)transform > (uint)Transform.Square ? $".transform: {transform} is unknown"
        : null;

    public static string NotFinite(string place, double value) => Invariant($"{place}: {value} is not a finite number");

    public static string OutOfRange(string place, double value, double least = Least) =>
        !double.IsFinite(value) ? NotFinite(place, value)
        : Math.Abs(value) > Largest ? Invariant($"{place}: {value} is larger than {Largest}; use other units")
        : Invariant($"{place}: {value} is smaller than {least}; write 0, or use other units");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsInRange(double value) => Math.Abs(value) is (>= Least and <= Largest) or 0;

    /// <summary>A limit that only allows large values, as one that stands for infinity does, may have any size.</summary>
    private static bool IsFitLimit(double limit, int side) => IsInRange(limit) || side * limit < -Largest;

    /// <summary>A quick test for the usual term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainlySound(in Term term, int variables)
    {
        (LinearForm f, LinearForm g) = (term.Numerator, term.Denominator);
        ReadOnlySpan<double> above = f.Coefficients, below = g.Coefficients;
        if (!(f.IsDense && g.IsDense && above.Length == variables && below.Length == variables))
            return false;
        for (int j = 0; j < above.Length; j++)
        {
            if (!(IsInRange(above[j]) && IsInRange(below[j])))
                return false;
        }

        return IsInRange(f.Constant) && IsInRange(g.Constant) && IsInRange(term.Weight)
            && term.IsLinear && (uint)term.Transform <= (uint)Transform.Square;
    }

    private static string? FaultIn(in Term term, int variables) =>
        FaultIn(term.Numerator, variables, ".numerator")
        ?? FaultIn(term.Denominator, variables, ".denominator")
        ?? FaultIn(term.NumeratorCurvature, variables, ".numerator.quadratic")
        ?? FaultIn(term.DenominatorCurvature, variables, ".denominator.quadratic")
        ?? FaultInShape(term.Weight, term.Transform);

    private static string? FaultIn(Curvature? curvature, int variables, string place) =>
        curvature is not { Matrix.IsEmpty: false } ? null
        : curvature.Matrix.Length != (long)variables * variables
            ? $"{place}: it must have {variables} rows of {variables} numbers"
        : FaultIn(curvature.Matrix.Span, place, mayFade: true);

    private static string? FaultIn(in LinearForm form, int variables, string place) =>
        !form.Fits(variables) ? $"{place}: its coefficients do not match the {variables} variables"
        : FaultIn(form.Coefficients, place) ?? FaultIn([form.Constant], place);

    // Away from its diagonal, a matrix of covariances can fade to nothing.
    private static string? FaultIn(ReadOnlySpan<double> coefficients, string place, bool mayFade = false)
    {
        foreach (double coefficient in coefficients)
        {
            if (!IsInRange(coefficient) && !(mayFade && Math.Abs(coefficient) < Least))
                return OutOfRange(place, coefficient);
        }

        return null;
    }
}

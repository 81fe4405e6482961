using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FracKernel.Problems;

namespace FracKernel.Global;

/// <summary>
/// Finds what is malformed or unsupported in a sum given as spans. Each check gives a message with the place, or null.
/// </summary>
internal static class SumValidation
{
    // Products of three such numbers stay in range.
    private const double Least = 1e-100, Largest = Validation.Largest;

    public static string? FaultIn(in SumProblem problem, Method method, int pointLength, int rayLength) =>
        method is not (Method.Auto or Method.BranchAndBound)
            ? $"the method {method} does not apply to a sum of ratios"
            : FaultInLengths(problem)
                ?? FaultInLength("x", pointLength, problem.Lower.Length)
                ?? FaultInLength("ray", rayLength, problem.Lower.Length, optional: true)
                ?? FaultInRegion(problem)
                ?? FaultInTerms(problem);

    /// <summary>What keeps a well-formed problem from being such a sum.</summary>
    public static string? FaultInClass(Problem problem)
    {
        if (problem.Aggregate != Aggregate.Sum && problem.Ratios.Length > 1)
            return "aggregate: branch and bound takes only a sum of ratios";
        int free = 0;
        for (int j = 0; j < problem.Variables.Length; j++)
        {
            if (problem.Variables[j].IsInteger)
                return $"variables[{j}].integer: branch and bound takes only continuous variables";
            free += problem.Variables[j].Lower == problem.Variables[j].Upper ? 0 : 1;
        }

        return FaultInCount(free);
    }

    private static string? FaultInCount(int free) => free > Capacity.Variables
        ? $"variables: branch and bound takes at most {Capacity.Variables} that are not fixed, and there are {free}"
        : null;

    private static string? FaultInLengths(in SumProblem problem)
    {
        int n = problem.Lower.Length, ratios = problem.Numerators.Length / (n + 1);
        return n == 0 ? "variables: there must be at least one"
            : problem.Numerators.IsEmpty ? "ratios: there must be at least one"
            : problem.Sense is not (Sense.Minimize or Sense.Maximize) ? $"the sense {problem.Sense} is unknown"
            : problem.Numerators.Length % (n + 1) != 0
                ? $"Numerators has {problem.Numerators.Length} numbers, not {n + 1} for each ratio"
            : problem.Rows.Length % n != 0 ? $"Rows has {problem.Rows.Length} numbers, not {n} for each row"
            : FaultInLength("Upper", problem.Upper.Length, n)
                ?? FaultInLength("Denominators", problem.Denominators.Length, problem.Numerators.Length)
                ?? FaultInLength("Start", problem.Start.Length, n, optional: true)
                ?? FaultInLength("Weights", problem.Weights.Length, ratios, optional: true)
                ?? FaultInLength("Transforms", problem.Transforms.Length, ratios, optional: true)
                ?? FaultInLength("RowLower", problem.RowLower.Length, problem.RowCount, optional: true)
                ?? FaultInLength("RowUpper", problem.RowUpper.Length, problem.RowCount, optional: true);
    }

    private static string? FaultInLength(string name, int actual, int expected, bool optional = false) =>
        actual == expected || (optional && actual == 0) ? null : $"{name} has length {actual}, not {expected}";

    private static string? FaultInRegion(in SumProblem problem)
    {
        int free = 0;
        for (int j = 0; j < problem.Lower.Length; j++)
        {
            if (FaultInLimits(problem.Lower[j], problem.Upper[j]) is { } fault)
                return $"variables[{j}]{fault}";
            free += problem.Lower[j] == problem.Upper[j] ? 0 : 1;
        }

        for (int k = 0; k < problem.RowCount; k++)
        {
            if (FaultInLimits(problem.RowLimits(k).Lower, problem.RowLimits(k).Upper) is { } fault)
                return $"constraints[{k}]{fault}";
        }

        return FaultInCount(free) ?? FaultInNumbers(problem.Rows, problem.Lower.Length, "constraints", ".coefficients");
    }

    private static string? FaultInLimits(double lower, double upper) =>
        Validation.FaultInLimits(lower, upper)
        ?? (double.IsFinite(lower) && !IsInRange(lower) ? $"{OutOfRange(".lower", lower)}, or leave the limit out"
            : double.IsFinite(upper) && !IsInRange(upper) ? $"{OutOfRange(".upper", upper)}, or leave the limit out"
            : null);

    private static string? FaultInTerms(in SumProblem problem)
    {
        ReadOnlySpan<int> transforms = MemoryMarshal.Cast<Transform, int>(problem.Transforms);
        if (transforms.IndexOfAnyExceptInRange(0, (int)Transform.Square) is var i and >= 0)
            return $"ratios[{i}]{Validation.FaultInShape(1, problem.Transforms[i])}";

        int size = problem.Lower.Length + 1;
        return FaultInNumbers(problem.Numerators, size, "ratios", ".numerator")
            ?? FaultInNumbers(problem.Denominators, size, "ratios", ".denominator")
            ?? FaultInNumbers(problem.Weights, 1, "ratios", ".weight");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static string? FaultInNumbers(ReadOnlySpan<double> numbers, int each, string list, string key)
    {
        int k = 0;
        while (k + Vector<double>.Count <= numbers.Length && AreInRange(Vector.Abs(new Vector<double>(numbers[k..]))))
            k += Vector<double>.Count;
        for (; k < numbers.Length; k++)
        {
            if (!IsInRange(numbers[k]))
                return OutOfRange($"{list}[{k / each}]{key}", numbers[k]);
        }

        return null;
    }

    private static bool IsInRange(double value) => value == 0 || Math.Abs(value) is >= Least and <= Largest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreInRange(Vector<double> sizes) =>
        Vector.LessThanOrEqualAll(sizes, new(Largest))
        && Vector.LessThan(sizes, new(Least)) == Vector.Equals(sizes, Vector<double>.Zero);

    private static string OutOfRange(string place, double value) => Validation.OutOfRange(place, value, Least);
}

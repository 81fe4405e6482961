using FracKernel.Parametric;
using FracKernel.Problems;
using static System.FormattableString;

namespace FracKernel.Pareto;

/// <summary>Finds what keeps a problem, a point or some options from a search for efficient points.</summary>
internal static class ParetoValidation
{
    private const double Breach = 1e-8;

    public static string? FaultIn(ParetoOptions options) =>
        options.Accuracy is not (>= 1e-6 and <= 1) ? Invariant($"the accuracy must be from 1e-6 to 1, not {options.Accuracy}")
        : options.Points is < 1 or > 100_000 ? Invariant($"the number of points must be from 1 to 100000, not {options.Points}")
        : null;

    public static string? FaultIn(Problem problem, SolverOptions options) =>
        Validation.FaultIn(options) ?? Validation.FaultIn(problem) ?? (problem.Ratios.Length < 2
            ? "ratios: each ratio is an objective, and there must be at least two"
            : problem.Ratios.Select(FaultInObjective).FirstOrDefault(fault => fault is not null));

    public static string? FaultAt(Problem problem, double[] x)
    {
        if (x.Length != problem.Variables.Length)
            return $"the point has {x.Length} numbers, but there are {problem.Variables.Length} variables";
        foreach ((int j, Variable variable) in problem.Variables.Index())
        {
            if (!double.IsFinite(x[j]) || !IsWithin(x[j], variable.Lower, variable.Upper, Math.Max(1, Math.Abs(x[j]))))
                return Invariant($"the point is not feasible: {x[j]} is outside the bounds of variables[{j}]");
            if (variable.IsInteger && Math.Abs(x[j] - Math.Round(x[j])) > Breach)
                return Invariant($"the point is not feasible: variables[{j}] is an integer, not {x[j]}");
        }

        foreach ((int k, Constraint row) in problem.Constraints.Index())
        {
            double divisor = row.Denominator is { } g ? Numbers.Accurate(g, x) : 1;
            double value = Numbers.Accurate(row.Form, x) / divisor;
            double size = Math.Max(Numbers.Largest(row.Form.Coefficients), Numbers.Magnitude(row.Form, x)) / Math.Abs(divisor);
            if (!IsWithin(value, row.Lower, row.Upper, size))
                return Invariant($"the point is not feasible: constraints[{k}] is {value} there");
        }

        return null;
    }

    private static bool IsWithin(double value, double lower, double upper, double size) =>
        value >= lower - Breach * size && value <= upper + Breach * size;

    private static string? FaultInObjective(Term term, int index) =>
        term.NumeratorCurvature is not null || term.DenominatorCurvature is not null || term.Transform != Transform.Identity
            ? $"ratios[{index}]: an objective must be a linear ratio, without abs, squares or roots"
            : term.Weight == 0 ? $"ratios[{index}].weight: an objective cannot have the weight 0"
            : null;
}

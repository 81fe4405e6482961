using FracKernel.Nonlinear;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Auditing;

/// <summary>
/// Makes sure that an objective is a value that the region really reaches. Linear programs hold rows only to a tolerance, and
/// beside a pole, or between rows that are nearly parallel, a point that little outside can beat the optimum by far more than the
/// gap. Such a point gives way to one inside. Bounds owe nothing to this, and are kept.
/// </summary>
internal static class Audit
{
    // A projection is dense. The work is in nanoseconds.
    private const int MostVariables = 64, WorkOfNumber = 16;

    // The part of the gap that a point may gain by lying outside, and the least gap that this is taken of.
    private const double Share = 0.25, FinestGap = 1e-10;

    /// <summary>The result for a problem without ratio rows, with another point, value or status where it needs one.</summary>
    public static Result Run(Problem problem, Result result, Budget budget)
    {
        if (double.IsNaN(result.Objective) || result.X.IsEmpty || IsTooLate(problem, budget))
            return result;
        double[] x = [.. result.X];
        var tolerance = new Tolerance(budget.Options.Gap, result.Floor);
        bool mayGain = x.Length <= MostVariables && !Projection.IsInside(problem, x);
        double[]? point = mayGain ? TruePoint(problem, x, tolerance, budget) : x;
        if (point == x && LinearSolver.Applies(problem) && !NonlinearSolver.Applies(problem))
            return result;

        // Terms that cancel, in a sum or under a root, may have cost the search's own value some digits.
        double value = point is null ? double.NaN : AccurateObjective.At(problem, point);
        int sense = NormalForm.SenseOf(problem);
        double bound = sense * value < sense * result.Bound ? value : result.Bound;

        // A sum's limit along a ray depends on the start.
        bool falls = double.IsNaN(value)
            || (result.Status == Status.Optimal && !tolerance.Closes(sense * bound, sense * value))
            || (result.Status == Status.Unattained && point != x && !LinearSolver.Applies(problem));
        result = result with
        {
            X = double.IsNaN(value) ? [] : [.. point!],
            Objective = Budget.Known(value),
            Bound = Budget.Known(bound),
            Gap = Budget.Known(tolerance.Between(sense * bound, sense * value)),
        };
        return falls
            ? result with { Status = Status.Limit, Message = budget.Reason ?? Messages.OutOfPrecision, Ray = [] }
            : result;
    }

    /// <summary>Whether the time is up, and the problem is so large that an audit would take more than a moment.</summary>
    private static bool IsTooLate(Problem problem, Budget budget)
    {
        long n = problem.Variables.Length, eachForm = problem.Ratios[0].IsLinear ? n : n * n;
        return budget.IsOverdueAt(0, WorkOfNumber * (2 * eachForm * problem.Ratios.Length + n * problem.Constraints.Length));
    }

    /// <summary>
    /// The first of these that gains next to nothing over the region: x, its projection rounded, and a point a few roundings
    /// further in. Null if all do. Rows that have no solution are eased by a rounding; if that is not enough, x stands.
    /// </summary>
    private static double[]? TruePoint(Problem problem, double[] x, Tolerance tolerance, Budget budget)
    {
        tolerance = tolerance with { Gap = Share * Math.Max(tolerance.Gap, FinestGap) };
        double[]? Step(double[] from, double clearance) => Projection.StepInto(problem, from, clearance, budget);
        bool Gains(double[] point) => (Step(point, 0) ?? Step(point, -Numbers.Epsilon)) is { } step
            && AccurateObjective.At(problem, point) is var value
            && !(NormalForm.SenseOf(problem) * (AccurateObjective.At(problem, point, step) - value) <= tolerance.At(value));
        double[]? Inside(double clearance) =>
            Step(x, clearance) is { } step && Moved(problem, x, step) is var to && !Gains(to) ? to : null;
        return Gains(x) ? Inside(0) ?? Inside(Numbers.Epsilon) ?? Inside(-Numbers.Epsilon) : x;
    }

    private static double[] Moved(Problem problem, double[] x, double[] step) =>
        [.. problem.Variables.Select((variable, j) => Math.Clamp(x[j] + step[j], variable.Lower, variable.Upper))];
}

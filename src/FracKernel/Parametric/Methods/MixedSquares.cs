using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>
/// The largest or least of squares mixed with other terms. For a level L &gt; 0, a square T = w r^2 gives way to the absolute
/// value t = sign(w) sqrt(|w| L) |r|, so that T = t |t| / L. If that problem has the optimum V, the true one is between V and V
/// |V| / L, and these meet as L is set to |V| again and again.
/// </summary>
internal static class MixedSquares
{
    private const int MostLevels = 200;
    private const double Growth = 1.25;

    public static bool Occur(Problem problem) =>
        Squares.Occur(problem) && problem.Ratios.Any(term => term.Weight != 0 && term.Transform != Transform.Square);

    /// <summary>Solves with a solver that is given problems without squares, and the gap that each must be solved to.</summary>
    public static Result Solve(Problem problem, Budget budget, Func<Problem, double, Result> solve)
    {
        (double gap, double level) = (budget.Options.Gap, 1);
        Result result = new() { Status = Status.Limit };
        for (int step = 0; step < MostLevels && result.Status == Status.Limit; step++)
        {
            Result part = solve(AtLevel(problem, level), gap / 8);
            if (step > 0 && part.Status == Status.Limit)
                return result with { Message = part.Message };
            if (part.Status is not (Status.Optimal or Status.Unattained))
                return Unsettled(problem, part);
            (Result last, result) = (result, Restore(problem, part, level, gap));

            // A square and another term that tie at infinity cross far out for levels on one side of the optimum only.
            if (result.Status == Status.Optimal && RunsAway(problem, last, result) && part.Bound != 0)
                return IfUnattainedAt(part.Bound * part.Bound / level) ?? result;
            level = Math.Max(Math.Abs(part.Status == Status.Optimal ? part.Objective : part.Bound), level / 1024);
        }

        return result;

        Result? IfUnattainedAt(double beyond) => solve(AtLevel(problem, beyond), gap / 8) is { Status: Status.Unattained } part
            && Restore(problem, part, beyond, gap) is { Status: Status.Unattained } restored
            ? restored
            : null;
    }

    /// <summary>What the optimum at a level says of the problem itself. The status is a limit while the gap is open.</summary>
    private static Result Restore(Problem problem, Result part, double level, double gap)
    {
        (int sense, double value) = (NormalForm.SenseOf(problem), ValueAt(problem, part));
        (double plain, double squared) = (part.Bound, part.Bound * Math.Abs(part.Bound) / level);
        double bound = sense * Math.Min(sense * plain, sense * squared);
        bound -= sense * 8 * Numbers.Epsilon * Math.Abs(bound);
        var tolerance = new Tolerance(gap, Math.Min(part.Floor, part.Floor * part.Floor / level));
        double left = tolerance.Between(sense * bound, sense * value);
        Result result = part with { Objective = value, Bound = bound, Gap = left, Floor = tolerance.Floor, Dual = null };
        return (part.Status == Status.Optimal ? left <= gap : 2 * Math.Abs(plain - squared) <= tolerance.At(bound))
            ? result
            : result with { Status = Status.Limit, Message = Messages.OutOfPrecision, Ray = [] };
    }

    /// <summary>Whether a denominator is still growing from one level's point to the next.</summary>
    private static bool RunsAway(Problem problem, Result before, Result after) => !before.X.IsEmpty
        && problem.Ratios.Any(term => term.Denominator.At(after.X.AsSpan()) / term.Denominator.At(before.X.AsSpan()) > Growth);

    private static Result Unsettled(Problem problem, Result part) =>
        part with { Objective = Budget.Known(ValueAt(problem, part)), Bound = double.NaN, Gap = double.NaN, Dual = null };

    private static Problem AtLevel(Problem problem, double level) => problem with
    {
        Ratios = [.. problem.Ratios.Select(term => term.Transform != Transform.Square ? term : term with
        {
            Weight = Math.CopySign(Math.Sqrt(Math.Abs(term.Weight) * level), term.Weight),
            Transform = Transform.Abs,
        })],
    };

    private static double ValueAt(Problem problem, Result part)
    {
        if (part.X.IsEmpty || part.Ratio is not null)
            return double.NaN;
        ReadOnlySpan<double> x = part.X.AsSpan();
        bool largest = problem.Aggregate == Aggregate.Max;
        double extreme = largest ? double.NegativeInfinity : double.PositiveInfinity;
        foreach (Term term in problem.Ratios)
            extreme = largest ? Math.Max(extreme, Numbers.Accurate(term, x)) : Math.Min(extreme, Numbers.Accurate(term, x));
        return extreme;
    }
}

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

    public static bool Occur(Problem problem) =>
        Squares.Occur(problem) && problem.Ratios.Any(term => term.Weight != 0 && term.Transform != Transform.Square);

    /// <summary>Solves with a solver that is given problems without squares, and the gap that each must be solved to.</summary>
    public static Result Solve(Problem problem, Budget budget, Func<Problem, double, Result> solve)
    {
        (int sense, double gap, double level) = (NormalForm.SenseOf(problem), budget.Options.Gap, 1);
        Result result = new() { Status = Status.Limit };
        for (int step = 0; step < MostLevels; step++)
        {
            Result part = solve(AtLevel(problem, level), gap / 8);
            double value = part.X.IsEmpty || part.Ratio is not null ? double.NaN : ValueAt(problem, part.X.AsSpan());
            if (part.Status is not (Status.Optimal or Status.Unattained))
                return step > 0 && part.Status == Status.Limit ? result with { Message = part.Message } : Unsettled(part, value);

            (double plain, double squared) = (part.Bound, part.Bound * Math.Abs(part.Bound) / level);
            double bound = sense * Math.Min(sense * plain, sense * squared);
            bound -= sense * 8 * Numbers.Epsilon * Math.Abs(bound);
            double floor = part.Gap > 0 ? Math.Min(1, Math.Abs(part.Objective - part.Bound) / part.Gap) : 0;
            double scale = Math.Max(Math.Min(floor, floor * floor / level), Math.Abs(value));
            double distance = part.Status == Status.Optimal ? Math.Abs(value - bound) : 2 * Math.Abs(plain - squared);
            double left = value == bound ? 0 : Math.Abs(value - bound) / scale;
            result = part with { Objective = value, Bound = bound, Gap = left, Dual = null };
            if (distance <= gap * (part.Status == Status.Optimal ? scale : Math.Max(Math.Min(scale, 1), Math.Abs(bound))))
                return result;
            result = result with { Status = Status.Limit, Message = Messages.OutOfPrecision, Ray = [] };
            level = Math.Max(Math.Abs(part.Status == Status.Optimal ? part.Objective : plain), level / 1024);
        }

        return result;
    }

    private static Result Unsettled(Result part, double value) =>
        part with { Objective = Budget.Known(value), Bound = double.NaN, Gap = double.NaN, Dual = null };

    private static Problem AtLevel(Problem problem, double level) => problem with
    {
        Ratios = [.. problem.Ratios.Select(term => term.Transform != Transform.Square ? term : term with
        {
            Weight = Math.CopySign(Math.Sqrt(Math.Abs(term.Weight) * level), term.Weight),
            Transform = Transform.Abs,
        })],
    };

    private static double ValueAt(Problem problem, ReadOnlySpan<double> x)
    {
        bool largest = problem.Aggregate == Aggregate.Max;
        double extreme = largest ? double.NegativeInfinity : double.PositiveInfinity;
        foreach (Term term in problem.Ratios)
            extreme = largest ? Math.Max(extreme, Numbers.Accurate(term, x)) : Math.Min(extreme, Numbers.Accurate(term, x));
        return extreme;
    }
}

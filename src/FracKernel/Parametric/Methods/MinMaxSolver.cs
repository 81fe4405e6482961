using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>
/// Minimises the largest of some ratios on one cell, and tells an optimum from a value that is only approached.
/// </summary>
internal sealed class MinMaxSolver(Method method, Tolerance tolerance, Workspace workspace, Journal journal)
{
    /// <summary>A point this near to the value at infinity ties with it.</summary>
    public const double Tie = 1e-9;

    // The parametric value must be this many times what the distance to the optimum can explain, to count as positive.
    private const double Clearance = 1000;
    private const int NodesForAttainment = 500, MostReferences = 2;

    // How far below the optimum that value is sought: the later ones only while rounding hides the answer.
    private static readonly double[] Depths = [1e-11, 0, 1e-9, 1e-7];

    /// <summary>Values at or above <paramref name="cutoff"/> are of no interest.</summary>
    public Finding Solve(Cell cell, Ratios ratios, double cutoff)
    {
        using Workspace nested =
            workspace.Nested(alwaysHighs: method == Method.Bisection && cell.Explorer.Region.Integer is null);
        var problem = new MinMaxSubproblem(cell, ratios, method, nested);
        try
        {
            return Solve(problem, cell, ratios, cutoff);
        }
        catch (OverdueException)
        {
            return new Finding(problem.Lower, problem.Point, problem.Value) { Proof = problem.Proof };
        }
    }

    private Finding Solve(MinMaxSubproblem problem, Cell cell, Ratios ratios, double cutoff)
    {
        workspace.Budget.CheckAt(0, ratios.Count * ratios.WorkOfTerm / 4);
        if (method == Method.Dual || StartsFromBelow(cell))
            problem.StartFromBelow();
        Search(problem, cell, method, tolerance, cutoff);
        problem.LookForHiddenDescent();

        var finding = new Finding(problem.Lower, problem.Point, problem.Value) { Proof = problem.Proof };
        IEnumerable<int> all = Enumerable.Range(0, ratios.Count);
        return double.IsNegativeInfinity(problem.Limit) ? finding with { Ray = problem.Ray, Limit = problem.Limit }
            : cell.Explorer.Region.IsKnownBounded || !(problem.Upper < cutoff) || Escape(problem, all) is null ? finding
            : WeighInfinity(problem, cell, all);
    }

    // With many variables pivots are dear, and a first level from below saves more of them than it costs.
    private bool StartsFromBelow(Cell cell) => method == Method.PrimalDual && cell.Explorer.Region.Variables > 32;

    private void Search(MinMaxSubproblem problem, Cell cell, Method by, Tolerance aim, double cutoff)
    {
        LevelRule rule = by switch
        {
            Method.Dual => LevelRule.Dual,
            Method.PrimalDual => LevelRule.Newton,
            Method.Bisection => LevelRule.Bisection,
            _ => LevelRule.Primal,
        };
        var search = new LevelSearch(rule, aim, workspace.Budget)
        {
            Lower = problem.Lower,
            Upper = Math.Min(problem.Upper, cutoff),
            FirstLevel = StartsFromBelow(cell) ? problem.Lower : double.NaN,
            Patience = by == Method.Martos ? int.MaxValue : LevelSearch.UsualPatience,

            // The wider the margin, the less a proof over the integers owes to HiGHS's tolerances.
            FirstMargin = cell.Explorer.Region.Integer is null ? LevelSearch.UsualMargin : 0.5,
            Observer = journal.Record,
        };
        search.Run(problem, problem.Point);
    }

    /// <summary>
    /// A ray along which the objective comes to the upper bound or below, while one of some denominators grows.
    /// </summary>
    private double[]? Escape(MinMaxSubproblem problem, IEnumerable<int> terms) =>
        problem.Limit <= problem.Value ? problem.Ray
        : workspace.Budget.IsSpent() || !double.IsFinite(problem.Lower) ? null
        : problem.Recession.Escape(problem.Upper + Tie / 1000 * tolerance.ScaleAt(problem.Upper), terms);

    /// <summary>
    /// Infinity is as good as the best point, which may itself be on the way there. The optimum is attained if and only if the
    /// parametric value at it is zero (Theorem 15), so the bounds are closed further and that subproblem is solved.
    /// </summary>
    private Finding WeighInfinity(MinMaxSubproblem problem, Cell cell, IEnumerable<int> all)
    {
        // With an answer in hand, no endless lattice is worth searching.
        bool hasAnswer = tolerance.Closes(problem.Lower, problem.Value);
        if (hasAnswer)
            problem.LimitEffort(NodesForAttainment);
        if (tolerance.Gap > Tie / 10)
            Search(problem, cell, method, tolerance with { Gap = Tie / 10 }, double.PositiveInfinity);
        var finding = new Finding(problem.Lower, problem.Point, problem.Value) { Proof = problem.Proof };
        if (!double.IsFinite(problem.Lower) || Escape(problem, all) is not { } ray)
            return finding;

        double scale = tolerance.ScaleAt(problem.Upper);
        foreach (double depth in Depths)
        {
            double level = Math.Min(problem.Lower, problem.Upper - depth * scale);
            double clear = Math.Max(Clearance * (problem.Upper - level), Tie * scale);
            (double[]? nearest, double value, double shortfall) = Innermost(problem, level, cell.Start, clear);

            // So slight a slope may not have drawn HiGHS, or any warm program, back from far out. A new one starts near.
            if (cell.Explorer.Region.Integer is null && (method == Method.Bisection || Numbers.Largest(nearest) > Region.Far))
                (nearest, value, shortfall) = Innermost(problem.Afresh(workspace), level, cell.Start, clear);
            if (nearest is null || double.IsNaN(value))
                continue;
            Finding near = finding with { Point = nearest, Value = value };
            if (shortfall > clear && value - level > clear)
                return near with { Ray = Escape(problem, problem.BindingTerms) ?? ray, Limit = problem.Upper };
            finding = tolerance.Closes(problem.Lower, value) || !tolerance.Closes(problem.Lower, finding.Value) ? near : finding;
            if (depth > 0 && double.IsFinite(shortfall) && tolerance.Closes(problem.Lower, value))
                break;
        }

        return finding;
    }

    /// <summary>
    /// Solves just below the optimum. The shortfall is in units of the start's denominators, which mislead if that is far along
    /// the ray or beside a pole; so while the point found is poor, it gives the denominators for another solve.
    /// </summary>
    private static (double[]? Point, double Value, double Shortfall) Innermost(
        MinMaxSubproblem problem, double level, double[] start, double clear)
    {
        (double[]? Point, double Value, double Shortfall) found = problem.Nearest(level, start, cutoff: 10 * clear);
        for (int step = 0; step < MostReferences && found.Value - level > clear; step++)
            found = problem.Nearest(level, found.Point!, cutoff: 10 * clear);
        return found;
    }
}

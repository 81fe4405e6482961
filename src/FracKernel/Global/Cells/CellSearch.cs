using System.Runtime.CompilerServices;
using FracKernel.Polytopes;
using FracKernel.Problems;

namespace FracKernel.Global;

/// <summary>Best-first branch and bound over a polytope on which no denominator is zero.</summary>
internal sealed class CellSearch
{
    private readonly ChartTerms terms;
    private readonly Budget budget;
    private readonly Outline outline = new();
    private readonly FoldSet folds;
    private readonly Frontier frontier;
    private readonly LocalDescent local;

    public CellSearch(TermTable table, Budget budget)
    {
        (terms, this.budget) = (new ChartTerms(table), budget);
        (folds, frontier, local) = (new FoldSet(terms, outline), new Frontier(terms), new LocalDescent(terms));
    }

    /// <summary>No point of the polytope has a lower value.</summary>
    public double Bound => frontier.Bound;

    /// <summary>The best point, in the chart.</summary>
    public ReadOnlySpan<double> Best => frontier.Best;

    public double BestValue => frontier.BestValue;

    /// <summary>Bounds the whole polytope. Cells that cannot beat the incumbent by the gap will be closed.</summary>
    public void Begin(Cone cone, Chart chart, Incumbent incumbent)
    {
        terms.Load(chart);
        frontier.Begin(cone, chart, incumbent, folds, outline);
        budget.Nodes += frontier.Nodes;
    }

    /// <summary>
    /// Searches until no cell can beat the best point by the gap, or the lowest is too small to learn more from. Gives true if it
    /// only paused: because the budget is spent, has a report due, or counts <paramref name="pauseAt"/> nodes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(long pauseAt)
    {
        while (frontier.HasWork && !frontier.IsStuck)
        {
            if (budget.IsSpent(frontier.Bytes) || budget.Nodes >= pauseAt || budget.IsReportDue)
                return true;
            frontier.Nodes = 0;
            frontier.Branch();
            budget.Nodes += frontier.Nodes;
        }

        return false;
    }

    /// <summary>Descends from the best point.</summary>
    public void Polish() => frontier.Improve(local.Polish(frontier.Best, outline.Vertices));
}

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
    private readonly Crew crew;
    private readonly LocalDescent local;
    private readonly KinkFace kinks;

    public CellSearch(TermTable table, Budget budget)
    {
        (terms, this.budget) = (new ChartTerms(table), budget);
        crew = new Crew(terms, outline, new FoldSet(terms, outline), budget);
        (local, kinks) = (new LocalDescent(terms), new KinkFace(terms));
    }

    /// <summary>No point of the polytope has a lower value.</summary>
    public double Bound => crew.Bound;

    /// <summary>The best point, in the chart.</summary>
    public ReadOnlySpan<double> Best => crew.Leader.Best;

    public double BestValue => crew.Leader.BestValue;

    /// <summary>Bounds the whole polytope. Cells that cannot beat the incumbent by the gap will be closed.</summary>
    /// <returns>False if the solve is overdue.</returns>
    public bool TryBegin(Cone cone, Chart chart, Incumbent incumbent)
    {
        terms.Load(chart);
        if (terms.IsPartial)
            return false;
        crew.Leader.Begin(cone, chart, incumbent);
        crew.Begin();
        return true;
    }

    /// <summary>
    /// Searches until no cell can beat the best point by the gap, or the lowest is too small to learn more from. Gives true if it
    /// only paused: because the budget is spent, has a report due, or counts <paramref name="pauseAt"/> nodes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(long pauseAt)
    {
        while (crew.CanGoOn)
        {
            if (budget.IsSpent(crew.Bytes) || budget.Nodes >= pauseAt || budget.IsReportDue)
                return true;
            crew.Step();
        }

        return false;
    }

    /// <summary>Descends from the best point, and then along the kinks that it lies on.</summary>
    public void Polish(Cone cone, Chart chart)
    {
        crew.Leader.Improve(local.Polish(crew.Leader.Best, outline.Vertices));
        if (kinks.Find(cone, chart, Best, outline.Frame.Radius) is not { IsEmpty: false } face)
            return;
        Span<double> z = stackalloc double[Best.Length];
        local.Project(Best, face, outline.Frame.Radius, z);
        crew.Leader.Offer(z, local.Polish(z, face));
    }
}

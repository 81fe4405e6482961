using System.Runtime.InteropServices;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// The frontiers of a search, one for each thread. They work in rounds of a set number of nodes, and share their best point and
/// their cells only between rounds. So the answer depends on the number of threads, and not on their timing.
/// </summary>
internal sealed class Crew(ChartTerms terms, Outline outline, FoldSet folds, Budget budget)
{
    // Work is counted in passes over one block of ratios, about 20 ns each. A vertex costs a node about as much as four.
    private const long WorkBeforeHelpers = 200_000, WorkInRound = 100_000, WorkOfVertex = 4;
    private const int CellsToShare = 64, CellsForEachThread = 4;
    private readonly List<Frontier> frontiers = [new(terms, outline, folds)];
    private int count;
    private long quota, nodes;

    /// <summary>The calling thread's frontier, which always knows the best point.</summary>
    public Frontier Leader => frontiers[0];

    public double Bound
    {
        get
        {
            double bound = double.PositiveInfinity;
            foreach (Frontier frontier in Active)
                bound = Math.Min(bound, frontier.Bound);
            return bound;
        }
    }

    public long Bytes
    {
        get
        {
            double bytes = 0;
            foreach (Frontier frontier in Active)
                bytes += frontier.Bytes;
            return (long)bytes;
        }
    }

    /// <summary>Whether the lowest cell of all may hold a better point, and can be split.</summary>
    public bool CanGoOn
    {
        get
        {
            Frontier? lowest = null;
            foreach (Frontier frontier in Active)
                lowest = frontier.HasWork && !(frontier.Bound >= lowest?.Bound) ? frontier : lowest;
            return lowest is { IsStuck: false };
        }
    }

    private ReadOnlySpan<Frontier> Active => CollectionsMarshal.AsSpan(frontiers)[..count];

    /// <summary>Starts with the leader alone, once it has bounded the root.</summary>
    public void Begin()
    {
        (count, nodes) = (1, 0);
        CountNodes();
    }

    /// <summary>Branches once, or with helpers for one round.</summary>
    public void Step()
    {
        if (count == 1)
            Leader.Branch();
        else
            Round();
        CountNodes();
        if (count < budget.Options.Threads && IsWorthHelping())
            CallHelpers();
    }

    private long WorkOfNode => Leader.BlocksInPass + WorkOfVertex * outline.Frame.VertexCount;

    private int MostThreads => Math.Min(budget.Options.Threads, Environment.ProcessorCount * 4);

    private bool IsWorthHelping() =>
        count < MostThreads && nodes * WorkOfNode > WorkBeforeHelpers && Leader.OpenCount >= CellsForEachThread * (count + 1);

    private void CallHelpers()
    {
        if (frontiers.Count == count)
            frontiers.Add(new Frontier(terms, outline, folds));
        frontiers[count].Join(Leader);
        Leader.ShareWith(frontiers[count++], CellsToShare);
    }

    private void Round()
    {
        quota = Math.Max(1, Math.Min(WorkInRound / WorkOfNode, (budget.Options.NodeLimit - budget.Nodes) / count));
        new Shares(count, count).Run(this, static (crew, share) => crew.WorkOn(crew.frontiers[share.Index]));

        // The folds are shared, so they change only here.
        foreach (Frontier frontier in Active)
        {
            frontier.Offer(Leader.Best, Leader.BestValue);
            if (frontier.HasWork && frontier.Nodes < quota)
                frontier.Branch();
            Leader.Offer(frontier.Best, frontier.BestValue);
        }

        foreach (Frontier frontier in Active)
            frontier.Offer(Leader.Best, Leader.BestValue);
        foreach (Frontier frontier in Active)
            Feed(frontier);
    }

    private void WorkOn(Frontier frontier)
    {
        while (frontier.Nodes < quota && frontier.HasWork && !budget.IsSpent() && frontier.TryBranchAlone())
            continue;
    }

    /// <summary>
    /// Gives a frontier cells from the one with the lowest bound, so that all work where the bound is held down.
    /// </summary>
    private void Feed(Frontier hungry)
    {
        Frontier donor = hungry;
        foreach (Frontier frontier in Active)
        {
            if (frontier.HasWork && frontier.OpenCount > 1 && (!donor.HasWork || frontier.Bound < donor.Bound))
                donor = frontier;
        }

        if (donor != hungry && !hungry.IsStuck)
            donor.ShareWith(hungry, CellsToShare);
    }

    private void CountNodes()
    {
        foreach (Frontier frontier in Active)
            (nodes, budget.Nodes, frontier.Nodes) = (nodes + frontier.Nodes, budget.Nodes + frontier.Nodes, 0);
    }
}

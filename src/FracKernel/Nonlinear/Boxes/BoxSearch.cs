using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>Branch and bound on boxes, lowest bound first: the near part of the region, and then the sectors beyond it.</summary>
internal sealed class BoxSearch(Goal goal, BestPoint best, double[] centre)
{
    /// <summary>Beyond this a search has no hope, unless the problem is convex, and then another method takes it.</summary>
    public const int MostVariables = 64;

    // The search ends after this many boxes that can be neither closed nor split.
    private const int MostStuck = 256;

    // The near part is searched alone for this many nodes, so that a finite point wins a tie with infinity.
    private const int HeadStart = 5000;

    // A box that trimming shrinks to this share of a side is bounded again before it is split.
    private const double Shrunk = 0.25;
    private readonly Polyhedron region = best.Region;
    private readonly Budget budget = best.Region.Budget;
    private readonly NearChart near = new(goal, best.Region);
    private readonly Relaxation relaxation = new(best.Region.Variables, best.Region.Budget);
    private readonly PriorityQueue<Node, (double Bound, long Age)> open = new();
    private double closed = double.PositiveInfinity;
    private int stuck;
    private long nodes;

    public long NodeLimit { get; init; } = long.MaxValue;

    /// <summary>Told of the bound now and then, once every part of the region has one.</summary>
    public Action<double>? Observer { get; init; }

    private double Lowest => open.TryPeek(out _, out (double Bound, long) next) ? Math.Min(next.Bound, closed) : closed;

    private bool MustStop =>
        best.IsFinal || stuck >= MostStuck || nodes >= NodeLimit || budget.IsSpent(open.Count * (160 + 16L * region.Variables));

    /// <summary>Gives a number that the goal is never below. It is the cutoff or more, unless the search had to stop.</summary>
    public double Run()
    {
        if (region.IsBounded)
        {
            Visit(near, [.. region.Box], double.NegativeInfinity);
            return Finish(isWhole: true);
        }

        double[] radii = Sector.Radii(region, centre);
        bool hasRoots = Array.Exists(goal.Terms, term => term.Numerator.IsRoot || term.Denominator.IsRoot);
        Visit(near, Sector.Near(region, radii), double.NegativeInfinity);
        Finish(isWhole: false);
        Horizon.Look(best, centre);
        foreach (Sector sector in Sector.Cover(region, radii, hasRoots ? 2 : 1))
        {
            if (MustStop)
                return double.NegativeInfinity;
            Visit(new FarChart(goal, region, sector), [.. sector.Sides], double.NegativeInfinity);
        }

        return Finish(isWhole: true);
    }

    private double Finish(bool isWhole)
    {
        while (open.TryPeek(out Node? node, out (double Bound, long) key) && key.Bound < best.Cutoff && !MustStop
            && (isWhole || nodes < HeadStart))
        {
            open.Dequeue();
            (Interval[] left, Interval[] right) = node.Split.Apply(node.Sides);
            Visit(node.Chart, left, key.Bound);
            Visit(node.Chart, right, key.Bound);
            if (budget.IsReportDue)
                Observer?.Invoke(isWhole ? Lowest : double.NaN);
        }

        if (best.Ray is null && best.Question is null)
            Polish.Run(near, relaxation, best);
        return Lowest;
    }

    /// <summary>Bounds a box, tries its low point, and closes it or queues it.</summary>
    private void Visit(Chart chart, Interval[] sides, double bound)
    {
        // Integrality is kept only in the problem's own coordinates.
        if (chart is FarChart { Sector: var sector } && region.HasIntegers && !sector.TouchesInfinity(sides))
            (chart, sides) = (near, [.. sector.ToBox(sides).Zip(region.Box, (image, side) => image.Within(side))]);
        for (double kept = 0; kept <= Shrunk && !budget.IsSpent();)
        {
            if (chart == near && !region.Narrow(sides))
                return;
            (nodes, budget.Nodes) = (nodes + 1, budget.Nodes + 1);
            bound = relaxation.Bound(chart, sides, bound, best.Cutoff);
            bool isBetter = bound < best.Value
                && best.Offer(chart is FarChart far ? Escape.Start(far, sides, relaxation.Point) : relaxation.Point);
            Split? split = bound < best.Cutoff
                ? Split.Choose(relaxation, sides, chart == near ? region.IsInteger : null, best.Cutoff - bound)
                : null;
            double cutoff = best.Cutoff;
            kept = split is null ? 1 : relaxation.Trim(sides, cutoff);
            closed = kept < 1 ? Math.Min(closed, cutoff) : closed;
            if (isBetter)
                Improve(chart, sides);
            if (split is null || bound >= best.Cutoff)
            {
                (closed, stuck) = (Math.Min(closed, bound), stuck + (bound < best.Cutoff ? 1 : 0));
                return;
            }

            if (kept > Shrunk)
            {
                open.Enqueue(new Node(chart, sides, split.Value), (bound, -nodes));
                return;
            }
        }

        closed = Math.Min(closed, bound);
    }

    /// <summary>Goes on from a new best point. In one variable, the boxes' own low points do that as well as anything.</summary>
    private void Improve(Chart chart, Interval[] sides)
    {
        if (chart is FarChart far && far.Sector.TouchesInfinity(sides))
            Escape.Follow(far, sides, relaxation.Point, best);
        else if (region.Variables > 1)
            Polish.Run(near, relaxation, best);
    }

    private sealed record Node(Chart Chart, Interval[] Sides, Split Split);
}

using System.Runtime.CompilerServices;
using FracKernel.Polytopes;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>Best-first branch and bound over a polytope on which no denominator is zero.</summary>
internal sealed class CellSearch
{
    // With more kinks than this in a cell, halving it does more than cutting along one.
    private const int MostKinks = 6;

    // A side is trimmed if that leaves at most this share of it, and a cell that keeps less than the next is bounded again whole.
    private const double WorthTrimming = 0.85, AsGoodAsSplit = 0.5;
    private const int BytesOfOpenCell = 40;
    private readonly ChartTerms terms;
    private readonly Budget budget;
    private readonly CellBound bounder;
    private readonly LocalDescent local;
    private readonly CellStore cells = new();
    private readonly PriorityQueue<OpenCell, double> open = new();
    private readonly double[] best = new double[Capacity.Variables], trial = new double[Capacity.Variables + 1];
    private double[] rootVertices = [], rootRadius = [];
    private Incumbent rival = null!;
    private int rootLength;
    private double closedBound, cutoff;

    public CellSearch(TermTable table, Budget budget)
    {
        (terms, this.budget) = (new ChartTerms(table), budget);
        (bounder, local) = (new CellBound(terms), new LocalDescent(terms));
    }

    /// <summary>No point of the polytope has a lower value.</summary>
    public double Bound => open.TryPeek(out OpenCell lowest, out _) ? Math.Min(lowest.Bound, closedBound) : closedBound;

    /// <summary>The best point, in the chart.</summary>
    public ReadOnlySpan<double> Best => best.AsSpan(0, cells.Dimension);

    public double BestValue { get; private set; }

    private ReadOnlySpan<double> Root => rootVertices.AsSpan(0, rootLength);

    private long Bytes => cells.IsFull ? long.MaxValue : cells.Bytes + (long)open.Count * BytesOfOpenCell;

    /// <summary>Bounds the whole polytope. Cells that cannot beat the incumbent by the gap will be closed.</summary>
    public void Begin(Cone cone, Chart chart, Incumbent incumbent)
    {
        terms.Load(chart);
        Cell root = cells.Reset(cone, chart);
        cells.Vertices(root).CopyTo(Room.For(ref rootVertices, rootLength = cells.Vertices(root).Length));
        bounder.Frame.SetCell(Root, cells.Dimension, root.Count);
        bounder.Frame.Radius.CopyTo(Room.For(ref rootRadius, cells.Dimension));
        bounder.Frame.Centre.CopyTo(best);
        open.Clear();
        (rival, BestValue, closedBound) = (incumbent, double.PositiveInfinity, double.PositiveInfinity);
        cutoff = rival.Cutoff;
        Visit(root, double.NegativeInfinity);
    }

    /// <summary>
    /// Searches until no cell can beat the best point by the gap, or the lowest is too small to learn more from. Gives true if it
    /// only paused: because the budget is spent, has a report due, or counts <paramref name="pauseAt"/> nodes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(long pauseAt)
    {
        while (open.TryPeek(out OpenCell lowest, out _) && lowest.Bound < cutoff)
        {
            if (budget.IsSpent(Bytes) || budget.Nodes >= pauseAt || budget.IsReportDue)
                return true;
            if (lowest.IsAtPrecision || !TryBranch(lowest))
                return false;
        }

        return false;
    }

    /// <summary>Descends from the best point.</summary>
    public void Polish() => Improve(local.Polish(best.AsSpan(0, cells.Dimension), Root));

    /// <summary>
    /// Replaces the lowest cell by its parts, or by itself with a new bound; false if it is too narrow to split.
    /// </summary>
    private bool TryBranch(in OpenCell lowest)
    {
        if (lowest.Axis < 0)
        {
            open.Dequeue();
            Visit(lowest.Cell, lowest.Bound);
            return true;
        }

        if (!TrySplit(lowest, out Cell below, out Cell above))
            return false;
        open.Dequeue();
        cells.Release(lowest.Cell);
        Visit(below, lowest.Bound);
        Visit(above, lowest.Bound);
        return true;
    }

    /// <summary>
    /// Bounds a cell, tries its centre and its model's least point, and keeps it open if it may hold a better one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(Cell cell, double parentBound)
    {
        budget.Nodes++;
        bounder.Frame.SetCell(cells.Vertices(cell), cells.Dimension, cell.Count);
        double bound = Math.Max(parentBound, bounder.Compute(cutoff));
        Offer(bounder.Frame.Centre, bounder.Model.Value);
        if (bound < cutoff && bounder.Prediction < cutoff)
        {
            Span<double> z = trial.AsSpan(0, cells.Dimension);
            bounder.Frame.Centre.CopyTo(z);
            Small.AddScaled(z, 1, bounder.Step);
            Offer(z, terms.ValueAt(z));
        }

        if (bound >= cutoff)
        {
            closedBound = Math.Min(closedBound, bound);
            cells.Release(cell);
            return;
        }

        // Among cells with no bound at all the deepest goes first, so that a hopeless spot is found at once.
        double priority = double.IsFinite(bound) ? bound : -1e300 + 1e290 * cell.NextFacet;
        Span<double> radius = trial.AsSpan(0, cells.Dimension);
        bool shrunk = Trim(ref cell, radius) < AsGoodAsSplit;
        (int axis, int kink) = shrunk ? (-1, -1) : (ChooseAxis(radius), ChooseKink(bound));
        open.Enqueue(new OpenCell(cell, bound, axis, kink, bounder.IsAtPrecision), priority);
    }

    /// <summary>
    /// Cuts off the ends of a cell in which its model rules out a better point. Gives the share that is left, and writes its
    /// radius.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Trim(ref Cell cell, Span<double> radius)
    {
        CellFrame frame = bounder.Frame;
        frame.Radius.CopyTo(radius);
        if (bounder.Survivors(cutoff) is not { } box)
            return 1;
        double left = 1;
        for (int j = 0; j < radius.Length; j++)
        {
            double margin = (1.0 / 256 + 2 * frame.Blur) * radius[j], share = 1, worthwhile = (2 * WorthTrimming - 1) * radius[j];
            if (box.High[j] < worthwhile)
                share *= cells.Trim(ref cell, j, frame.Centre[j] + box.High[j] + margin, keepBelow: true, WorthTrimming);
            if (box.Low[j] > -worthwhile)
                share *= cells.Trim(ref cell, j, frame.Centre[j] + box.Low[j] - margin, keepBelow: false, WorthTrimming);
            left *= share;
            radius[j] *= share;
        }

        closedBound = Math.Min(closedBound, cutoff);
        return left;
    }

    private void Offer(ReadOnlySpan<double> z, double value)
    {
        if (!(value < BestValue && double.IsFinite(value)))
            return;
        z.CopyTo(best);
        Improve(value);
    }

    private void Improve(double value)
    {
        if (double.IsFinite(value))
            (BestValue, cutoff) = (value, Math.Min(cutoff, rival.CutoffBelow(value)));
    }

    private int ChooseAxis(ReadOnlySpan<double> radius)
    {
        if (bounder.WorstAxis(radius) is var worst and >= 0)
            return worst;
        int longest = 0;
        for (int j = 1; j < radius.Length; j++)
            longest = radius[j] / rootRadius[j] > radius[longest] / rootRadius[longest] ? j : longest;
        return longest;
    }

    private int ChooseKink(double bound)
    {
        if (bounder.Model.Kinks == 0 || bounder.Model.Kinks > MostKinks + cells.Dimension)
            return -1;
        var finder = new KinkFinder(terms, bounder.Frame);
        Dispatch.Run(ref finder, terms.Ratios.Lanes, cells.Dimension);
        return finder.Loss > bounder.Error && double.IsFinite(bound) ? finder.Slot : -1;
    }

    private bool TrySplit(in OpenCell parent, out Cell below, out Cell above)
    {
        Span<double> numerator = trial.AsSpan(0, cells.Dimension + 1);
        for (int j = 0; j < numerator.Length && parent.Kink >= 0; j++)
            numerator[j] = terms.Ratios.Numerator(parent.Kink, j);
        return (parent.Kink >= 0 && cells.TryCut(parent.Cell, numerator, out below, out above))
            || cells.TryHalve(parent.Cell, parent.Axis, out below, out above);
    }

    /// <summary>
    /// A waiting cell, and how to split it: along a kink, by its slot, or else across an axis. -1 stands for none.
    /// </summary>
    private readonly record struct OpenCell(Cell Cell, double Bound, int Axis, int Kink, bool IsAtPrecision);
}

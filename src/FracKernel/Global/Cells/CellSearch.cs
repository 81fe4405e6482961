using System.Runtime.CompilerServices;
using FracKernel.Polytopes;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>Why a search gave back control.</summary>
internal enum SearchState
{
    /// <summary>No open cell can beat the best point by more than the gap.</summary>
    Closed,

    /// <summary>It can go on.</summary>
    Paused,

    /// <summary>The lowest cell is too small to learn more from.</summary>
    OutOfPrecision,
}

/// <summary>Best-first branch and bound over a polytope on which no denominator is zero.</summary>
internal sealed class CellSearch
{
    // With more kinks than this in a cell, halving it does more than cutting along one.
    private const int MostKinks = 6;
    private const int BytesOfOpenCell = 40;
    private readonly ChartTerms terms;
    private readonly Budget budget;
    private readonly CellBound bounder;
    private readonly LocalDescent local;
    private readonly CellStore cells = new();
    private readonly PriorityQueue<OpenCell, double> open = new();
    private readonly double[] best = new double[Capacity.Variables], trial = new double[Capacity.Variables + 1];
    private double[] rootVertices = [], rootRadius = [], rootCentre = [];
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

    /// <summary>The centre of the whole polytope.</summary>
    public ReadOnlySpan<double> Centre => rootCentre.AsSpan(0, cells.Dimension);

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
        bounder.Frame.Centre.CopyTo(Room.For(ref rootCentre, cells.Dimension));
        Centre.CopyTo(best);
        open.Clear();
        (rival, BestValue, closedBound) = (incumbent, double.PositiveInfinity, double.PositiveInfinity);
        cutoff = rival.Cutoff;
        Visit(root, double.NegativeInfinity);
    }

    /// <summary>Searches until it is done, or the budget is spent, has a report due or counts <paramref name="pauseAt"/> nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SearchState Run(long pauseAt)
    {
        while (open.TryPeek(out OpenCell lowest, out _) && lowest.Bound < cutoff)
        {
            if (budget.IsSpent(Bytes) || budget.Nodes >= pauseAt || budget.IsReportDue)
                return SearchState.Paused;
            if (lowest.IsAtPrecision || !TrySplit(lowest, out Cell below, out Cell above))
                return SearchState.OutOfPrecision;
            open.Dequeue();
            cells.Release(lowest.Cell);
            Visit(below, lowest.Bound);
            Visit(above, lowest.Bound);
        }

        return SearchState.Closed;
    }

    /// <summary>Descends from the best point.</summary>
    public void Polish() => Improve(local.Polish(best.AsSpan(0, cells.Dimension), Root));

    /// <summary>Bounds a cell, tries its centre and its model's least point, and keeps it open if it may hold a better one.</summary>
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
            Offer(z, local.ValueAt(z));
        }

        if (bound >= cutoff)
        {
            closedBound = Math.Min(closedBound, bound);
            cells.Release(cell);
            return;
        }

        // Among cells with no bound at all the deepest goes first, so that a hopeless spot is found at once.
        double priority = double.IsFinite(bound) ? bound : -1e300 + 1e290 * cell.NextFacet;
        open.Enqueue(new OpenCell(cell, bound, ChooseAxis(), ChooseKink(bound), bounder.IsAtPrecision), priority);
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

    private int ChooseAxis()
    {
        int axis = bounder.WorstAxis();
        if (axis >= 0)
            return axis;
        for (int j = 0; j < cells.Dimension; j++)
            axis = axis < 0 || bounder.Frame.Radius[j] / rootRadius[j] > bounder.Frame.Radius[axis] / rootRadius[axis] ? j : axis;
        return axis;
    }

    private int ChooseKink(double bound)
    {
        if (bounder.Model.Kinks == 0 || bounder.Model.Kinks > MostKinks + cells.Dimension)
            return -1;
        var finder = new KinkFinder(terms, bounder.Frame);
        Dispatch.Run(ref finder, terms.Ratios.Lanes, cells.Dimension);
        return finder.Loss > bounder.Model.Slack && double.IsFinite(bound) ? finder.Slot : -1;
    }

    private bool TrySplit(in OpenCell parent, out Cell below, out Cell above)
    {
        if (parent.Kink >= 0)
        {
            Span<double> numerator = trial.AsSpan(0, cells.Dimension + 1);
            for (int j = 0; j < numerator.Length; j++)
                numerator[j] = terms.Ratios.Numerator(parent.Kink, j);
            if (cells.TryCut(parent.Cell, numerator, out below, out above))
                return true;
        }

        below = above = default;
        return parent.Axis >= 0 && cells.TryHalve(parent.Cell, parent.Axis, out below, out above);
    }

    /// <summary>A cell that is waiting, with how to split it: along a kink, by its slot, or else across an axis.</summary>
    private readonly record struct OpenCell(Cell Cell, double Bound, int Axis, int Kink, bool IsAtPrecision);
}

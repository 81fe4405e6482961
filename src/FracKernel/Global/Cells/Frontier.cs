using System.Runtime.CompilerServices;
using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>The open cells that one thread works on, best first, and the best point that it knows.</summary>
internal sealed class Frontier
{
    private const int BytesOfOpenCell = 56;
    private readonly ChartTerms terms;
    private readonly Outline outline;
    private readonly FoldSet folds;
    private readonly CellBound bounder;
    private readonly CellCutter cutter;
    private readonly CellStore cells = new();
    private readonly PriorityQueue<OpenCell, double> open = new();
    private readonly double[] best = new double[Capacity.Variables], trial = new double[Capacity.Variables];
    private Incumbent rival = null!;
    private double closedBound, cutoff;

    public Frontier(ChartTerms terms, Outline outline, FoldSet folds)
    {
        (this.terms, this.outline, this.folds, bounder) = (terms, outline, folds, new CellBound(terms));
        cutter = new CellCutter(terms, cells, bounder);
    }

    /// <summary>No point of its cells, open or closed, has a lower value.</summary>
    public double Bound => open.TryPeek(out OpenCell lowest, out _) ? Math.Min(lowest.Bound, closedBound) : closedBound;

    /// <summary>The best point, in the chart.</summary>
    public Span<double> Best => best.AsSpan(0, cells.Dimension);

    public double BestValue { get; private set; }

    /// <summary>The cells bounded since this was last set.</summary>
    public long Nodes { get; set; }

    /// <summary>Whether the lowest cell may hold a better point.</summary>
    public bool HasWork => open.TryPeek(out OpenCell lowest, out _) && lowest.Bound < cutoff;

    /// <summary>Whether the lowest cell proved too small to learn more from.</summary>
    public bool IsStuck { get; private set; }

    public int OpenCount => open.Count;

    /// <summary>The blocks of ratios that one bound reads, or about as much work.</summary>
    public int BlocksInPass => folds.Count > 0 ? folds.MonomialCount / 2 : terms.Ratios.BlockCount;

    public long Bytes => cells.IsFull ? long.MaxValue : cells.Bytes + (long)open.Count * BytesOfOpenCell;

    private Span<double> Trial => trial.AsSpan(0, cells.Dimension);

    /// <summary>Bounds the whole polytope, after trying to fold its ratios.</summary>
    public void Begin(Cone cone, Chart chart, Incumbent incumbent)
    {
        Cell root = cells.Reset(cone, chart);
        outline.Set(cells.Vertices(root), cells.Dimension);
        Reset(incumbent);
        outline.Frame.Centre.CopyTo(best);
        folds.Begin();
        if (folds.Count > 0)
            Offer(outline.Frame.Centre, terms.ValueAt(outline.Frame.Centre));
        Visit(root, double.NegativeInfinity);
    }

    /// <summary>Starts with no cells, beside another.</summary>
    public void Join(Frontier other)
    {
        cells.ResetLike(other.cells);
        Reset(other.rival);
        Offer(other.Best, other.BestValue);
    }

    /// <summary>Replaces the lowest cell by its parts, or by itself with a new bound.</summary>
    public void Branch()
    {
        if (TryBranchAlone() || IsStuck)
            return;
        OpenCell lowest = open.Dequeue();

        // A cell that is too small to split under a fold may not be for the ratios themselves, which are more precise.
        if (!IsSpent(lowest.FoldValue, lowest.Bound))
            folds.Clear();
        Visit(lowest.Cell, lowest.Bound, mustSplit: folds.Count > 0 && !TryRefold(lowest));
    }

    /// <summary>The same, unless that would change the folds, which other threads may be reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryBranchAlone()
    {
        OpenCell lowest = open.Peek();
        if (IsSpent(lowest.FoldValue, lowest.Bound))
            return false;
        if (lowest.Split.Axis < 0)
        {
            Visit(open.Dequeue().Cell, lowest.Bound);
            return true;
        }

        if (lowest.IsAtPrecision || !cutter.TrySplit(lowest.Cell, lowest.Split, out Cell below, out Cell above))
        {
            IsStuck = double.IsNaN(lowest.FoldValue);
            return false;
        }

        cells.Release(open.Dequeue().Cell);
        Visit(below, lowest.Bound);
        Visit(above, lowest.Bound);
        return true;
    }

    /// <summary>Hands every second of its lowest cells to another.</summary>
    public void ShareWith(Frontier other, int count)
    {
        Span<(OpenCell Entry, double Priority)> kept = stackalloc (OpenCell, double)[Math.Min(count, open.Count / 2)];
        for (int k = 0; k < kept.Length; k++)
        {
            open.TryDequeue(out kept[k].Entry, out kept[k].Priority);
            open.TryDequeue(out OpenCell given, out double priority);
            other.open.Enqueue(given with { Cell = other.cells.Take(cells, given.Cell) }, priority);
        }

        foreach ((OpenCell entry, double priority) in kept)
            open.Enqueue(entry, priority);
    }

    /// <summary>Takes a point if it is better than the best.</summary>
    public void Offer(ReadOnlySpan<double> z, double value)
    {
        if (!(value < BestValue && double.IsFinite(value)))
            return;
        z.CopyTo(best);
        Improve(value);
    }

    /// <summary>Notes the value of the best point, which has been moved.</summary>
    public void Improve(double value)
    {
        if (double.IsFinite(value))
            (BestValue, cutoff) = (value, Math.Min(cutoff, rival.CutoffBelow(value)));
    }

    private void Reset(Incumbent incumbent)
    {
        (rival, cutoff, Nodes, IsStuck) = (incumbent, incumbent.Cutoff, 0, false);
        BestValue = closedBound = double.PositiveInfinity;
        open.Clear();
        cutter.Begin(outline.Frame.Radius);
    }

    /// <summary>Bounds a cell, tries points in it, and keeps it open if it may hold a better one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(Cell cell, double parentBound, bool mustSplit = false)
    {
        if (terms.Source.Budget.IsOverdueAt(0, 64L * (BlocksInPass + 4 * cell.Count) * cells.Dimension))
        {
            open.Enqueue(new OpenCell(cell, parentBound, Split.None, double.NaN, IsAtPrecision: false), parentBound);
            return;
        }

        double bound = Math.Max(parentBound, BoundOf(cell, out Fold? fold));
        if (fold is null)
            TryPoints(bound);
        if (bound >= cutoff)
        {
            closedBound = Math.Min(closedBound, bound);
            cells.Release(cell);
            return;
        }

        // Among cells with no bound at all the deepest goes first, so that a hopeless spot is found at once.
        double priority = double.IsFinite(bound) ? bound : -1e300 + 1e290 * cell.NextFacet;
        double foldValue = fold is null ? double.NaN : mustSplit ? double.PositiveInfinity : ValueOf(fold, Predicted());
        Cell whole = cell;
        Split split = cutter.Trim(ref cell, bound, cutoff, rival.Tolerance.At(cutoff));
        if (cell != whole)
            closedBound = Math.Min(closedBound, cutoff);
        open.Enqueue(new OpenCell(cell, bound, split, foldValue, bounder.IsAtPrecision), priority);
    }

    private double BoundOf(Cell cell, out Fold? fold)
    {
        Nodes++;
        bounder.Frame.SetCell(cells.Vertices(cell), cells.Dimension, cell.Count);
        return bounder.Compute(cutoff, fold = folds.Nearest(bounder.Frame.Centre));
    }

    private void TryPoints(double bound)
    {
        Offer(bounder.Frame.Centre, bounder.Model.Value);
        if (bound < cutoff && bounder.Prediction < cutoff)
            Offer(Predicted(), terms.ValueAt(Trial));
    }

    /// <summary>
    /// Goes back to the ratios where a fold promises a better point. If the promise is false by more than the bound has left to
    /// gain, they are folded again around that point. False if the cell is left to the fold that it has.
    /// </summary>
    private bool TryRefold(in OpenCell cell)
    {
        double bound = Math.Max(cell.Bound, BoundOf(cell.Cell, out Fold? fold)), promised = ValueOf(fold!, Predicted());
        if (!IsSpent(promised, bound))
            return false;
        Offer(Trial, terms.ValueAt(Trial));
        if (!IsSpent(promised, bound) || !folds.IsMuchNearer(Trial, fold!, bounder.Frame.Centre))
            return false;
        folds.AddAround(Trial);
        return true;
    }

    /// <summary>
    /// Whether a fold's value in a cell is nearer to the cell's bound than to the cutoff, which splitting cannot reach.
    /// </summary>
    private bool IsSpent(double foldValue, double bound) => foldValue - bound < cutoff - foldValue;

    private double ValueOf(Fold fold, ReadOnlySpan<double> z) => fold.ValueAt(z) + terms.ValueAt(z, fold.Rest);

    /// <summary>Makes the trial point the one where the last model is least.</summary>
    private ReadOnlySpan<double> Predicted()
    {
        bounder.Frame.Centre.CopyTo(trial);
        Small.AddScaled(Trial, 1, bounder.Step);
        outline.Clamp(Trial);
        return Trial;
    }

    /// <summary>A waiting cell. If a fold bounded it, the fold's value where the model is least; otherwise NaN.</summary>
    private readonly record struct OpenCell(Cell Cell, double Bound, Split Split, double FoldValue, bool IsAtPrecision);
}

using System.Numerics;
using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>
/// A polytope in a <see cref="CellStore"/>: where its vertices start, how many it has, and the next unused facet number.
/// </summary>
internal readonly record struct Cell(int Start, int Count, int NextFacet);

/// <summary>
/// The polytopes of a search, in floating point. Each stands for an exact polytope with the same graph, and each coordinate
/// carries a bound on its distance from the exact one. A cut must clear every vertex by more than that, which keeps the graph
/// exact.
/// </summary>
internal sealed class CellStore
{
    private const int SizeClasses = 32;

    // A cut towards a level goes this share of the way from the middle to it.
    private const double Lean = 0.6;
    private readonly Skeleton skeleton = new();

    // Released cells form a list for each power of two, linked through their first link.
    private readonly int[] released = new int[SizeClasses];
    private double[] numbers = [], heights = [], heightErrors = [];
    private int[] links = [];
    private bool[] sides = [];
    private int used, degree;

    public int Dimension { get; private set; }

    public long Bytes => used * (2L * Dimension * sizeof(double) + 2L * degree * sizeof(int));

    /// <summary>Whether the arrays are close to the longest that there can be.</summary>
    public bool IsFull => used * 2L * degree > 1L << 30;

    /// <summary>Empties the store, and puts the chart's polytope in it.</summary>
    public Cell Reset(Cone cone, Chart chart)
    {
        Reset(chart.Axes.Count, cone.Degree);
        Cell root = Allocate(cone.Count, nextFacet: -1);
        cone.Links.CopyTo(Links(root));
        for (int v = 0; v < root.Count; v++)
        {
            Span<double> vertex = Vertex(root, v);
            for (int k = 0; k < Dimension; k++)
                (vertex[k], vertex[Dimension + k]) = (chart.Point(v)[chart.Axes[k]], chart.Error(v)[chart.Axes[k]]);
        }

        return root;
    }

    /// <summary>Empties the store, and makes it fit for the cells of another.</summary>
    public void ResetLike(CellStore other) => Reset(other.Dimension, other.degree);

    /// <summary>Moves a cell here from another store.</summary>
    public Cell Take(CellStore from, Cell cell)
    {
        Cell moved = Allocate(cell.Count, cell.NextFacet);
        from.Vertices(cell).CopyTo(Vertices(moved));
        from.Links(cell).CopyTo(Links(moved));
        from.Release(cell);
        return moved;
    }

    /// <summary>For each vertex in turn, its coordinates and then their errors.</summary>
    public Span<double> Vertices(Cell cell) => numbers.AsSpan(2 * Dimension * cell.Start, 2 * Dimension * cell.Count);

    public void Release(Cell cell)
    {
        if (degree == 0)
            return;
        ref int first = ref released[SizeClass(cell.Count)];
        (Links(cell)[0], first) = (first, cell.Start);
    }

    /// <summary>Cuts across an axis, near its middle or near a level if one is given; false if the cell is too narrow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryHalve(Cell cell, int axis, out Cell below, out Cell above, double towards = double.NaN)
    {
        (double low, double high) = MeasureAxis(cell, axis);
        double lean = double.IsNaN(towards) ? 0 : Lean * (Math.Clamp((towards - low) / (high - low), 0, 1) - 0.5);

        // A cut close to a vertex would make thin cells and uncertain vertices.
        foreach (double share in (ReadOnlySpan<double>)[0.4993, 0.4587, 0.5419, 0.4051, 0.6023, 0.3307, 0.6761])
        {
            double level = low + (share + lean) * (high - low);
            if (TrySplit(cell, level, (high - low) / (64 * cell.Count), axis, out below, out above))
                return true;
        }

        below = above = default;
        return false;
    }

    /// <summary>Cuts where an affine form is 0, or just beside that if a vertex is in the way.</summary>
    public bool TryCut(Cell cell, ReadOnlySpan<double> form, out Cell below, out Cell above)
    {
        MeasureAlong(cell, form[..Dimension]);
        double aside = 16 * Small.MaxMagnitude(heightErrors.AsSpan(0, cell.Count));
        return TrySplit(cell, -form[^1], 0, -1, out below, out above)
            || TrySplit(cell, aside - form[^1], 0, -1, out below, out above);
    }

    /// <summary>
    /// Replaces a cell by its part on one side of a level, if that leaves at most a share of its width. Gives the share left.
    /// </summary>
    public double Trim(ref Cell cell, int axis, double level, bool keepBelow, double share) =>
        Trim(ref cell, MeasureAxis(cell, axis), axis, level, keepBelow, share);

    /// <summary>The same for its part where an affine form is below 0.</summary>
    public double Trim(ref Cell cell, ReadOnlySpan<double> form, double share) =>
        Trim(ref cell, MeasureAlong(cell, form[..Dimension]), axis: -1, -form[^1], keepBelow: true, share);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Trim(ref Cell cell, (double Low, double High) heights, int axis, double level, bool keepBelow, double share)
    {
        (double low, double high) = heights;
        double width = keepBelow ? level - low : high - level;
        if (!(width <= share * (high - low)) || !TryClassify(cell, level, width / 4096, keepBelow))
            return 1;
        Cell whole = cell;
        cell = Keep(whole, sides.AsSpan(0, whole.Count), level, axis);
        Release(whole);
        return width / (high - low);
    }

    private void Reset(int dimension, int slots)
    {
        (Dimension, degree, used) = (dimension, slots, 0);
        released.AsSpan().Fill(-1);
    }

    private static int SizeClass(int count) => BitOperations.Log2((uint)(2 * count - 1));

    private Span<double> Vertex(Cell cell, int vertex) => numbers.AsSpan(2 * Dimension * (cell.Start + vertex), 2 * Dimension);

    private Span<int> Links(Cell cell) => links.AsSpan(2 * degree * cell.Start, 2 * degree * cell.Count);

    private Cell Allocate(int count, int nextFacet)
    {
        ref int first = ref released[SizeClass(count)];
        var cell = new Cell(first >= 0 ? first : used, count, nextFacet);
        if (first >= 0)
        {
            first = Links(cell)[0];
            return cell;
        }

        used += 1 << SizeClass(count);
        Room.For(ref numbers, 2 * Dimension * used);
        Room.For(ref links, 2 * degree * used);
        return cell;
    }

    /// <summary>Takes the products with a normal as the vertices' heights, and gives their range.</summary>
    private (double Low, double High) MeasureAlong(Cell cell, ReadOnlySpan<double> normal)
    {
        Span<double> height = Room.For(ref heights, cell.Count), error = Room.For(ref heightErrors, cell.Count);
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int v = 0; v < cell.Count; v++)
        {
            ReadOnlySpan<double> vertex = Vertex(cell, v);
            height[v] = Small.Dot(normal, vertex);
            error[v] = Small.AbsDot(normal, vertex[Dimension..]) + (Dimension + 1) * Rounding.Unit * Small.AbsDot(normal, vertex);
            (low, high) = (double.MinNative(low, height[v]), double.MaxNative(high, height[v]));
        }

        return (low, high);
    }

    /// <summary>Takes one coordinate as the vertices' heights, and gives their range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Low, double High) MeasureAxis(Cell cell, int axis)
    {
        Span<double> height = Room.For(ref heights, cell.Count);
        Span<double> error = Room.For(ref heightErrors, cell.Count), vertices = Vertices(cell);
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int v = 0; v < cell.Count; v++)
        {
            (height[v], error[v]) = (vertices[2 * Dimension * v + axis], vertices[(2 * v + 1) * Dimension + axis]);
            (low, high) = (double.MinNative(low, height[v]), double.MaxNative(high, height[v]));
        }

        return (low, high);
    }

    /// <summary>
    /// Marks the vertices on one side of a level; false unless every vertex is surely on one side and each side has some.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryClassify(Cell cell, double level, double clearance, bool keepBelow)
    {
        Span<bool> kept = Room.For(ref sides, cell.Count);
        int count = 0;
        for (int v = 0; v < kept.Length; v++)
        {
            if (!(Math.Abs(heights[v] - level) > clearance + 4 * heightErrors[v]))
                return false;
            count += (kept[v] = heights[v] < level == keepBelow) ? 1 : 0;
        }

        return count > 0 && count < kept.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySplit(Cell cell, double level, double clearance, int axis, out Cell below, out Cell above)
    {
        below = above = default;
        if (!TryClassify(cell, level, clearance, keepBelow: true))
            return false;
        Span<bool> kept = sides.AsSpan(0, cell.Count);
        below = Keep(cell, kept, level, axis);
        for (int v = 0; v < kept.Length; v++)
            kept[v] = !kept[v];
        above = Keep(cell, kept, level, axis);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cell Keep(Cell cell, ReadOnlySpan<bool> kept, double level, int axis)
    {
        // The region's facets count up from 0 and those of cuts down from -1.
        Cell part = Allocate(skeleton.Plan(Links(cell), degree, kept), cell.NextFacet - 1);
        skeleton.Link(Links(cell), degree, kept, cell.NextFacet, Links(part));
        ReadOnlySpan<Origin> origins = skeleton.Origins;
        for (int w = 0; w < origins.Length; w++)
        {
            Span<double> vertex = Vertex(part, w);
            if (!origins[w].IsNew)
            {
                Vertex(cell, origins[w].Kept).CopyTo(vertex);
                continue;
            }

            Interpolate(cell, origins[w].Kept, origins[w].Removed, level, vertex);
            if (axis >= 0)
                (vertex[axis], vertex[Dimension + axis]) = (level, 0);
        }

        return part;
    }

    /// <summary>
    /// The point at a level on an edge, measured from the nearer end so that the far end's errors count for little.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Interpolate(Cell cell, int near, int far, double level, Span<double> vertex)
    {
        if (Math.Abs(heights[near] - level) > Math.Abs(heights[far] - level))
            (near, far) = (far, near);
        double rise = heights[far] - heights[near], share = (level - heights[near]) / rise;
        double shareError = ((1 - share) * heightErrors[near] + share * heightErrors[far])
            / (Math.Abs(rise) - heightErrors[near] - heightErrors[far]) + 6 * Rounding.Unit * share;
        ReadOnlySpan<double> from = Vertex(cell, near), to = Vertex(cell, far);
        for (int j = 0, n = Dimension; j < n; j++)
        {
            double step = to[j] - from[j];
            vertex[j] = from[j] + share * step;
            double inherited = (1 - share) * from[n + j] + share * to[n + j];
            double alongEdge = shareError * (Math.Abs(step) + from[n + j] + to[n + j]);
            vertex[n + j] = 1.001 * (inherited + alongEdge + (step == 0 ? 0 : Rounding.Unit * Math.Abs(vertex[j])));
        }
    }
}

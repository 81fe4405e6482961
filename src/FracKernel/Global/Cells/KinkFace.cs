using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// The part of a polytope that lies on the same kinks as a point does. Newton's method cannot follow a kink, but on this face the
/// objective is smooth. It guides the polish and proves nothing.
/// </summary>
internal sealed class KinkFace(ChartTerms terms)
{
    // A point is on a kink if it is within this share of the polytope's size; a vertex, if it is within the second.
    private const double NearPoint = 1e-5, NearVertex = 1e-11;
    private readonly CellStore cells = new();
    private readonly double[] planes = new double[Capacity.Variables * (Capacity.Variables + 1)];
    private double[] vertices = [];

    /// <summary>
    /// Its vertices, each its coordinates and then their errors; none if the point is on no kink, or on too many.
    /// </summary>
    public ReadOnlySpan<double> Find(Cone cone, Chart chart, ReadOnlySpan<double> z, ReadOnlySpan<double> radius)
    {
        int n = z.Length, count = FindKinks(z, radius);
        if (count == 0)
            return [];
        Cell cell = cells.Reset(cone, chart);
        for (int k = 0; k < count; k++)
            cell = cells.TryCut(cell, Plane(k, n), out Cell below, out _) ? below : cell;

        int length = 0;
        for (int v = 0; v < cell.Count; v++)
        {
            ReadOnlySpan<double> vertex = cells.Vertices(cell).Slice(2 * n * v, 2 * n);
            int on = 0;
            while (on < count && IsOn(Plane(on, n), vertex[..n], radius, NearVertex))
                on++;
            if (on == count)
                vertex.CopyTo(Room.For(ref vertices, length += 2 * n)[^(2 * n)..]);
        }

        return vertices.AsSpan(0, length);
    }

    private static bool IsOn(ReadOnlySpan<double> plane, ReadOnlySpan<double> z, ReadOnlySpan<double> radius, double share) =>
        Math.Abs(Small.Dot(z, plane) + plane[^1]) < share * Small.AbsDot(radius, plane);

    private Span<double> Plane(int kink, int n) => planes.AsSpan(kink * (n + 1), n + 1);

    private int FindKinks(ReadOnlySpan<double> z, ReadOnlySpan<double> radius)
    {
        int n = z.Length, count = 0;
        Span<double> plane = stackalloc double[n + 1];
        foreach ((Shape shape, int first, int end) in terms.Source.Segments)
        {
            for (int slot = first * terms.Ratios.Lanes; slot < end * terms.Ratios.Lanes && shape == Shape.Abs; slot++)
            {
                for (int j = 0; j <= n; j++)
                    plane[j] = terms.Ratios.Numerator(slot, j);
                if (!IsOn(plane, z, radius, NearPoint))
                    continue;
                if (count == n)
                    return 0;
                plane.CopyTo(Plane(count++, n));
            }
        }

        return count;
    }
}

using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>The whole polytope of a search, kept while its cells come and go.</summary>
internal sealed class Outline
{
    private readonly double[] low = new double[Capacity.Variables], high = new double[Capacity.Variables];
    private double[] vertices = [];

    public CellFrame Frame { get; } = new();

    /// <summary>For each vertex in turn, its coordinates and then their errors.</summary>
    public ReadOnlySpan<double> Vertices => vertices.AsSpan(0, 2 * Frame.Dimension * Frame.VertexCount);

    public void Set(ReadOnlySpan<double> all, int dimension)
    {
        all.CopyTo(Room.For(ref vertices, all.Length));
        Frame.SetCell(all, dimension, all.Length / (2 * dimension));
        for (int j = 0; j < dimension; j++)
        {
            (low[j], high[j]) = (all[j], all[j]);
            for (int at = j; at < all.Length; at += 2 * dimension)
                (low[j], high[j]) = (double.MinNative(low[j], all[at]), double.MaxNative(high[j], all[at]));
        }
    }

    /// <summary>Moves a point into the bounding box. Just outside it, beside a pole, a value can be far too good.</summary>
    public void Clamp(Span<double> z)
    {
        for (int j = 0; j < z.Length; j++)
            z[j] = double.MinNative(double.MaxNative(z[j], low[j]), high[j]);
    }
}

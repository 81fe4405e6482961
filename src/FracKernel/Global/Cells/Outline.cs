using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>The whole polytope of a search, kept while its cells come and go.</summary>
internal sealed class Outline
{
    private double[] vertices = [];

    public CellFrame Frame { get; } = new();

    /// <summary>For each vertex in turn, its coordinates and then their errors.</summary>
    public ReadOnlySpan<double> Vertices => vertices.AsSpan(0, 2 * Frame.Dimension * Frame.VertexCount);

    public void Set(ReadOnlySpan<double> all, int dimension)
    {
        all.CopyTo(Room.For(ref vertices, all.Length));
        Frame.SetCell(all, dimension, all.Length / (2 * dimension));
    }
}

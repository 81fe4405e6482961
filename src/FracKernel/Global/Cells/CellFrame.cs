using System.Numerics;
using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>A cell as the expansion sees it: a centre z, the offsets h of its vertices, and a box around them.</summary>
internal sealed unsafe class CellFrame
{
    private readonly AlignedBuffer numbers = new();

    /// <summary>The centre, the radius and the offsets, one after another.</summary>
    public double* Start => numbers.Start;

    public int Dimension { get; private set; }

    public int VertexCount { get; private set; }

    public Span<double> Centre => new(Start, Dimension);

    /// <summary>The largest |h_j|.</summary>
    public Span<double> Radius => new(Start + Dimension, Dimension);

    public Span<double> Offsets => new(Start + 2 * Dimension, Dimension * VertexCount);

    /// <summary>The share of the radius by which rounding, in the vertices and in evaluating a form, can move a point.</summary>
    public double Blur { get; private set; }

    /// <summary>The share of its terms' size by which a form's coefficients and their sum can be off.</summary>
    public double FormRounding => (2 * Dimension + 12) * Rounding.Unit;

    /// <summary>The share of the radius by which a cut stays clear of where a better point may be.</summary>
    public double Margin => 1.0 / 256 + 2 * Blur;

    /// <summary>A frame of no size.</summary>
    public void SetPoint(ReadOnlySpan<double> z)
    {
        Resize(z.Length, 0);
        z.CopyTo(Centre);
        Radius.Clear();
        Blur = 0;
    }

    /// <summary>Frames a cell around the mean of its vertices, each of which is its coordinates and then their errors.</summary>
    /// <remarks>A point <paramref name="around"/>, if given, is the centre instead.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetCell(ReadOnlySpan<double> vertices, int dimension, int count, ReadOnlySpan<double> around = default)
    {
        Resize(dimension, count);
        Span<double> centre = Centre, radius = Radius, offset = Offsets;
        Blur = 0;
        for (int j = 0; j < dimension; j++)
        {
            double sum = 0, error = 0, reach = 0;
            for (int at = j; at < vertices.Length; at += 2 * dimension)
                (sum, error) = (sum + vertices[at], double.MaxNative(error, vertices[at + dimension]));
            double mean = centre[j] = around.IsEmpty ? sum / count : around[j];
            for (int v = 0; v < count; v++)
                reach = double.MaxNative(reach, Math.Abs(offset[v * dimension + j] = vertices[2 * v * dimension + j] - mean));
            error += FormRounding * (Math.Abs(mean) + reach) + Rounding.Underflow;
            radius[j] = double.MaxNative(reach, error);
            Blur = double.MaxNative(Blur, error / radius[j]);
        }
    }

    private void Resize(int dimension, int count)
    {
        (Dimension, VertexCount) = (dimension, count);
        numbers.Reserve(dimension * (int)BitOperations.RoundUpToPowerOf2((uint)count + 2));
    }
}

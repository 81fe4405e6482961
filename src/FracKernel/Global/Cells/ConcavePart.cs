using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Splits h' H h into a convex part and a concave part -h' D h, by the signs of H's eigenvalues in the scale of the cell's box.
/// The concave part is at least the same mixture of its values at the vertices, the lifts, as h is of the vertices.
/// </summary>
internal sealed class ConcavePart
{
    private const int Most = Capacity.Variables, Sweeps = 2;

    // An entry off the diagonal this small beside the whole matrix is not worth a rotation.
    private const double Negligible = 1.0 / 1024;

    // D gets this share of the whole on its diagonal, which outweighs the rounding of all the rotations.
    private const double Safety = 1e-11;
    private readonly double[] scaled = new double[Most * Most], axes = new double[Most * Most], part = new double[Most * Most];
    private readonly double[] rowSizes = new double[Most];
    private double[] lifts = [];
    private int n, vertexCount;

    public ReadOnlySpan<double> Lifts => lifts.AsSpan(0, vertexCount);

    public double MeanLift { get; private set; }

    /// <summary>The sum of the sizes of both parts' terms on the box.</summary>
    public double Size { get; private set; }

    public double Diagonal(int j) => part[j * n + j];

    /// <summary>The size on the box of the terms of h' H h in one row.</summary>
    public double RowSize(int j) => rowSizes[j];

    /// <summary>Adds D to the Hessian, which leaves its convex part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeFrom(Span<double> hessian, CellFrame frame)
    {
        (n, vertexCount, MeanLift) = (frame.Dimension, frame.VertexCount, 0);
        Room.For(ref lifts, vertexCount).Clear();
        Scale(hessian, frame.Radius);
        if (IsConvex())
        {
            part.AsSpan(0, n * n).Clear();
            return;
        }

        Diagonalise();
        Assemble(frame.Radius);
        Lift(frame.Offsets);
        Small.AddScaled(hessian, 1, part);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scale(ReadOnlySpan<double> hessian, ReadOnlySpan<double> radius)
    {
        double size = 0;
        for (int j = 0; j < radius.Length; j++)
        {
            double row = 0;
            for (int k = 0, at = j * n; k < radius.Length; k++, at++)
                row += Math.Abs(part[at] = scaled[at] = radius[j] * hessian[at] * radius[k]);
            size += rowSizes[j] = row;
        }

        Size = size;
    }

    private bool IsConvex()
    {
        for (int j = 0; j < n; j++)
            part[j * n + j] += rowSizes[j] == 0 ? 1 : 0;
        return Cholesky.Factor(part, n) == n;
    }

    /// <summary>Jacobi's rotations. The rows of the axes end up close to the eigenvectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Diagonalise()
    {
        int n = this.n;
        Span<double> a = scaled.AsSpan(0, n * n), q = axes.AsSpan(0, n * n);
        for (int at = 0, next = 0; at < q.Length; at++)
            (q[at], next) = at == next ? (1, next + n + 1) : (0, next);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int j = 1; j < n; j++)
            {
                for (int k = 0; k < j; k++)
                {
                    if (Math.Abs(a[j * n + k]) > Negligible * Size)
                        Rotate(a, q, n, j, k);
                }
            }
        }
    }

    /// <summary>Makes entry j, k zero by a rotation through the angle whose tangent solves t^2 + 2 theta t = 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(Span<double> a, Span<double> q, int n, int j, int k)
    {
        double entry = a[j * n + k], theta = (a[k * n + k] - a[j * n + j]) / (2 * entry);
        double tangent = 1 / (theta + Math.CopySign(Math.Sqrt(theta * theta + 1), theta));
        double cosine = 1 / Math.Sqrt(tangent * tangent + 1), sine = tangent * cosine;
        (double first, double second) = (a[j * n + j] - tangent * entry, a[k * n + k] + tangent * entry);
        for (int i = 0; i < n; i++)
        {
            (double inJ, double inK) = (a[j * n + i], a[k * n + i]);
            a[j * n + i] = a[i * n + j] = cosine * inJ - sine * inK;
            a[k * n + i] = a[i * n + k] = sine * inJ + cosine * inK;
            (inJ, inK) = (q[j * n + i], q[k * n + i]);
            (q[j * n + i], q[k * n + i]) = (cosine * inJ - sine * inK, sine * inJ + cosine * inK);
        }

        (a[j * n + j], a[k * n + k], a[j * n + k], a[k * n + j]) = (first, second, 0, 0);
    }

    /// <summary>D is, along each axis, what the rotated matrix lacks of a dominant diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble(ReadOnlySpan<double> radius)
    {
        int n = radius.Length;
        Span<double> d = part.AsSpan(0, n * n);
        d.Clear();
        double safety = Safety * Size;
        for (int i = 0; i < n; i++)
        {
            double lack = -scaled[i * n + i];
            for (int k = 0; k < n; k++)
                lack += k == i ? 0 : Math.Abs(scaled[i * n + k]);
            d[i * n + i] += safety / radius[i] / radius[i];
            if (lack <= 0)
                continue;
            Size += 2 * n * lack;
            Span<double> axis = axes.AsSpan(i * n, n);
            for (int j = 0; j < axis.Length; j++)
                axis[j] /= radius[j];
            for (int j = 0; j < axis.Length; j++)
                Small.AddScaled(d.Slice(j * n, n), lack * axis[j], axis);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Lift(ReadOnlySpan<double> offsets)
    {
        int n = this.n;
        double total = 0;
        for (int v = 0; v < vertexCount; v++)
        {
            ReadOnlySpan<double> h = offsets.Slice(v * n, n);
            double sum = 0;
            for (int j = 0; j < h.Length; j++)
            {
                double half = 0.5 * part[j * n + j] * h[j];
                for (int k = 0; k < j; k++)
                    half += part[j * n + k] * h[k];
                sum -= half * h[j];
            }

            total += lifts[v] = 2 * sum;
        }

        MeanLift = total / vertexCount;
    }
}

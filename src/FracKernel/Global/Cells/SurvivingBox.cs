using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// A box around the part of a cell where its model is below the cutoff. The convexified model is its bound, plus its tangent's
/// height above that, plus (h - y)' H (h - y) around the point y of the tangent. Neither of the last two is negative, so in that
/// part each is below the depth, cutoff - bound. The first gives a polytope and the second an ellipsoid.
/// </summary>
internal sealed class SurvivingBox
{
    private const int MostPairs = 1024;
    private readonly double[] low = new double[Capacity.Variables], high = new double[Capacity.Variables];
    private readonly double[] factors = new double[Capacity.Variables * Capacity.Variables];
    private int[] order = [];

    /// <summary>The least offset from the centre along each axis.</summary>
    public ReadOnlySpan<double> Low => low;

    public ReadOnlySpan<double> High => high;

    /// <summary>
    /// The extremes are at vertices below the depth, or where the line from one to a vertex above it crosses it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FitToTangent(ReadOnlySpan<double> offsets, ReadOnlySpan<double> heights, double depth)
    {
        int n = offsets.Length / heights.Length, below = 0, above = heights.Length;
        Span<int> sorted = Room.For(ref order, heights.Length);
        for (int v = 0; v < heights.Length; v++)
            sorted[heights[v] <= depth ? below++ : --above] = v;
        bool cuts = below > 0 && below < heights.Length && below * (heights.Length - below) <= MostPairs;
        Span<double> least = low.AsSpan(0, n), most = high.AsSpan(0, n);
        double start = cuts ? double.PositiveInfinity : double.NegativeInfinity;
        for (int j = 0; j < least.Length; j++)
            (least[j], most[j]) = (start, -start);
        for (int a = 0; a < below && cuts; a++)
        {
            ReadOnlySpan<double> from = offsets.Slice(sorted[a] * n, n);
            for (int b = below - 1; b < sorted.Length; b++)
            {
                double share = b < below ? 0 : (depth - heights[sorted[a]]) / (heights[sorted[b]] - heights[sorted[a]]);
                ReadOnlySpan<double> to = offsets.Slice(sorted[b] * n, n);
                for (int j = 0; j < least.Length; j++)
                {
                    double h = from[j] + share * (to[j] - from[j]);
                    (least[j], most[j]) = (double.MinNative(least[j], h), double.MaxNative(most[j], h));
                }
            }
        }
    }

    /// <summary>On the ellipsoid, (h_j - y_j)^2 is at most the depth times entry j, j of the inverse of H.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void NarrowToEllipsoid(ReadOnlySpan<double> hessian, ReadOnlySpan<double> y, double depth)
    {
        // Lowering the diagonal outweighs the factorisation's rounding, so the ellipsoid can only grow.
        int n = y.Length;
        hessian.CopyTo(factors);
        for (int j = 0; j < n; j++)
            factors[j * n + j] *= 1 - 1e-6;
        if (Cholesky.Factor(factors, n) < n)
            return;
        for (int j = 0; j < n; j++)
        {
            double reach = Math.Sqrt(depth) * Math.Sqrt(Cholesky.InverseDiagonal(factors, n, j) + Rounding.Underflow);
            (low[j], high[j]) = (Math.Max(low[j], y[j] - reach), Math.Min(high[j], y[j] + reach));
        }
    }
}

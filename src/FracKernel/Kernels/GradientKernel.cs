using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Kernels;

/// <summary>
/// Gradients of the terms from <paramref name="first"/> up to <paramref name="end"/>: with r = f / g, the gradient of r is
/// (a - r c) / g for slopes a and c. They are written one after another, or summed.
/// </summary>
internal unsafe ref struct GradientKernel(
    RatioBlocks ratios, TermWeights weights, ReadOnlySpan<double> x, int first, int end, Span<double> destination) : IKernel
{
    private const int TileBlocks = 16;
    private readonly ReadOnlySpan<double> x = x;
    private readonly Span<double> destination = destination;

    /// <summary>Whether to sum, which takes whole blocks: it is for the whole batch.</summary>
    public bool Summed { get; init; }

    /// <summary>The sum of the terms, if <see cref="Summed"/>.</summary>
    public double Sum { get; private set; }

    // A tile's ratios and scales come first, so that each variable's sum stays in a register however many variables there are.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Run<TLanes, TDimension>()
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        TLanes* negatedRatio = stackalloc TLanes[TileBlocks], scale = stackalloc TLanes[TileBlocks];
        int n = TDimension.Of(ratios.Variables), endBlock = ratios.BlocksFor(end);
        (nint step, nint column) = ratios.Step;
        TLanes sum = 0;
        if (Summed)
            destination.Clear();
        for (int tile = first / TLanes.Count; tile < endBlock; tile += TileBlocks)
        {
            int blocks = Math.Min(TileBlocks, endBlock - tile);
            sum += Prepare<TLanes, TDimension>(tile, blocks, negatedRatio, scale);
            for (int j = 0; j < n; j++)
            {
                TLanes total = 0;
                TLanes* slope = ratios.Block<TLanes>(tile) + j * column;
                for (int b = 0; b < blocks; b++, slope += step)
                {
                    TLanes derivative = TLanes.MultiplyAdd(negatedRatio[b], slope[(n + 1) * column], slope[0]) * scale[b];
                    if (Summed)
                        total += derivative;
                    else
                        Scatter(derivative, tile + b, j, n);
                }

                if (Summed)
                    destination[j] += TLanes.Sum(total);
            }
        }

        Sum = TLanes.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly TLanes Prepare<TLanes, TDimension>(int tile, int blocks, TLanes* negatedRatio, TLanes* scale)
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        (int n, bool plain) = (TDimension.Of(ratios.Variables), weights.IsPlain);
        TLanes sum = 0;
        TLanes* form = ratios.Block<TLanes>(tile);
        (nint step, nint column) = ratios.Step;
        fixed (double* coordinates = x)
        {
            var point = new Point<TLanes, TDimension>(coordinates, n);
            for (int b = 0; b < blocks; b++, form += step)
            {
                TLanes inverse = 1 / point.At(form + (n + 1) * column, column);
                TLanes ratio = point.At(form, column) * inverse;
                sum += plain ? ratio : weights.Value(tile + b, ratio);
                negatedRatio[b] = -ratio;
                scale[b] = plain ? inverse : inverse * weights.Slope(tile + b, ratio);
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Scatter<TLanes>(TLanes derivative, int block, int variable, int n)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int start = block * TLanes.Count, last = Math.Min(end - start, TLanes.Count), lane = Math.Max(first - start, 0);
        Span<double> column = destination[((start + lane - first) * n + variable)..];
        for (int at = 0; lane < last; lane++, at += n)
            column[at] = ((double*)&derivative)[lane];
    }
}

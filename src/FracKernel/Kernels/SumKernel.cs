using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Kernels;

/// <summary>The sum of the terms in a run of blocks.</summary>
internal unsafe ref struct SumKernel(
    RatioBlocks ratios, TermWeights weights, ReadOnlySpan<double> x, int firstBlock, int endBlock)
    : IKernel
{
    private readonly ReadOnlySpan<double> x = x;

    public double Sum { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TLanes, TDimension>()
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        (int n, int end, bool plain) = (TDimension.Of(ratios.Variables), endBlock, weights.IsPlain);
        TLanes sum = 0;
        TLanes* form = ratios.Block<TLanes>(firstBlock);
        (nint step, nint column) = ratios.Step;
        fixed (double* coordinates = x)
        {
            var point = new Point<TLanes, TDimension>(coordinates, n);
            for (int block = firstBlock; block < end; block++, form += step)
            {
                TLanes ratio = point.At(form, column) / point.At(form + (n + 1) * column, column);
                sum += plain ? ratio : weights.Value(block, ratio);
            }
        }

        Sum = TLanes.Sum(sum);
    }
}

using System.Runtime.CompilerServices;
using FracKernel.Kernels;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>The objective at a point of a chart.</summary>
internal unsafe ref struct ChartSumKernel(ChartTerms terms, ReadOnlySpan<double> z, ReadOnlySpan<Segment> segments, Share share)
    : IKernel
{
    private readonly ReadOnlySpan<double> z = z;
    private readonly ReadOnlySpan<Segment> segments = segments;

    public double Sum { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TLanes, TDimension>()
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        int n = TDimension.Of(z.Length);
        fixed (double* coordinates = z)
        {
            var point = new Point<TLanes, TDimension>(coordinates, n);
            foreach (Segment segment in segments)
            {
                (Shape shape, int first, int end) = segment.Part(share);
                TLanes sum = 0;
                TLanes* last = terms.Ratios.Block<TLanes>(end);
                for (TLanes* form = terms.Ratios.Block<TLanes>(first); form < last; form += 2 * (n + 1))
                    sum += shape.Unsigned(point.At(form) / point.At(form + n + 1));
                Sum += shape.IsConcave() ? -TLanes.Sum(sum) : TLanes.Sum(sum);
            }
        }
    }
}

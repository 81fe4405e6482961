using System.Runtime.CompilerServices;
using FracKernel.Kernels;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Finds the absolute value whose change of sign costs a cell's bound the most. Its model is only a tangent, whose error shrinks
/// no faster than the cell; but cut along the kink, both parts are smooth.
/// </summary>
internal unsafe ref struct KinkFinder(ChartTerms terms, CellFrame frame) : IKernel
{
    /// <summary>Its slot, or -1.</summary>
    public int Slot { get; private set; } = -1;

    /// <summary>About how far its tangent falls below it at the worst vertex.</summary>
    public double Loss { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TLanes, TDimension>()
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        int n = TDimension.Of(frame.Dimension);
        fixed (double* centre = frame.Centre, radius = frame.Radius, offsets = frame.Offsets)
        {
            foreach ((Shape shape, int first, int end) in terms.Source.Segments)
            {
                for (int block = first; block < end && shape == Shape.Abs; block++)
                {
                    TLanes* form = terms.Ratios.Block<TLanes>(block);
                    TLanes f = Affine.At<TLanes, TDimension>(form, centre, n), reach = 0;
                    for (int j = 0; j < TDimension.Of(n); j++)
                        reach = TLanes.MultiplyAdd(TLanes.Abs(form[j]), radius[j], reach);
                    if (TLanes.AllLess(reach, TLanes.Abs(f)))
                        continue;

                    TLanes low = f, high = f;
                    for (double* h = offsets; h < offsets + n * frame.VertexCount; h += n)
                    {
                        TLanes value = Affine.Dot<TLanes, TDimension>(form, h, n, f);
                        (low, high) = (TLanes.Min(low, value), TLanes.Max(high, value));
                    }

                    // A kink along a side of the cell has been cut already.
                    TLanes beyond = TLanes.IfLess(f, 0, high, -low), g = Affine.At<TLanes, TDimension>(form + n + 1, centre, n);
                    Consider(block, TLanes.IfLess(1e-7 * (high - low), beyond, 2 * beyond / TLanes.Abs(g), 0));
                }
            }
        }
    }

    private void Consider<TLanes>(int block, TLanes losses)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            if (((double*)&losses)[lane] > Loss)
                (Slot, Loss) = (block * TLanes.Count + lane, ((double*)&losses)[lane]);
        }
    }
}

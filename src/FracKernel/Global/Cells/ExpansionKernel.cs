using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>Sums the terms' models on a cell, one shape at a time.</summary>
internal readonly ref struct ExpansionKernel(CellFrame frame, Expansion model, ReadOnlySpan<Segment> segments, Share share)
    : IKernel
{
    private readonly ReadOnlySpan<Segment> segments = segments;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TLanes, TDimension>()
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        var pass = new ExpansionPass<TLanes, TDimension>(model.Terms, frame, segments.Length, model.Scratch);
        foreach (Segment segment in segments)
        {
            (Shape shape, int first, int end) = segment.Part(share);
            switch (shape)
            {
                case Shape.Identity: pass.Add<IdentityShape>(first, end); break;
                case Shape.Abs: pass.Add<AbsShape>(first, end); break;
                case Shape.Square: pass.Add<SquareShape>(first, end); break;
                case Shape.NegatedAbs: pass.Add<NegatedAbsShape>(first, end); break;
                default: pass.Add<NegatedSquareShape>(first, end); break;
            }
        }

        pass.WriteTotals(model.Totals);
    }
}

using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Kernels;

/// <summary>
/// Weights and transforms without a branch: every term is p r + q |r| + s r^2, with two of the three factors zero.
/// A block holds a vector for each factor.
/// </summary>
internal sealed unsafe class TermWeights(int lanes)
{
    private const int Factors = 3;
    private readonly AlignedBuffer buffer = new();

    /// <summary>Whether every term is its bare ratio, so that no factors are stored.</summary>
    public bool IsPlain { get; private set; } = true;

    public void Load(int count, ReadOnlySpan<double> weights, ReadOnlySpan<Transform> transforms)
    {
        IsPlain = weights.IsEmpty && transforms.IsEmpty;
        if (IsPlain)
            return;
        buffer.Reserve((count + lanes - 1) / lanes * lanes * Factors).Clear();
        for (int i = 0; i < count; i++)
            Factor(i, transforms.IsEmpty ? Transform.Identity : transforms[i]) = weights.IsEmpty ? 1 : weights[i];
    }

    /// <summary>The terms of a block, from its ratios.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Value<TLanes>(int block, TLanes ratio)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes* factor = (TLanes*)buffer.Start + block * Factors;
        return TLanes.MultiplyAdd(TLanes.MultiplyAdd(factor[2], ratio, factor[0]), ratio, factor[1] * TLanes.Abs(ratio));
    }

    /// <summary>The derivative of each term in its ratio; at the kink of |r| it is 0, the middle of [-1, 1].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Slope<TLanes>(int block, TLanes ratio)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes* factor = (TLanes*)buffer.Start + block * Factors;
        TLanes kinked = TLanes.IfLess(ratio, 0, -factor[1], TLanes.IfLess(0, ratio, factor[1], 0));
        return TLanes.MultiplyAdd(factor[2], ratio + ratio, factor[0] + kinked);
    }

    private ref double Factor(int i, Transform transform) =>
        ref buffer.Start[(i / lanes * Factors + (int)transform) * lanes + i % lanes];
}

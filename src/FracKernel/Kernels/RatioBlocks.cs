using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Kernels;

/// <summary>
/// Linear ratios in vector layout. A block holds one ratio in each lane: a vector for each of the numerator's coefficients and
/// its constant, then the same for the denominator. Spare lanes hold 0 / 1.
/// </summary>
internal sealed unsafe class RatioBlocks(int lanes)
{
    private readonly AlignedBuffer buffer = new();

    public int Lanes { get; } = lanes;

    public int Variables { get; private set; }

    public int BlockCount { get; private set; }

    /// <summary>The vectors in a block.</summary>
    public int Stride => 2 * (Variables + 1);

    public long Bytes => buffer.Bytes;

    public int BlocksFor(int ratios) => (ratios + Lanes - 1) / Lanes;

    /// <summary>Sets the shape, leaving the contents undefined.</summary>
    public void Reset(int variables, int blocks)
    {
        buffer.Reserve(checked(blocks * 2 * (variables + 1) * Lanes));
        (Variables, BlockCount) = (variables, blocks);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes* Block<TLanes>(int block)
        where TLanes : unmanaged => (TLanes*)buffer.Start + (nint)block * Stride;

    /// <summary>Stores a ratio whose halves are each the coefficients, then the constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int slot, ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator)
    {
        double* top = Lane(slot), bottom = top + numerator.Length * Lanes;
        for (int j = 0; j < numerator.Length; j++, top += Lanes, bottom += Lanes)
            (*top, *bottom) = (numerator[j], denominator[j]);
    }

    /// <summary>Fills the lanes from <paramref name="slot"/> to the end of its block with 0 / 1.</summary>
    public void Pad(int slot)
    {
        for (; slot % Lanes != 0; slot++)
        {
            for (int column = 0; column < Stride; column++)
                Lane(slot)[column * Lanes] = column == Stride - 1 ? 1 : 0;
        }
    }

    public ref double Numerator(int slot, int column) => ref Lane(slot)[column * Lanes];

    public ref double Denominator(int slot, int column) => ref Lane(slot)[(Variables + 1 + column) * Lanes];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Lane(int slot) => buffer.Start + (nint)(slot & -Lanes) * Stride + (slot & (Lanes - 1));
}

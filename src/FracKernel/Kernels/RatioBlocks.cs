using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Kernels;

/// <summary>
/// Linear ratios in vector layout. A block holds one ratio in each lane: a vector for each of the numerator's coefficients and
/// its constant, then the same for the denominator. Spare lanes hold 0 / 1.
/// </summary>
/// <param name="lanes">The ratios in a block.</param>
/// <param name="byColumn">
/// Whether, with up to four variables, each coefficient's vectors lie together and not each block's. A loop that does little more
/// than read them then runs a quarter faster out of the second-level cache.
/// </param>
internal sealed unsafe class RatioBlocks(int lanes, bool byColumn = false)
{
    private readonly AlignedBuffer buffer = new();

    public int Lanes { get; } = lanes;

    public int Variables { get; private set; }

    public int BlockCount { get; private set; }

    /// <summary>The vectors in a block.</summary>
    private int Stride => 2 * (Variables + 1);

    /// <summary>How many vectors on the next block is, and a block's next coefficient.</summary>
    public (int Block, int Column) Step { get; private set; }

    public int BlocksFor(int ratios) => (ratios + Lanes - 1) / Lanes;

    /// <summary>Sets the shape, leaving the contents undefined.</summary>
    public void Reset(int variables, int blocks)
    {
        // Columns an odd number of vectors apart do not compete for the same sets of the cache.
        buffer.Reserve(checked((blocks | 1) * 2 * (variables + 1) * Lanes));
        (Variables, BlockCount) = (variables, blocks);
        Step = byColumn && variables is >= 1 and <= 4 ? (1, blocks | 1) : (Stride, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes* Block<TLanes>(int block)
        where TLanes : unmanaged => (TLanes*)buffer.Start + (nint)block * Step.Block;

    /// <summary>Stores a ratio whose halves are each the coefficients, then the constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int slot, ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator)
    {
        int step = Step.Column * Lanes;
        double* top = Lane(slot), bottom = top + numerator.Length * step;
        for (int j = 0; j < numerator.Length; j++, top += step, bottom += step)
            (*top, *bottom) = (numerator[j], denominator[j]);
    }

    /// <summary>Fills the lanes from <paramref name="slot"/> to the end of its block with 0 / 1.</summary>
    public void Pad(int slot)
    {
        for (; slot % Lanes != 0; slot++)
        {
            for (int column = 0; column < Stride; column++)
                Numerator(slot, column) = column == Stride - 1 ? 1 : 0;
        }
    }

    public ref double Numerator(int slot, int column) => ref Lane(slot)[column * Step.Column * Lanes];

    public ref double Denominator(int slot, int column) => ref Numerator(slot, Variables + 1 + column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Lane(int slot) => buffer.Start + (nint)(slot & -Lanes) * Step.Block + (slot & (Lanes - 1));
}

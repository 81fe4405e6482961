using System.Runtime.CompilerServices;

namespace FracKernel.Simd;

/// <summary>
/// A row of sums over many steps. Every so often they are banked and begun again, so that a number passes through few roundings
/// even in a sum of millions.
/// </summary>
internal unsafe struct Totals<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int StepsToBank = 64;
    private readonly int length;
    private int steps;

    /// <summary>Takes room for twice as many vectors as there are sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Totals(TLanes* memory, int length)
    {
        this.length = length;
        Open = memory;
        for (int k = 0; k < 2 * length; k++)
            memory[k] = 0;
    }

    /// <summary>The sums to add to.</summary>
    public readonly TLanes* Open { get; }

    /// <summary>The most additions that a number passes through on its way from the open sums to the end.</summary>
    public static int Additions(int steps, int inStep) =>
        Math.Min(steps, StepsToBank) * inStep + steps / StepsToBank + TLanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndStep()
    {
        if (++steps % StepsToBank == 0)
            Bank();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void WriteTo(Span<double> destination)
    {
        for (int k = 0; k < length; k++)
            destination[k] = TLanes.Sum(Open[k] + Open[length + k]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly void Bank()
    {
        for (int k = 0; k < length; k++)
            (Open[length + k], Open[k]) = (Open[length + k] + Open[k], 0);
    }
}

using System.Runtime.CompilerServices;

namespace FracKernel.Simd;

/// <summary>Arithmetic on numbers held as high + low, which has twice the precision of a double.</summary>
internal static class Compensated
{
    /// <summary>high + low += a b, with the rounding errors of the product and of the sum caught in low.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct<TLanes>(ref TLanes high, ref TLanes low, TLanes a, TLanes b)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes product = a * b, sum = high + product, added = sum - high;
        low += TLanes.FusedMultiplyAdd(a, b, -product) + (high - (sum - added) + (product - added));
        high = sum;
    }

    /// <summary>(f + fLow) / (g + gLow), where the low parts need not be small.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (TLanes High, TLanes Low) Divide<TLanes>(TLanes f, TLanes fLow, TLanes g, TLanes gLow)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes top = f + fLow, bottom = g + gLow, inverse = 1 / bottom, high = top * inverse;
        TLanes remainder = TLanes.FusedMultiplyAdd(-high, bottom, top) + (f - top + fLow) - high * (g - bottom + gLow);
        return (high, remainder * inverse);
    }

    /// <summary>The sum over the lanes of high + low.</summary>
    public static unsafe double Sum<TLanes>(TLanes high, TLanes low)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        Lanes64 sum = 0, lost = TLanes.Sum(low);
        for (int lane = 0; lane < TLanes.Count; lane++)
            AddProduct(ref sum, ref lost, ((double*)&high)[lane], 1);
        return Lanes64.Sum(sum + lost);
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Lanes64 high = 0, low = 0;
        for (int j = 0; j < left.Length; j++)
            AddProduct(ref high, ref low, left[j], right[j]);
        return Lanes64.Sum(high + low);
    }
}

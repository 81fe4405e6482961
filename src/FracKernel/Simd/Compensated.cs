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

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Lanes64 high = 0, low = 0;
        for (int j = 0; j < left.Length; j++)
            AddProduct(ref high, ref low, left[j], right[j]);
        return Lanes64.Sum(high + low);
    }
}

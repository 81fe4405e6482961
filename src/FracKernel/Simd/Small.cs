using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FracKernel.Simd;

/// <summary>
/// Operations on vectors of a handful of numbers, for which a call into a vectorised library costs more than the work.
/// </summary>
internal static class Small
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int j = 0; j < left.Length; j++)
            sum += left[j] * right[j];
        return sum;
    }

    /// <summary>The same for some hundreds of numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LongDot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        (Vector<double> sum, int j) = (Vector<double>.Zero, 0);
        for (; j + Vector<double>.Count <= left.Length; j += Vector<double>.Count)
            sum += new Vector<double>(left[j..]) * new Vector<double>(right[j..]);
        return Vector.Sum(sum) + Dot(left[j..], right[j..]);
    }

    /// <summary>The sum of |left_j right_j|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AbsDot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int j = 0; j < left.Length; j++)
            sum += Math.Abs(left[j] * right[j]);
        return sum;
    }

    /// <summary>target += factor * source</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        for (int j = 0; j < target.Length; j++)
            target[j] += factor * source[j];
    }

    /// <summary>Whether every number has the same bits as the value.</summary>
    public static bool AreAll(ReadOnlySpan<double> values, double value) =>
        !MemoryMarshal.Cast<double, long>(values).ContainsAnyExcept(BitConverter.DoubleToInt64Bits(value));

    public static void Divide(Span<double> target, double divisor)
    {
        for (int j = 0; j < target.Length; j++)
            target[j] /= divisor;
    }

    public static double MaxMagnitude(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }
}

using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>
/// A sum of products of doubles, without any rounding. Unlike BigInteger it is changed in place, so it allocates nothing once
/// warm. The digits are in base 2^28 and lie in [-2^27, 2^27), so the leading one has the number's sign.
/// </summary>
internal sealed class ExactNumber
{
    private const int Bits = 28;
    private const long Half = 1L << (Bits - 1);
    private const int DigitsOfDouble = 4;
    private long[] digits = new long[16];
    private int length;

    // The value is the sum of digits[k] * 2^(28 (k + position)).
    private int position;

    public int Sign => length == 0 ? 0 : Math.Sign(digits[length - 1]);

    /// <summary>The binary logarithm of the size, give or take 1; very low for zero.</summary>
    public int Exponent => length == 0 ? int.MinValue / 2 : Bits * (position + length - 1) + Math.ILogB(digits[length - 1]);

    private ReadOnlySpan<long> Digits => digits.AsSpan(0, length);

    /// <summary>The first <paramref name="count"/> numbers of an array that grows as needed.</summary>
    public static Span<ExactNumber> Many(ref ExactNumber[] numbers, int count)
    {
        if (numbers.Length < count)
        {
            numbers = new ExactNumber[count];
            for (int k = 0; k < count; k++)
                numbers[k] = new ExactNumber();
        }

        return numbers.AsSpan(0, count);
    }

    public void Clear() => length = 0;

    public void Set(double value)
    {
        (position, length) = (Split(value, digits), DigitsOfDouble);
        Normalize();
    }

    /// <summary>this += left * right. Neither may be this number itself.</summary>
    public void AddProduct(ExactNumber left, double right)
    {
        if (right == 0)
            return;
        Span<long> parts = stackalloc long[DigitsOfDouble];
        int start = Split(right, parts);
        ReadOnlySpan<long> significant = Trim(parts, ref start);
        Accumulate(left.Digits, significant, left.position + start, 1);
    }

    /// <summary>this += sign * left * right. Neither may be this number itself.</summary>
    public void AddProduct(ExactNumber left, ExactNumber right, int sign) =>
        Accumulate(left.Digits, right.Digits, left.position + right.position, sign);

    /// <summary>The value times 2^<paramref name="exponent"/>, within 4u of it unless it leaves the range of doubles.</summary>
    public double ToDouble(int exponent)
    {
        double leading = 0;
        int last = Math.Max(0, length - 4);
        for (int k = length - 1; k >= last; k--)
            leading = leading * (1L << Bits) + digits[k];
        return Math.ScaleB(leading, Bits * (position + last) + exponent);
    }

    /// <summary>Writes a double's digits and gives the position of the first.</summary>
    private static int Split(double value, Span<long> parts)
    {
        long bits = BitConverter.DoubleToInt64Bits(value), fraction = bits & ((1L << 52) - 1);
        int biased = (int)(bits >> 52) & 0x7FF, exponent = Math.Max(biased, 1) - 1075;
        int start = (exponent + 40 * Bits) / Bits - 40;
        Int128 rest =
            (Int128)((biased == 0 ? fraction : fraction | (1L << 52)) * (bits < 0 ? -1 : 1)) << (exponent - start * Bits);
        for (int k = 0; k < DigitsOfDouble; k++)
        {
            parts[k] = Balanced((long)rest);
            rest = (rest - parts[k]) >> Bits;
        }

        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Balanced(long value) => ((value + Half) & (2 * Half - 1)) - Half;

    /// <summary>Leaves out the zeros at both ends, moving the position to match.</summary>
    private static ReadOnlySpan<long> Trim(ReadOnlySpan<long> all, scoped ref int position)
    {
        (int first, int end) = (0, all.Length);
        while (end > 0 && all[end - 1] == 0)
            end--;
        while (first < end && all[first] == 0)
            first++;
        position += first;
        return all[first..end];
    }

    // A digit gathers one product of at most 2^54 for each digit of the shorter factor, which has fewer than 2^8.
    private void Accumulate(ReadOnlySpan<long> left, ReadOnlySpan<long> right, int start, int sign)
    {
        if (left.IsEmpty || right.IsEmpty)
            return;
        Span<long> sum = Cover(start, start + left.Length + right.Length);
        for (int i = 0; i < right.Length; i++)
        {
            for (int k = 0; k < left.Length; k++)
                sum[i + k] += sign * right[i] * left[k];
        }

        Normalize();
    }

    /// <summary>
    /// Extends the digits over a range of positions, with one more for a carry, and gives those from its start.
    /// </summary>
    private Span<long> Cover(int start, int end)
    {
        position = length == 0 ? start : position;
        int shift = Math.Max(0, position - start), total = Math.Max(position + length, end) + 1 - (position - shift);
        Span<long> all = Room.For(ref digits, total);
        all[..length].CopyTo(all[shift..]);
        all[..shift].Clear();
        all[(shift + length)..].Clear();
        (position, length) = (position - shift, total);
        return all[(start - position)..];
    }

    private void Normalize()
    {
        long carry = 0;
        for (int k = 0; k < length; k++)
        {
            long total = digits[k] + carry;
            digits[k] = Balanced(total);
            carry = (total - digits[k]) >> Bits;
        }

        ReadOnlySpan<long> significant = Trim(Digits, ref position);
        significant.CopyTo(digits);
        length = significant.Length;
    }
}

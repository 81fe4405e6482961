using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace FracKernel.Formats;

/// <summary>
/// Reads the usual JSON number, of up to 18 digits and no exponent, several times faster than the framework and to the same bits.
/// </summary>
internal static class QuickNumber
{
    private const long LargestWhole = 100_000_000_000_000_000;

    // The last power of ten that a double holds exactly is the 22nd.
    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>False if the text, a valid JSON number, is of another kind or too close to a tie in rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ReadOnlySpan<byte> text, out double value)
    {
        (long digits, int point, bool negative) = (0, text.Length - 1, text[0] == '-');
        value = 0;
        for (int at = negative ? 1 : 0; at < text.Length; at++)
        {
            uint digit = (uint)text[at] - '0';
            if (digit <= 9 && digits < LargestWhole)
                digits = 10 * digits + digit;
            else if (text[at] == '.')
                at = TakeEights(text, (point = at) + 1, ref digits) - 1;
            else
                return false;
        }

        int decimals = text.Length - 1 - point;
        return decimals < PowersOfTen.Length
            && TryDivide(digits, negative ? -PowersOfTen[decimals] : PowersOfTen[decimals], out value);
    }

    /// <summary>Appends digits eight at a time, and gives where it stopped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeEights(ReadOnlySpan<byte> text, int at, ref long digits)
    {
        const long eight = 100_000_000;
        for (; at + 8 <= text.Length && digits < LargestWhole / eight * 10; at += 8)
        {
            // Of the bytes in a number, only digits have 3 as their high half. Neighbours are joined in twos, fours and eights.
            ulong bytes = BinaryPrimitives.ReadUInt64LittleEndian(text[at..]) ^ 0x3030_3030_3030_3030;
            if ((bytes & 0xF0F0_F0F0_F0F0_F0F0) != 0)
                break;
            bytes = (10 * bytes + (bytes >> 8)) & 0x00FF_00FF_00FF_00FF;
            bytes = (100 * bytes + (bytes >> 16)) & 0x0000_FFFF_0000_FFFF;
            digits = eight * digits + (uint)(10_000 * bytes + (bytes >> 32));
        }

        return at;
    }

    /// <summary>
    /// A quotient and its correction hold 100 bits, so they round rightly unless a slightly other correction does not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryDivide(long dividend, double divisor, out double quotient)
    {
        double high = dividend, low = dividend - (long)high, first = quotient = high / divisor;
        if (low == 0)
            return true;
        double correction = (Math.FusedMultiplyAdd(-first, divisor, high) + low) / divisor;
        quotient = first + correction * (1 + 1e-9);
        return quotient == first + correction * (1 - 1e-9);
    }
}

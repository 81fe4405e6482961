using System.Buffers.Binary;
using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace FracKernel.Formats;

/// <summary>
/// Reads a JSON number to the same bits as the framework,
/// and the usual one, of up to 18 digits and no exponent, several times faster.
/// </summary>
internal static class QuickNumber
{
    private const long LargestWhole = 100_000_000_000_000_000;
    private const long TooMany = long.MaxValue;

    // The last power of ten that a double holds exactly is the 22nd.
    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>Reads the number that a text begins with, and gives its length: 0 if there is none, or it is too large.</summary>
    public static int Read(ReadOnlySpan<byte> text, out double value)
    {
        (long digits, bool isNegative, value) = (0, text.StartsWith((byte)'-'), 0);
        int start = isNegative ? 1 : 0, point = TakeDigits(text, start, ref digits), end = point;
        if (point == start || (point > start + 1 && text[start] == '0'))
            return 0;
        if (text[point..].StartsWith((byte)'.'))
            end = TakeDigits(text, TakeEights(text, point + 1, ref digits), ref digits);
        if (end == point + 1)
            return 0;

        int decimals = Math.Max(end - point - 1, 0);
        bool isUsual = digits != TooMany && decimals < PowersOfTen.Length && text[end..] is not [(byte)'e' or (byte)'E', ..];
        return isUsual && TryDivide(digits, isNegative ? -PowersOfTen[decimals] : PowersOfTen[decimals], out value) ? end
            : Utf8Parser.TryParse(text, out value, out int length) && double.IsFinite(value) ? length
            : 0;
    }

    /// <summary>Appends digits, and gives where they end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeDigits(ReadOnlySpan<byte> text, int at, ref long digits)
    {
        for (; at < text.Length && char.IsAsciiDigit((char)text[at]); at++)
            digits = digits < LargestWhole ? 10 * digits + (text[at] - '0') : TooMany;
        return at;
    }

    /// <summary>Appends digits eight at a time, and gives where it stopped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeEights(ReadOnlySpan<byte> text, int at, ref long digits)
    {
        const long eight = 100_000_000;
        for (; at + 8 <= text.Length && digits < LargestWhole / eight * 10; at += 8)
        {
            // A digit is still below 16 once 6 is added. Neighbours are joined in twos, fours and eights.
            ulong bytes = BinaryPrimitives.ReadUInt64LittleEndian(text[at..]) ^ 0x3030_3030_3030_3030;
            if (((bytes | (bytes + 0x0606_0606_0606_0606)) & 0xF0F0_F0F0_F0F0_F0F0) != 0)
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

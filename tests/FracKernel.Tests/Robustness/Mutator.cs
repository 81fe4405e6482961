using System.Text;
using System.Text.RegularExpressions;

namespace FracKernel.Tests.Robustness;

/// <summary>Damages a file a little: its numbers, its words, its lines or its bytes.</summary>
internal static partial class Mutator
{
    private static readonly string[] Numbers =
    [
        "NaN", "nan", "Infinity", "-inf", "1e308", "-1.7976931348623157e308", "1e309", "5e-324", "-2.2e-308", "1e-400", "1e100",
        "-1e-100", "1e160", "1e-160", "1e60", "1e20", "-1e30", "1e15", "1e-15", "0", "0", "-0", "1", "-1", "2", "0.5",
        "1000000000", "2147483647", "2147483648", "9223372036854775807", "18446744073709551615", "1e99999999999", "",
        "1.", "1,5", "null",
    ];

    private static readonly string[] Marks =
    [
        .. "()[]{}\"'\\,;:|#%*/^=<+-.e \t\r\n\0".Select(mark => $"{mark}"),
        "^2", "abs(", "sqrt(", "max(", "/*", "//", "[]", "{}", "true", "\\ud800", "\\u0000", "é", "−", "\uFEFF", "\u001B", "😀",
    ];

    private static readonly byte[][] BinaryFields =
    [
        .. ((long[])[0, -1, 1_000_000_000, int.MaxValue, long.MaxValue, long.MinValue]).Select(BitConverter.GetBytes),
        .. ((double[])[double.NaN, double.PositiveInfinity, 1e308, 5e-324, 1e-160]).Select(BitConverter.GetBytes),
    ];

    public static byte[] Damage(byte[] bytes, Random random)
    {
        // Latin-1 gives each byte a character of its own.
        string text = Encoding.Latin1.GetString(bytes);
        for (int changes = 1 + random.Next(2) * random.Next(4); changes > 0 && text.Length > 0; changes--)
            text = Change(text, random);
        return Encoding.Latin1.GetBytes(text);
    }

    private static string Change(string text, Random random)
    {
        T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
        Range Find(Regex pattern) => pattern.Matches(text) is { Count: > 0 } all && Any(all) is var match
            ? match.Index..(match.Index + match.Length)
            : ..0;
        int at = random.Next(text.Length);
        (Range place, string replacement) = random.Next(14) switch
        {
            < 4 => (Find(Number()), Any(Numbers)),
            4 => (Find(Word()), text[Find(Word())]),
            5 => (Find(Word()), ""),
            6 => (Find(Line()), string.Concat(Enumerable.Repeat(text[Find(Line())], random.Next(3)))),
            7 => (at..at, Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(Any(Marks)))),
            8 => (at..(at + 1), $"{(char)random.Next(256)}"),
            9 => (at..Math.Min(at + random.Next(1, 20), text.Length), ""),
            10 => (at.., ""),
            11 => (at..Math.Min(at + 8, text.Length), Encoding.Latin1.GetString(Any(BinaryFields))),
            12 => (at..at, string.Concat(Enumerable.Repeat(text[at..Math.Min(at + random.Next(1, 9), text.Length)], 300))),
            _ => (.., Number().Replace(text, number => random.Next(4) == 0 ? Any(Numbers[4..25]) : number.Value)),
        };
        return text[..place.Start] + replacement + text[place.End..];
    }

    [GeneratedRegex(@"-?\b\d+(\.\d+)?(e-?\d+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"[A-Za-z_]+|[<>=]+|\S")]
    private static partial Regex Word();

    [GeneratedRegex(@".*\n")]
    private static partial Regex Line();
}

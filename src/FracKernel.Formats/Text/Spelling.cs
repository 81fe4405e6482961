using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace FracKernel.Formats.Text;

/// <summary>How words, names and numbers are spelt, for reading and for writing.</summary>
internal static class Spelling
{
    private const int LongestKeyword = 9;

    public static Kind KindOf(ReadOnlySpan<char> word)
    {
        Span<char> lower = stackalloc char[LongestKeyword];
        return word.ToLowerInvariant(lower) < 0 ? Kind.Name : lower[..word.Length] switch
        {
            "abs" => Kind.Abs,
            "sqrt" => Kind.Sqrt,
            "min" => Kind.Min,
            "max" => Kind.Max,
            "minimize" or "minimise" => Kind.Minimize,
            "maximize" or "maximise" => Kind.Maximize,
            "st" or "s.t" => Kind.SubjectTo,
            "variables" or "variable" => Kind.Variables,
            "bounds" => Kind.Bounds,
            "integer" or "integers" or "int" => Kind.Integer,
            "binary" or "binaries" or "bin" => Kind.Binary,
            "free" => Kind.Free,
            "and" => Kind.And,
            "end" => Kind.EndWord,
            "inf" or "infinity" => Kind.Infinity,
            "nan" => Kind.Number,
            _ => Kind.Name,
        };
    }

    /// <summary>The length of the word that text starts with, such as <c>x</c>, <c>flow.a</c> or <c>x[1,2]</c>.</summary>
    public static int WordLength(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || !(char.IsLetter(text[0]) || text[0] == '_'))
            return 0;
        int length = 1;
        while (length < text.Length)
        {
            int inside = text[length] is '.' or '[' ? PartLength(text[(length + 1)..], text[length] == '[' ? ",." : "") : 0;
            if (IsWordPart(text[length]))
                length++;
            else if (inside > 0 && text[length] == '.')
                length += 1 + inside;
            else if (inside > 0 && text[(length + 1 + inside)..].StartsWith(']'))
                length += 2 + inside;
            else
                break;
        }

        return length;
    }

    /// <summary>A name as it is, if it would be read back as that name, and otherwise in quotes.</summary>
    public static string Name(string name) =>
        name.Length > 0 && WordLength(name) == name.Length && KindOf(name) == Kind.Name ? name : Quoted(name);

    /// <summary>A string as JSON and <c>.frac</c> files write it.</summary>
    public static string Quoted(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value.Replace("\uFFFD", @"\uFFFD")}\"";

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Number(double value) => double.IsFinite(value)
        ? (value + 0.0).ToString(IsMisprinted(value) ? "G17" : "R", CultureInfo.InvariantCulture)
            .Replace("E+", "e").Replace("E-0", "e-").Replace('E', 'e')
        : throw new ArgumentException("A problem with a number that is not finite cannot be written.");

    /// <summary>2^-25 and 2^-958, which .NET prints a digit short, so that they read back as their neighbours.</summary>
    public static bool IsMisprinted(double value) => Math.Abs(value) is 2.9802322387695312e-8 or 4.1045368012983762e-289;

    private static int PartLength(ReadOnlySpan<char> text, string others)
    {
        int length = 0;
        while (length < text.Length && (IsWordPart(text[length]) || others.Contains(text[length])))
            length++;
        return length;
    }

    private static bool IsWordPart(char letter) =>
        char.IsLetterOrDigit(letter) || letter is '_' or (>= '₀' and <= '₉')
        || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}

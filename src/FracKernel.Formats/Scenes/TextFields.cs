using System.Buffers;
using System.Globalization;
using System.Text;

namespace FracKernel.Formats.Scenes;

/// <summary>Fields of UTF-8 text between blanks. A # begins a comment, and lines end in LF, CRLF or CR.</summary>
/// <param name="stream">The text.</param>
/// <param name="file">The name of a file whose records are lines, for messages; null if line ends are only blanks.</param>
internal sealed class TextFields(Stream stream, string? file = null) : Fields(stream)
{
    private const int End = -1;
    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t\r\n#"u8);
    private long line = 1;

    /// <summary>The next byte on this line that is not blank, or -1 at the file's end.</summary>
    public int Peek()
    {
        while (Ahead() is [var first, ..])
        {
            if (first is not ((byte)' ' or (byte)'\t'))
                return first;
            Advance(1);
        }

        return End;
    }

    public bool IsAtEndOfLine() => Peek() is End or '\r' or '\n' or '#';

    /// <summary>Skips blank lines and comments; false at the file's end.</summary>
    public bool HasMore()
    {
        while (IsAtEndOfLine())
        {
            if (!TryNextLine())
                return false;
        }

        return true;
    }

    /// <summary>Goes to the start of the next line, if there is one.</summary>
    public bool TryNextLine()
    {
        while (Ahead() is { IsEmpty: false } ahead)
        {
            int length = ahead.IndexOfAny("\r\n"u8);
            Advance(length < 0 ? ahead.Length : length);
            if (length < 0)
                continue;
            Advance(Ahead().StartsWith("\r\n"u8) ? 2 : 1);
            line++;
            return true;
        }

        return false;
    }

    public void RequireEnd()
    {
        if (HasMore())
            throw Fault($"{Quote(Word(""))} follows the last point; the counts at the top do not match the file");
    }

    public ReadOnlySpan<byte> Word(string what)
    {
        if (file is null ? !HasMore() : IsAtEndOfLine())
            throw Fault($"the {(file is null ? "file" : "line")} ends before {what}");
        ReadOnlySpan<byte> ahead = Ahead()[..Math.Min(Ahead().Length, Longest)];
        int length = ahead.IndexOfAny(Blanks);
        return Take(length >= 0 ? length : ahead.Length < Longest ? ahead.Length : throw Unexpected(what, ahead));
    }

    public override double AnyNumber(string what)
    {
        ReadOnlySpan<byte> word = Word(what);
        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
            : Ascii.EqualsIgnoreCase(word.TrimStart("+-"u8), "inf"u8) || word.EndsWith("nan(ind)"u8) ? double.NaN
            : throw Unexpected(what, word);
    }

    // Some writers give every column as a float, so 3.0 and 3e+00 count as whole.
    public override long Whole(string what, int bytes)
    {
        ReadOnlySpan<byte> word = Word(what);
        return long.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value) ? value
            : word.SequenceEqual("18446744073709551615"u8) ? -1
            : long.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value) ? value
            : throw Unexpected($"{what}, a whole number", word);
    }

    public override string Name()
    {
        Peek();
        int length = Ahead().IndexOfAny("\r\n"u8);
        return Encoding.UTF8.GetString(Take(length < 0 ? Ahead().Length : length)).TrimEnd();
    }

    public override IEnumerable<long> Records(string what)
    {
        for (long index = 0; HasMore(); index++)
        {
            yield return index;
            if (!IsAtEndOfLine())
                throw Fault($"{Quote(Word(""))} is one field too many");
        }
    }

    public override long? ListLength(string what) => null;

    public override bool HasItem(long? length, long index) => !IsAtEndOfLine();

    public override ProblemFormatException Fault(string cause) => new($"{(file is null ? "" : $"{file}, ")}line {line}: {cause}");

    private static string Quote(ReadOnlySpan<byte> word) => Excerpt.Quote(Encoding.UTF8.GetString(word));

    private ProblemFormatException Unexpected(string what, ReadOnlySpan<byte> word) => Fault(
        $"expected {what}, not {Quote(word)}"
        + (word.ContainsAny(",;"u8) ? "; numbers take a decimal point and are separated by blanks"
            : Ascii.IsValid(word) ? ""
            : "; digits, signs and blanks must be plain ASCII"));
}

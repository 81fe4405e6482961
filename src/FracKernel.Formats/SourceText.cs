namespace FracKernel.Formats;

/// <summary>Text that is being parsed. It turns a position into an error that shows the line, with a caret.</summary>
internal sealed class SourceText(string text)
{
    private const int ShownBefore = 70, ShownAfter = 40;

    public string Text { get; } = text.ReplaceLineEndings("\n");

    /// <summary>The character at a position, or a line break past the end.</summary>
    public char this[int position] => position < Text.Length ? Text[position] : '\n';

    public int StartOfLine(int position) => Text.AsSpan(0, position).LastIndexOf('\n') + 1;

    public int EndOfLine(int position) => Text.IndexOf('\n', position) is >= 0 and var end ? end : Text.Length;

    /// <summary>Where a number such as <c>12</c>, <c>.5</c> or <c>1e-3</c> ends; its start if there is none.</summary>
    public int EndOfNumber(int start)
    {
        int end = EndOfDigits(start);
        if (this[end] == '.' && (end > start || char.IsAsciiDigit(this[end + 1])))
            end = EndOfDigits(end + 1);
        int exponent = end + (this[end + 1] is '+' or '-' or '−' ? 2 : 1);
        return end > start && this[end] is 'e' or 'E' && char.IsAsciiDigit(this[exponent]) ? EndOfDigits(exponent) : end;
    }

    public ProblemFormatException Fault(int position, string cause)
    {
        (int start, int end) = (StartOfLine(position), EndOfLine(position));
        (int from, int to) = (Math.Max(start, position - ShownBefore), Math.Min(end, position + ShownAfter));
        string before = (from > start ? "..." : "") + Excerpt.Printable(Text.AsSpan(from..position));
        string after = Excerpt.Printable(Text.AsSpan(position..to)) + (to < end ? "..." : "");
        return new ProblemFormatException(
            $"line {Text.AsSpan(0, start).Count('\n') + 1}, column {position - start + 1}: {cause}\n"
            + $"  {before}{after}\n  {new string(' ', before.Sum(Width))}^");
    }

    /// <summary>An error for what stands from <paramref name="start"/> to <paramref name="end"/>.</summary>
    public ProblemFormatException Expected(string what, int start, int end) => start < Text.Length
        ? Fault(start, $"expected {what}, but found {Excerpt.Quote(Text.AsSpan(start..end))}")
        : Fault(Text.AsSpan().TrimEnd().Length, $"expected {what}, but the text ends");

    /// <summary>The cells of a terminal that a character takes: none for an accent, two for East Asian scripts.</summary>
    private static int Width(char letter) => letter switch
    {
        >= '\u0300' and <= '\u036F' => 0,
        (>= '\u2E80' and <= '\uD7A3') or (>= '\uFF01' and <= '\uFF60') => 2,
        _ => 1,
    };

    private int EndOfDigits(int position)
    {
        while (char.IsAsciiDigit(this[position]))
            position++;
        return position;
    }
}

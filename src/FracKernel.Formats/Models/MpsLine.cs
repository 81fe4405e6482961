using System.Globalization;

namespace FracKernel.Formats.Models;

/// <summary>The fields of a line of an MPS file that are not blank.</summary>
internal sealed class MpsLine
{
    // Where the fields of the fixed layout start and end, from 0.
    private static readonly (int From, int To)[] FixedFields = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];

    private readonly SourceText source;
    private readonly List<(int Start, int End)> fields = [];

    public MpsLine(SourceText source, int start, int end, bool isFixed)
    {
        (this.source, IsIndented) = (source, char.IsWhiteSpace(source[start]));
        for (int position = start; position < end; position++)
        {
            if (char.IsWhiteSpace(source[position]))
                continue;
            int from = position;
            while (!char.IsWhiteSpace(source[position]))
                position++;
            if (source[from] == '$' && fields.Count >= 2 && (isFixed || position == from + 1))
                break;

            // In the fixed layout, words in the same field are one name.
            if (isFixed && IsIndented && fields is [.., var last] && FieldAt(last.Start - start) == FieldAt(position - 1 - start))
                fields[^1] = (last.Start, position);
            else
                fields.Add((from, position));
        }

        OmitsName = Count % 2 == 0 && fields is [var first, ..] && FieldAt(first.Start - start) == 2;
    }

    public bool IsIndented { get; }

    /// <summary>Whether the field of the first name is blank, which repeats the name of the line above.</summary>
    public bool OmitsName { get; }

    public int Count => fields.Count;

    public string this[int field] => Utf8Input.IsGarbled(Span(field)) ? throw Fault(field, Utf8Input.NotUtf8) : $"{Span(field)}";

    /// <summary>A field that is a keyword, in capitals and without quotes.</summary>
    public string Word(int field) => this[field].Trim('\'').ToUpperInvariant();

    public string From(int field) => source.Text[fields[field].Start..fields[^1].End];

    public double Number(int field)
    {
        string text = Word(field).Replace('D', 'E');
        return text.TrimStart('+', '-') is "INF" or "INFINITY" ? (text[0] == '-' ? -1 : 1) * double.PositiveInfinity
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && !double.IsNaN(value)
                ? value
            : throw Expected(field, "a number");
    }

    public void RequireCount(int least, int most, string what)
    {
        if (Count < least || Count > most)
            throw Count < least ? source.Fault(fields[^1].End, $"expected {what}") : Expected(most, $"only {what}");
    }

    public ProblemFormatException Fault(int field, string cause) => source.Fault(fields[field].Start, cause);

    public ProblemFormatException Expected(int field, string what) =>
        source.Expected(what, fields[field].Start, fields[field].End);

    private static int FieldAt(int column) =>
        Array.FindIndex(FixedFields, field => field.From <= column && column < field.To) is >= 0 and var found ? found : ~column;

    private ReadOnlySpan<char> Span(int field) => source.Text.AsSpan(fields[field].Start..fields[field].End);
}

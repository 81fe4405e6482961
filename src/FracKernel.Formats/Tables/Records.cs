using nietras.SeparatedValues;

namespace FracKernel.Formats.Tables;

/// <summary>A row of a file: the line on which it starts, and its cells, trimmed and without their quotes.</summary>
internal readonly record struct Record(int Line, string[] Cells)
{
    /// <summary>The number of cells up to the last that holds anything.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool IsComment => Cells[0].StartsWith('#') && !CellNumber.IsMissing(Cells[0]);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Splits text into rows and cells.</summary>
internal static class Records
{
    private const int SampleLength = 1 << 16;

    // In order of preference: a comma can be a decimal mark, and a space can be anything.
    private const string Separators = "\t;,| ";

    /// <summary>The separator that an Excel <c>sep=</c> line names, or else the one that leaves the most numbers.</summary>
    public static char FindSeparator(string text)
    {
        if (text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.Length > 4 && Separators.Contains(text[4]))
            return text[4];
        string sample = text[..Math.Min(text.Length, SampleLength)];
        if (sample.Length < text.Length)
            sample += "\n" + text[Math.Max(SampleLength, text.Length - SampleLength)..];
        return Separators.MaxBy(separator =>
        {
            List<Record> rows = Split(sample, separator, checkQuotes: false);
            int numbers = rows.Where(row => !row.IsComment).Sum(row => row.Cells.Count(cell => CellNumber.Of(cell).IsNumber));
            return (numbers, numbers == 0 && separator != ' ' ? rows.Sum(row => row.Width) : 0);
        });
    }

    /// <summary>The rows that hold anything, apart from a <c>sep=</c> line and Markdown's code fences.</summary>
    public static List<Record> Split(string text, char separator, bool checkQuotes = true)
    {
        List<Record> records = [];
        (int line, int cells) = (1, 0);
        try
        {
            using SepReader reader =
                new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true }.FromText(text);
            foreach (SepReader.Row row in reader)
            {
                if ((cells += row.ColCount) > Limits.Cells)
                    throw new ProblemFormatException($"row {line}: the table has more than the limit of {Limits.Cells} cells");
                var record = new Record(line, Cells(row, line, separator, checkQuotes));
                line += 1 + row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n");
                bool isMarkup = record[0].StartsWith("```", StringComparison.Ordinal)
                    || (record.Line == 1 && record[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase));
                if (record.Width > 0 && !isMarkup)
                    records.Add(record);
            }
        }
        catch (NotSupportedException)
        {
            throw new ProblemFormatException(
                $"row {line} has a quote that is never closed, or is longer than the limit of 16 million characters");
        }

        return records;
    }

    private static string[] Cells(SepReader.Row row, int line, char separator, bool checkQuotes)
    {
        var cells = new List<string>(row.ColCount);
        bool isComment = row.Span.StartsWith('#') && !row.Span.ContainsAny('\r', '\n');
        for (int column = 0; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> cell = row[column].Span.Trim().Trim("\0\u001A\u200B\uFEFF");
            int quotes = cell.Count('"');
            if (cell is ['"', .. var inner, '"'] && quotes % 2 == 0)
            {
                cells.Add(inner.Trim().ToString().Replace("\"\"", "\""));
            }
            else if (checkQuotes && !isComment && quotes > 0 && (quotes % 2 == 1 || cell.ContainsAny(separator, '\r', '\n')))
            {
                throw new ProblemFormatException($"row {line}, column {column + 1}: {Excerpt.Quote(cell)} has a "
                    + "stray quote; put the whole cell in quotes, and double those inside it");
            }
            else if (separator != ' ' || !cell.IsEmpty)
            {
                cells.Add(cell.ToString());
            }
        }

        // NumPy writes its header as "# t value".
        return separator == ' ' && cells is ["#", var first, .. var rest] ? ["#" + first, .. rest] : [.. cells];
    }
}

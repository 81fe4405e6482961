namespace FracKernel.Formats.Tables;

/// <summary>Tells a table's title, header and data apart. A row that could be data is never passed over.</summary>
internal sealed class Layout
{
    private const int SampleRows = 200;

    private readonly List<Record> records;
    private readonly int width;
    private readonly int[] numeric;

    private Layout(List<Record> records)
    {
        this.records = records;
        Record[] sample = [.. records.Where(HasNumber).TakeLast(SampleRows)];
        width = sample.Length == 0 ? records[0].Width
            : sample.CountBy(row => row.Width).MaxBy(pair => (pair.Value, pair.Key)).Key;
        numeric = [.. Enumerable.Range(0, width).Where(column => 2 * sample.Count(row => IsNumber(row[column])) > sample.Length)];
    }

    /// <summary>The names of the columns, or null if there is no header, and the rows of data.</summary>
    public static (string[]? Header, Record[] Rows) Of(List<Record> records, char separator)
    {
        if (records.Count == 0)
            throw new ProblemFormatException("the table is empty");
        if (records.MaxBy(row => row.Width) is var widest && (long)widest.Width * records.Count > Limits.PaddedCells)
        {
            throw new ProblemFormatException($"row {widest.Line} has {widest.Width} cells; {records.Count} rows of that width "
                + $"are more than the limit of {Limits.PaddedCells} cells");
        }

        var layout = new Layout(records);
        int header = layout.FindHeader();
        int start = header >= 0 ? header + 1 : records.FindIndex(row => HasNumber(row) && !row.IsComment);
        Record[] rows = [.. records.Skip(start).Where(row => !row.IsComment || (row.Width >= layout.width && HasNumber(row)))];
        if (rows.Length == 0)
            throw new ProblemFormatException("the table has no rows of data");
        if (rows[^1][0].ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM")
            throw new ProblemFormatException($"row {rows[^1].Line} looks like a row of totals; delete it, or rename it");

        // Under one name, 0,5 is either a number or two.
        if (header < 0 && start > 0 && separator == ',' && !records[start - 1].IsComment
            && !rows.Any(row => row.Cells.Any(cell => cell.Contains('.'))))
        {
            throw TooWide(rows[0], records[start - 1].Width, separator);
        }

        int columns = header < 0 ? layout.width : records[header].Cells.Length;
        if (Array.Find(rows, row => row.Width > columns) is { Cells: not null } wide)
            throw TooWide(wide, columns, separator);
        return (header < 0 ? null : Names(records[header], rows.Max(row => row.Width)), rows);
    }

    /// <summary>The last row of names above the first full row of numbers, or -1.</summary>
    private int FindHeader()
    {
        if (numeric.Length == 0)
            return 0;
        int data = records.FindIndex(row =>
            !row.IsComment && numeric.All(column => IsNumber(row[column])) && !IsNumbering(row));
        data = data >= 0 ? data : records.FindLastIndex(HasNumber);
        int header = records.FindLastIndex(data, HoldsNames);
        if (header < 0)
            return HasNumbersForNames(data) ? data : -1;
        if (header > 0 && records[header - 1] is { IsComment: false } above && above.Line + 1 == records[header].Line
            && HoldsNames(above) && above.Width >= width)
        {
            throw TwoHeaders(records[header]);
        }

        return header;
    }

    private bool HoldsNames(Record row)
    {
        int names = numeric.Count(column => IsName(row[column]) || (column == 0 && row[0].Length == 0));
        return (2 * names > numeric.Length || IsNumbering(row))
            && (row.IsComment ? row.Width == width : row.Width > 1 || width == 1);
    }

    /// <summary>Whether a row counts the columns, as in <c>(1),(2),(3)</c>. Any other number in brackets is negative.</summary>
    private bool IsNumbering(Record row) => numeric.Length > 1
        && numeric.All(column => row[column] is ['(', .. var digits, ')'] && digits.All(char.IsAsciiDigit))
        && numeric.Zip(numeric.Skip(1)).All(pair =>
            CellNumber.Of(row[pair.First]).WithPoint - CellNumber.Of(row[pair.Second]).WithPoint == 1);

    private ProblemFormatException TwoHeaders(Record lower) => new(IsNumbering(lower)
        ? $"row {lower.Line} may count the columns or hold negative numbers; delete it, or write them with a minus sign"
        : $"rows {lower.Line - 1} and {lower.Line} both look like the header, as with a row of units or of group names; keep "
            + $"only the one with the columns' names. If row {lower.Line} is data, "
            + $"{Excerpt.Quote(numeric.Select(column => lower[column]).First(cell => !IsNumber(cell)))} is not a number");

    /// <summary>Whether a row is a header such as <c>date,7203,6758</c> or <c>,0,1</c>, going by its first cell.</summary>
    private bool HasNumbersForNames(int index) =>
        !records[index][0].Any(char.IsDigit) && index + 1 < records.Count
        && records.Skip(index + 1).All(row => row[0].Any(char.IsDigit));

    private static string[] Names(Record header, int dataWidth)
    {
        string[] names = header.Cells[..Math.Max(header.Width, dataWidth)];
        names[0] = names[0].Length > 1 ? names[0].TrimStart('#', ' ') : names[0];
        return names;
    }

    private static ProblemFormatException TooWide(Record row, int columns, char separator) =>
        new($"row {row.Line} has {row.Width} cells, but the table has {columns} column{(columns == 1 ? "" : "s")}"
            + (separator == ',' ? "; decimal commas need semicolons between the cells, and text with a comma needs quotes" : ""));

    private static bool HasNumber(Record row) => Array.Exists(row.Cells, IsNumber);

    private static bool IsNumber(string cell) => CellNumber.IsIn(cell);

    private static bool IsName(string cell) => !IsNumber(cell) && !CellNumber.IsMissing(cell);
}

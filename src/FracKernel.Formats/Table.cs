using FracKernel.Formats.Tables;

namespace FracKernel.Formats;

/// <summary>
/// A table of numbers as people save it: with any common separator and decimal mark, a title, blank rows or no header.
/// Rows and columns count from 0 here; messages count as the file does. Every fault is a <see cref="ProblemFormatException"/>.
/// </summary>
public sealed class Table
{
    private readonly Record[] rows;
    private readonly char separator;
    private readonly Lazy<char?> decimalMark;

    private Table(string text)
    {
        separator = Records.FindSeparator(text);
        (string[]? header, rows) = Layout.Of(Records.Split(text, separator), separator);
        HasHeader = header is not null;
        Columns = header ?? [.. Enumerable.Repeat("", rows.Max(row => row.Width))];
        decimalMark = new Lazy<char?>(FindDecimalMark);
    }

    /// <summary>Whether a row names the columns.</summary>
    public bool HasHeader { get; }

    /// <summary>The name of each column, which is empty if it has none.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The number of rows of data, which is at least 1.</summary>
    public int RowCount => rows.Length;

    /// <summary>Reads a table from a stream, in UTF-8 or UTF-16, gzipped or not.</summary>
    public static Table Read(Stream stream) => new(Utf8Input.ReadText(stream));

    /// <summary>Reads a table from text.</summary>
    public static Table Parse(string text) => new(text);

    /// <summary>The column with a name, in any letter case unless that leaves a choice; null if there is none.</summary>
    public int? Find(string name)
    {
        int[] Matches(StringComparison comparison) =>
            [.. Enumerable.Range(0, Columns.Count).Where(column => Columns[column].Equals(name.Trim(), comparison))];
        int[] found = Matches(StringComparison.Ordinal) is [_, ..] exact ? exact : Matches(StringComparison.OrdinalIgnoreCase);
        return found switch
        {
            [] => null,
            [int only] => only,
            _ => throw new ProblemFormatException($"columns {found[0] + 1} and {found[1] + 1} are both {Excerpt.Quote(name)}"),
        };
    }

    /// <summary>The column with a name, which must be there.</summary>
    public int IndexOf(string name) => Find(name) ?? throw new ProblemFormatException(
        $"there is no column {Excerpt.Quote(name)}; " + (
            !HasHeader ? "the table has no header"
            : Columns.Any(column => Utf8Input.IsGarbled(column)) ? Utf8Input.NotUtf8
            : $"the columns are {Excerpt.List(Columns)}"));

    /// <summary>A column's name, to show in a result; its number from 1 if it has none.</summary>
    public string NameOf(int column) =>
        Utf8Input.IsGarbled(Columns[column]) ? throw new ProblemFormatException($"column {column + 1}: {Utf8Input.NotUtf8}")
        : Columns[column].Length > 0 ? Columns[column]
        : $"{column + 1}";

    /// <summary>Whether any cell of a column is a number. If not, it holds labels or nothing.</summary>
    public bool HasNumbers(int column) => Array.Exists(rows, row => CellNumber.Of(row[column]).IsNumber);

    /// <summary>A cell's text, trimmed.</summary>
    public string Text(int row, int column) =>
        Utf8Input.IsGarbled(rows[row][column]) ? throw Fault(row, column, Utf8Input.NotUtf8) : rows[row][column];

    /// <summary>A cell's value, which must be a finite number. 5% is 0.05.</summary>
    public double Number(int row, int column)
    {
        string cell = Text(row, column);
        var number = CellNumber.Of(cell);
        if (!number.IsNumber)
            throw Fault(row, column, $"expected a number, but found {(cell.Length > 0 ? Excerpt.Quote(cell) : "an empty cell")}");
        char mark = number.Mark ?? (number.IsAmbiguous ? decimalMark.Value : '.') ?? throw Fault(row, column,
            $"{Excerpt.Quote(cell)} may have a decimal mark or a thousands separator; one cell with another "
            + "number of decimals, such as 1.2340 or 1,234.0, settles this for the whole table");
        double value = mark == '.' ? number.WithPoint : number.WithComma;
        return double.IsFinite(value) ? value : throw Fault(row, column, "the number is too large for double precision");
    }

    /// <summary>The value of each cell of a column.</summary>
    public double[] Numbers(int column) => [.. Enumerable.Range(0, RowCount).Select(row => Number(row, column))];

    /// <summary>An error that names a cell.</summary>
    public ProblemFormatException Fault(int row, int column, string cause) => new(
        $"row {rows[row].Line}, column {(Columns[column].Length > 0 ? Excerpt.Quote(Columns[column]) : column + 1)}: {cause}");

    /// <summary>The mark that the other cells agree on, or else the one that goes with the separator; null if in doubt.</summary>
    private char? FindDecimalMark()
    {
        IEnumerable<string> cells = rows.SelectMany(row => row.Cells);
        (char usual, char unusual) = separator == ';' ? (',', '.') : ('.', ',');
        return cells.Select(cell => CellNumber.Of(cell).Mark).OfType<char>().Distinct().Take(2).ToArray() switch
        {
            [char only] => only,
            [] when !cells.Any(cell => cell.Contains(unusual) && CellNumber.Of(cell).IsAmbiguous) => usual,
            _ => null,
        };
    }
}

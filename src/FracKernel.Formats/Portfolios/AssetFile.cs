using FracKernel.Applications;

namespace FracKernel.Formats;

/// <summary>
/// Reads assets from a table with a row for each period and a column for each asset, or from OR-Library's layout.
/// </summary>
public static class AssetFile
{
    private const int FewestCounted = 5;

    private static readonly string[] PeriodNames =
        ["date", "dates", "datetime", "time", "timestamp", "period", "year", "quarter", "month", "week", "day", "yyyymm",
            "yyyymmdd", "index"];

    /// <summary>Reads a file of either kind, in UTF-8 or UTF-16, gzipped or not.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="columns">The assets to take from a table. By default, every column of numbers that is not a date.</param>
    /// <param name="arePrices">Whether a table holds prices, oldest first, from which the returns are to be computed.</param>
    /// <exception cref="ProblemFormatException">The file does not hold assets.</exception>
    public static Assets Read(Stream stream, IReadOnlyList<string>? columns = null, bool arePrices = false)
    {
        string text = Utf8Input.ReadText(stream);
        if (OrLibraryFile.Parse(text) is not { } assets)
            return FromTable(Table.Parse(text), columns, arePrices);
        return columns is { Count: > 0 } || arePrices
            ? throw new ProblemFormatException("the file is in OR-Library's layout, which has neither prices nor named columns")
            : assets;
    }

    private static Assets FromTable(Table table, IReadOnlyList<string>? names, bool arePrices)
    {
        int[] columns = names is { Count: > 0 }
            ? [.. names.Select(table.IndexOf).Distinct()]
            : [.. Enumerable.Range(0, table.Columns.Count).Where(column => table.HasNumbers(column) && !IsPeriod(table, column))];
        if (columns.Length == 0)
            throw new ProblemFormatException("the table has no column of returns");
        if ((long)columns.Length * columns.Length > Limits.MatrixEntries)
        {
            throw new ProblemFormatException($"{columns.Length} assets are over the limit of {Limits.MatrixEntries} covariances; "
                + "each column must be an asset, and each row a period");
        }

        if (table.RowCount < (arePrices ? 3 : 2))
        {
            throw new ProblemFormatException(
                $"a risk takes at least {(arePrices ? "3 rows of prices" : "2 rows of returns")}, not {table.RowCount}");
        }

        return Assets.FromReturns(Array.ConvertAll(columns, column =>
            (table.NameOf(column), arePrices ? Returns(table, column) : table.Numbers(column))));
    }

    /// <summary>Whether a column that holds numbers labels the rows, as years or a count do.</summary>
    private static bool IsPeriod(Table table, int column)
    {
        string name = table.Columns[column];
        if (column == 0 && table.HasHeader && name.Length == 0)
            return true;
        bool isNamed = PeriodNames.Contains(name, StringComparer.OrdinalIgnoreCase);
        if (isNamed && !name.Equals("index", StringComparison.OrdinalIgnoreCase))
            return true;
        double[] values = table.Numbers(column);
        bool counts = values.All(double.IsInteger)
            && Math.Abs(values.Zip(values[1..], (one, next) => Math.Sign(next - one)).Sum()) == values.Length - 1;
        return counts && !isNamed && column == 0 && values.Length >= FewestCounted
            ? throw table.Fault(
                0, column, "the column's whole numbers are in order, like dates; call it \"date\", or name the assets' columns")
            : counts && isNamed;
    }

    private static double[] Returns(Table table, int column)
    {
        double[] prices = table.Numbers(column);
        return Array.FindIndex(prices, price => price <= 0) is >= 0 and var row
            ? throw table.Fault(row, column, "a price must be positive")
            : [.. prices.Zip(prices[1..], (before, after) => (after - before) / before)];
    }
}

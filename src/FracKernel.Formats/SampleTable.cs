namespace FracKernel.Formats;

/// <summary>Reads the samples of a function from a table.</summary>
internal static class SampleTable
{
    /// <summary>
    /// The pairs in two columns. Unless they are named here, they are the columns t and value, or the only two that hold numbers.
    /// </summary>
    /// <exception cref="ProblemFormatException">The columns cannot be told, or a cell is not a number.</exception>
    public static (double T, double Value)[] Read(Table table, string? t = null, string? value = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        int? first = t is null ? table.Find("t") : table.IndexOf(t);
        int? second = value is null ? table.Find("value") : table.IndexOf(value);
        var others = new Queue<int>(
            Enumerable.Range(0, table.Columns.Count).Where(k => k != first && k != second && table.HasNumbers(k)));
        int missing = (first is null ? 1 : 0) + (second is null ? 1 : 0);
        if (missing > 0 && others.Count != missing)
        {
            throw new ProblemFormatException("expected the columns t and value, or just two columns of numbers"
                + (table.HasHeader ? $"; choose among {Excerpt.List(table.Columns)} with --t and --value" : ""));
        }

        return first is not null && first == second
            ? throw new ProblemFormatException("t and the value are the same column")
            : [.. table.Numbers(first ?? others.Dequeue()).Zip(table.Numbers(second ?? others.Dequeue()))];
    }
}

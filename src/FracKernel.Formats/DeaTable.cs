namespace FracKernel.Formats;

/// <summary>The units of an efficiency analysis, from a table with a row for each.</summary>
internal sealed class DeaTable
{
    private const string OutOfRange = "an amount must be 0, or from 1e-100 to 1e100";

    /// <summary>Takes the named columns of a table.</summary>
    /// <exception cref="ProblemFormatException">A column is missing or named twice, or a cell is unfit.</exception>
    public DeaTable(Table table, IReadOnlyList<string> inputs, IReadOnlyList<string> outputs)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (inputs.Count == 0 || outputs.Count == 0)
            throw new ProblemFormatException("name at least one input and one output");
        int[] columns = [.. inputs.Concat(outputs).Select(table.IndexOf)];
        Headings = Array.ConvertAll(columns, table.NameOf);
        if (columns.CountBy(column => column).FirstOrDefault(uses => uses.Value > 1) is { Value: > 1, Key: var repeated })
            throw new ProblemFormatException($"the column {Excerpt.Quote(table.NameOf(repeated))} is named twice");

        double[][] amounts = Array.ConvertAll(columns, column => Amounts(table, column));
        (Inputs, Outputs) = (amounts[..inputs.Count], amounts[inputs.Count..]);
        Names = [.. Enumerable.Range(0, table.RowCount).Select(row => table.Text(row, 0))];
        for (int row = 0; row < table.RowCount; row++)
        {
            if (Inputs.All(column => column[row] == 0))
                throw table.Fault(row, columns[0], "every input of this row is 0, so it has no efficiency");
        }
    }

    /// <summary>Each row's first cell.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The names of the inputs, then of the outputs.</summary>
    public IReadOnlyList<string> Headings { get; }

    /// <summary>For each input, its amount in every row.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Inputs { get; }

    /// <summary>For each output, the same.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Outputs { get; }

    private static double[] Amounts(Table table, int column)
    {
        double[] amounts = table.Numbers(column);
        return Array.FindIndex(amounts, amount => amount is not (0 or (>= 1e-100 and <= 1e100))) is >= 0 and var row
            ? throw table.Fault(row, column, amounts[row] < 0 ? "an amount must not be negative" : OutOfRange)
            : amounts;
    }
}

using System.Text.RegularExpressions;

namespace FracKernel.Formats;

/// <summary>A sum of ratios from a table with one ratio a row. The variables are free until the caller bounds them.</summary>
public static partial class RatioTable
{
    private const string Layout =
        "expected columns such as num_x, num_const, den_x and den_const, or --numerator and --denominator to name them";

    private static readonly string[] OtherColumns =
        ["weight", "weights", "id", "name", "label", "index", "row", "ratio", "no", "#"];

    /// <summary>
    /// Reads the columns <c>num_x</c> and <c>den_x</c> for each variable x, <c>num_const</c>, <c>den_const</c>, <c>weight</c> and
    /// <c>transform</c>. With no header, each half of a row is a form: its coefficients, then its constant.
    /// </summary>
    /// <exception cref="ProblemFormatException">The table does not hold ratios.</exception>
    public static Problem Read(Table table)
    {
        int width = table.Columns.Count;
        if (!table.HasHeader)
        {
            return width >= 4 && width % 2 == 0
                ? Read(table, [.. Enumerable.Range(0, width / 2)], [.. Enumerable.Range(width / 2, width / 2)])
                : throw new ProblemFormatException($"with no header, expected an even number of columns from 4, not {width}");
        }

        // The constant has the empty name.
        var forms = new OrderedDictionary<string, int?[]>(StringComparer.OrdinalIgnoreCase) { [""] = new int?[2] };
        for (int column = 0; column < width; column++)
        {
            if (FormColumn().Match(table.Columns[column]) is { Success: true } match)
            {
                string name = table.NameOf(column).Substring(match.Groups["variable"].Index, match.Groups["variable"].Length);
                int half = match.Groups["below"].Success ? 1 : 0;
                forms.TryAdd(name, new int?[2]);
                forms[name][half] = forms[name][half] is { } other
                    ? throw new ProblemFormatException($"columns {other + 1} and {column + 1} give the same coefficient")
                    : column;
            }
            else if ((table.HasNumbers(column) && !IsKnown(table.Columns[column], column)) || IsMisspelt(table.Columns[column]))
            {
                throw new ProblemFormatException($"the column {Excerpt.Quote(table.NameOf(column))} is unknown; {Layout}");
            }
        }

        int?[] Half(int half) => [.. forms.Values.Skip(1).Select(columns => columns[half]), forms[""][half]];
        return forms.Count > 1 && Half(0).Any(column => column is not null) && Half(1).Any(column => column is not null)
            ? Read(table, Half(0), Half(1), forms.Keys.Skip(1))
            : throw new ProblemFormatException($"{Layout}; the columns are {Excerpt.List(table.Columns)}");
    }

    /// <summary>Reads the named columns, and <c>weight</c> and <c>transform</c>. The variables are x1, x2, ...</summary>
    /// <param name="table">The table.</param>
    /// <param name="numerator">The column of each variable's coefficient, then that of the constant.</param>
    /// <param name="denominator">The same for the denominator.</param>
    /// <exception cref="ProblemFormatException">The table does not hold ratios in these columns.</exception>
    public static Problem Read(Table table, IReadOnlyList<string> numerator, IReadOnlyList<string> denominator) =>
        numerator.Count >= 2 && numerator.Count == denominator.Count
            ? Read(table, [.. numerator.Select(table.IndexOf)], [.. denominator.Select(table.IndexOf)], names: null)
            : throw new ProblemFormatException(
                "the numerator and the denominator each need a column for every variable, then one for the constant");

    private static Problem Read(Table table, int?[] above, int?[] below, IEnumerable<string>? names = null)
    {
        (int? weight, int? transform) = (table.Find("weight") ?? table.Find("weights"), table.Find("transform"));
        LinearForm Form(int row, int?[] columns)
        {
            double[] values = Array.ConvertAll(columns, column => column is null ? 0 : table.Number(row, column.Value));
            return new LinearForm(values.AsMemory(..^1), values[^1]);
        }

        names ??= Enumerable.Range(1, above.Length - 1).Select(j => $"x{j}");
        return new Problem
        {
            Variables = [.. names.Select(name => new Variable(name))],
            Ratios = [.. Enumerable.Range(0, table.RowCount).Select(row => new Term(
                Form(row, above),
                Form(row, below),
                weight is null ? 1 : table.Number(row, weight.Value),
                transform is null ? Transform.Identity : TransformIn(table, row, transform.Value)))],
        };
    }

    private static Transform TransformIn(Table table, int row, int column) =>
        table.Text(row, column) is not { Length: > 0 } word ? Transform.Identity
        : Words.Parse<Transform>(word)
            ?? throw table.Fault(row, column, $"expected identity, abs or square, but found {Excerpt.Quote(word)}");

    private static bool IsKnown(string name, int column) =>
        OtherColumns.Contains(name.ToLowerInvariant()) || (name, column) is ("", 0);

    private static bool IsMisspelt(string name) =>
        name.ToLowerInvariant() is var word && word != "transform" && Words.IsNear(word, "transform");

    [GeneratedRegex(
        @"^(num|numerator|(?<below>den|denom|denominator))([_ .:-]+(const|constant|(?<variable>.+)))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline)]
    private static partial Regex FormColumn();
}

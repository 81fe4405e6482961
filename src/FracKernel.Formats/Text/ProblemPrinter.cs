using System.Text;

namespace FracKernel.Formats.Text;

/// <summary>Writes a problem so that <see cref="ProblemParser"/> reads back the same terms, rows and numbers, in order.</summary>
internal sealed class ProblemPrinter(Problem problem)
{
    private const int LineLength = 100;

    private readonly string[] names = [.. problem.Variables.Select(variable => Spelling.Name(variable.Name))];

    // How many variables have appeared, as long as they have done so in their order.
    private int appeared;
    private bool outOfOrder;

    public string Print()
    {
        if (names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw new ProblemFormatException($"several variables are called {repeated}, which a .frac file cannot tell apart");
        string objective = Objective();
        string[] rows = [.. problem.Constraints.Select(Row), .. Enumerable.Range(0, names.Length).Select(Bound).OfType<string>()];

        var text = new StringBuilder();
        if (problem.Name is not null)
            text.Append("name ").Append(Spelling.Quoted(problem.Name)).Append('\n');
        if (outOfOrder || appeared < names.Length)
            text.Append(List("variables", _ => true));
        text.Append(Words.Of(problem.Sense)).Append(objective).Append(rows.Length > 0 ? "\nsubject to\n" : "\n");
        foreach (string row in rows)
            text.Append("  ").Append(row).Append('\n');
        return text.Append(List("integer", v => v.IsInteger && !IsBinary(v))).Append(List("binary", IsBinary)).ToString();
    }

    private static bool IsBinary(Variable variable) => variable is { IsInteger: true, Lower: 0, Upper: 1 };

    private static bool IsConstant(LinearForm form) => !form.Coefficients.ContainsAnyExcept(0.0);

    private string Objective()
    {
        string[] terms = [.. problem.Ratios.Select(Term)];
        bool fits = terms.Sum(term => term.Length + 2L) < LineLength;
        return problem.Aggregate == Aggregate.Sum
            ? (fits ? " " : "\n    ") + Join(terms, fits ? " " : "\n  ")
            : $" {Words.Of(problem.Aggregate)}("
                + (fits ? string.Join(", ", terms) : "\n  " + string.Join(",\n  ", terms)) + ")";
    }

    private string Term(Term term)
    {
        // A term with no variable would be read as a number, and added to other numbers.
        bool isNumber = IsConstant(term.Denominator) && term.DenominatorCurvature is null;
        string above = Part(term.Numerator, term.NumeratorCurvature, needsVariable: isNumber);
        string ratio = $"{above} / {Part(term.Denominator, term.DenominatorCurvature, needsVariable: false)}";
        return Multiple(term.Weight, term.Transform switch
        {
            Transform.Abs => $"abs({ratio})",
            Transform.Square => $"({ratio})^2",
            _ => Math.Abs(term.Weight) == 1 ? ratio : $"({ratio})",
        });
    }

    private string Part(LinearForm form, Curvature? curvature, bool needsVariable) => curvature is { UnderRoot: true }
        ? $"sqrt({Form(form, curvature.Matrix.Span, needsVariable: true)})"
        : $"({Form(form, curvature is null ? [] : curvature.Matrix.Span, needsVariable || curvature is not null)})";

    private string Form(LinearForm form, ReadOnlySpan<double> matrix, bool needsVariable)
    {
        List<string> terms = [];
        for (int k = 0; k < matrix.Length; k++)
        {
            (int i, int j) = Math.DivRem(k, names.Length);
            if (matrix[k] != 0)
                terms.Add(Multiple(matrix[k], i == j ? $"{Use(i)}^2" : $"{Use(i)}*{Use(j)}"));
        }

        // Alone, x^2 would be read as the square of a linear ratio.
        if (terms is [[.. var stem, '^', '2']] && IsConstant(form) && form.Constant == 0)
            return $"{stem}*{names[matrix.IndexOfAnyExcept(0.0) / names.Length]}";
        for (int k = 0; k < form.Coefficients.Length; k++)
        {
            if (form.Coefficients[k] != 0)
                terms.Add(Multiple(form.Coefficients[k], Use(form.IndexOf(k))));
        }

        if (terms.Count == 0 && needsVariable)
            terms.Add($"0 {Use(0)}");
        if (terms.Count == 0 || form.Constant != 0)
            terms.Add(Spelling.Number(form.Constant));
        return Join(terms, " ");
    }

    private string Row(Constraint row)
    {
        string form = Form(row.Form, [], needsVariable: row.Denominator is not { } below || IsConstant(below));
        int first = row.Form.Coefficients.IndexOfAnyExcept(0.0);
        if (row.Denominator is { } denominator)
            form = $"({form}) / ({Form(denominator, [], needsVariable: false)})";
        else if (row.Name is null && first >= 0 && form == names[row.Form.IndexOf(first)])
            form = $"1 {form}"; // A bare name would be read as a bound.
        return (row.Name is null ? "" : $"{Spelling.Name(row.Name)}: ") + Limited(form, row.Lower, row.Upper);
    }

    private string? Bound(int index) =>
        problem.Variables[index] is var variable && !IsBinary(variable)
        && (double.IsFinite(variable.Lower) || double.IsFinite(variable.Upper))
            ? Limited(Use(index), variable.Lower, variable.Upper)
            : null;

    private string List(string keyword, Func<Variable, bool> isListed)
    {
        string[][] lines = [.. names.Where((_, index) => isListed(problem.Variables[index])).Chunk(10)];
        return lines.Length == 0 ? "" : $"{keyword} {string.Join(",\n  ", lines.Select(line => string.Join(", ", line)))}\n";
    }

    private string Use(int index)
    {
        outOfOrder |= index > appeared;
        appeared = Math.Max(appeared, index + 1);
        return names[index];
    }

    private static string Limited(string form, double lower, double upper) => (lower, upper) switch
    {
        (double.NegativeInfinity, double.PositiveInfinity) => $"{form} <= inf",
        (double.NegativeInfinity, _) => $"{form} <= {Spelling.Number(upper)}",
        (_, double.PositiveInfinity) => $"{form} >= {Spelling.Number(lower)}",
        _ when lower == upper => $"{form} = {Spelling.Number(lower)}",
        _ => $"{Spelling.Number(lower)} <= {form} <= {Spelling.Number(upper)}",
    };

    private static string Multiple(double factor, string text) =>
        factor switch { 1 => text, -1 => $"-{text}", _ => $"{Spelling.Number(factor)} {text}" };

    private static string Join(IEnumerable<string> terms, string gap) => string.Concat(
        terms.Select((term, k) => k == 0 ? term : term[0] == '-' ? $"{gap}- {term.AsSpan(1)}" : $"{gap}+ {term}"));
}

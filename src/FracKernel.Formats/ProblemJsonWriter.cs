using FracKernel.Formats.Text;

namespace FracKernel.Formats;

/// <summary>Writes a problem as JSON, with a line for each variable, ratio and row, and without what is the default.</summary>
internal sealed class ProblemJsonWriter(Problem problem, bool oneLine)
{
    private const int AlwaysDense = 8;

    private readonly int count = problem.Variables.Length;
    private readonly bool namesDiffer = problem.Variables.DistinctBy(v => v.Name).Count() == problem.Variables.Length;

    public string Write()
    {
        string?[] members =
        [
            Member("name", problem.Name),
            Member("sense", Words.Of(problem.Sense)),
            Member("aggregate", problem.Aggregate == Aggregate.Sum ? null : Words.Of(problem.Aggregate)),
            Lines("variables", problem.Variables.Select(Variable)),
            Lines("ratios", problem.Ratios.Select(Ratio)),
            problem.Constraints.IsEmpty ? null : Lines("constraints", problem.Constraints.Select(Row)),
        ];
        return oneLine ? Object(members) + "\n" : $"{{\n  {string.Join(",\n  ", members.OfType<string>())}\n}}\n";
    }

    private static string Variable(Variable variable) => Object(
        Member("name", variable.Name),
        Limit("lower", variable.Lower),
        Limit("upper", variable.Upper),
        variable.IsInteger ? "\"integer\": true" : null);

    private string Ratio(Term term) => Object(
        Form("numerator", term.Numerator, term.NumeratorCurvature),
        Form("denominator", term.Denominator, term.DenominatorCurvature),
        term.Weight == 1 ? null : Member("weight", term.Weight),
        Member("transform", term.Transform == Transform.Identity ? null : Words.Of(term.Transform)));

    private string Row(Constraint row)
    {
        double shift = row.Denominator is null ? row.Form.Constant : 0;
        return Object(
            Member("name", row.Name),
            row.Denominator is { } below ? $"{Form("numerator", row.Form, null)}, {Form("denominator", below, null)}"
                : IsSparse(row.Form) ? ByName(row.Form)
                : $"\"coefficients\": {Array(Dense(row.Form))}",
            Limit("lower", row.Lower - shift),
            Limit("upper", row.Upper - shift));
    }

    private string Form(string key, LinearForm form, Curvature? curvature)
    {
        string? affine = IsSparse(form) ? null : Array([.. Dense(form), form.Constant]);
        return $"\"{key}\": " + (curvature is null && affine is not null ? affine : Object(
            curvature is { Matrix.IsEmpty: false }
                ? $"\"quadratic\": [{string.Join(", ", curvature.Matrix.ToArray().Chunk(count).Select(Array))}]"
                : null,
            affine is null ? ByName(form) : $"\"affine\": {affine}",
            affine is null && form.Constant != 0 ? Member("constant", form.Constant) : null,
            curvature is { UnderRoot: true } ? "\"sqrt\": true" : null));
    }

    private bool IsSparse(LinearForm form) =>
        namesDiffer && count > Math.Max(AlwaysDense, 3 * (form.Coefficients.Length - form.Coefficients.Count(0.0)));

    private string ByName(LinearForm form) => "\"coefficients\": " + Object([.. form.Coefficients.ToArray().Select((value, k) =>
        value == 0 ? null : $"{Spelling.Quoted(problem.Variables[form.IndexOf(k)].Name)}: {Spelling.Number(value)}")]);

    private double[] Dense(LinearForm form)
    {
        double[] dense = new double[count];
        for (int k = 0; k < form.Coefficients.Length; k++)
            dense[form.IndexOf(k)] = form.Coefficients[k];
        return dense;
    }

    private string Lines(string key, IEnumerable<string> items) =>
        oneLine ? $"\"{key}\": [{string.Join(", ", items)}]" : $"\"{key}\": [\n    {string.Join(",\n    ", items)}\n  ]";

    private static string Object(params string?[] members) => $"{{{string.Join(", ", members.OfType<string>())}}}";

    private static string Array(double[] values) => $"[{string.Join(", ", values.Select(Spelling.Number))}]";

    private static string? Member(string key, string? text) => text is null ? null : $"\"{key}\": {Spelling.Quoted(text)}";

    private static string Member(string key, double value) => $"\"{key}\": {Spelling.Number(value)}";

    private static string? Limit(string key, double value) => double.IsInfinity(value) ? null : Member(key, value);
}

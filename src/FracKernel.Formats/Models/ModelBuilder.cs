using FracKernel.Formats.Text;

namespace FracKernel.Formats.Models;

/// <summary>A row of a model while it is read. One without limits only has a name for the objective to use.</summary>
internal sealed record ModelRow(string? Name)
{
    public Polynomial Form { get; } = new();

    public double Lower { get; set; } = double.NegativeInfinity;

    public double Upper { get; set; } = double.PositiveInfinity;
}

/// <summary>What the readers of MPS and LP files collect, with the conventions that the two share.</summary>
internal sealed class ModelBuilder
{
    private const double LeastInfinity = 1e20;

    private readonly Dictionary<string, int> indices = [];

    public string? Name { get; set; }

    public Sense Sense { get; set; }

    public ModelRow? Objective { get; set; }

    public List<Variable> Variables { get; } = [];

    public List<ModelRow> Rows { get; } = [];

    /// <summary>A limit as the formats mean it, which write infinity as a large number.</summary>
    public static double Limit(double value) => Math.Abs(value) >= LeastInfinity ? value * double.PositiveInfinity : value;

    public int? Find(string name) => indices.TryGetValue(name, out int index) ? index : null;

    /// <summary>The index of a variable. A new one is not negative.</summary>
    public int Column(string name)
    {
        if (indices.TryAdd(name, Variables.Count))
            Variables.Add(new Variable(name, Lower: 0));
        return indices[name];
    }

    public LinearModel Build()
    {
        if (Variables.Count == 0)
            throw new ProblemFormatException("the model has no variables", Name);
        if (Variables.Find(variable => !AreLimits(variable.Lower, variable.Upper)) is { } column)
            throw new ProblemFormatException($"the variable {Excerpt.Quote(column.Name)} is bounded to infinity", Name);
        if (Rows.FindIndex(row => !row.Form.IsFinite || !AreLimits(row.Lower, row.Upper)) is >= 0 and var k)
            throw new ProblemFormatException($"the row {Excerpt.Quote(Rows[k].Name ?? $"{k}")} has too large a number", Name);

        // Sparse, so that the objective can bring variables of its own.
        Constraint[] rows = [.. Rows.Select(row => new Constraint(row.Form.ToSparseForm(), row.Lower, row.Upper, row.Name))];
        return new LinearModel(
            Name,
            [.. Variables],
            [.. rows.Where(row => double.IsFinite(row.Lower) || double.IsFinite(row.Upper)).Select(WithoutConstant)])
        {
            Sense = Sense,
            Objective = Objective?.Form.ToSparseForm() ?? default,
            Forms = rows.Where(row => row.Name is not null).GroupBy(row => row.Name!).Where(same => same.Count() == 1)
                .ToDictionary(same => same.Key, same => same.First().Form),
        };
    }

    private static bool AreLimits(double lower, double upper) =>
        lower < double.PositiveInfinity && upper > double.NegativeInfinity;

    private static Constraint WithoutConstant(Constraint row) =>
        new(row.Form.WithConstant(0), row.Lower - row.Form.Constant, row.Upper - row.Form.Constant, row.Name);
}

using System.Collections.Immutable;
using System.Text.Json;

namespace FracKernel.Formats;

/// <summary>Reads one JSON problem. Keys may come in any order, so lengths are checked at the end.</summary>
internal ref struct ProblemReader(ReadOnlySpan<byte> text, long firstLine)
{
    private static readonly string[] ProblemKeys =
        ["version", "name", "sense", "aggregate", "variables", "ratios", "constraints", "$schema"];
    private static readonly string[] VariableKeys = ["name", "lower", "upper", "integer"];
    private static readonly string[] RatioKeys = ["numerator", "denominator", "weight", "transform"];
    private static readonly string[] FormKeys = ["affine", "quadratic", "sqrt", "coefficients", "constant"];
    private static readonly string[] RowKeys = ["coefficients", "lower", "upper", "name", "numerator", "denominator"];

    private readonly ReadOnlySpan<byte> text = text;
    private readonly NumberPool numbers = new();
    private VariableNames? names;
    private JsonCursor json = new(text, firstLine);
    private Problem problem = new() { Variables = default, Ratios = [] };

    private delegate T ItemReader<T>(ref ProblemReader reader, int index);

    public Problem Read()
    {
        try
        {
            json.Advance();
            ReadProblem();
            json.Advance();
            return Complete();
        }
        catch (Exception error) when (error is JsonException or ProblemFormatException)
        {
            throw new ProblemFormatException(
                (error is JsonException syntax ? json.Malformed(syntax) : error).Message, problem.Name);
        }
    }

    private void ReadProblem()
    {
        for (json.BeginObject(); json.NextKey(ProblemKeys) is { } key;)
        {
            problem = key switch
            {
                "version" => json.Number() == ProblemJson.Version
                    ? problem
                    : throw json.Fault($"only version {ProblemJson.Version} is known"),
                "$schema" => json.Token == JsonTokenType.String ? problem : throw json.Expected("a string"),
                "name" => problem with { Name = json.Text() },
                "sense" => problem with { Sense = json.Word<Sense>() },
                "aggregate" => problem with { Aggregate = json.Word<Aggregate>() },
                "variables" => problem with { Variables = ReadList(static (ref reader, index) => reader.ReadVariable(index)) },
                "ratios" => problem with { Ratios = ReadRatios() },
                _ => problem with { Constraints = ReadList(static (ref reader, _) => reader.ReadRow()) },
            };
        }
    }

    private ImmutableArray<T> ReadList<T>(ItemReader<T> readItem)
    {
        ImmutableArray<T>.Builder items = ImmutableArray.CreateBuilder<T>(initialCapacity: 4);
        for (json.BeginArray(); json.NextItem();)
            items.Add(readItem(ref this, items.Count));
        return items.DrainToImmutable();
    }

    private ImmutableArray<Term> ReadRatios()
    {
        var plain = new PlainRatios(json.Rest);
        if (json.Token != JsonTokenType.StartArray || plain.Scan() is not { IsDefault: false } ratios)
            return ReadList(static (ref reader, _) => reader.ReadRatio());
        json.SkipScannedArray(plain.Remaining);
        return ratios;
    }

    private Variable ReadVariable(int index)
    {
        Variable variable = Unnamed(index);
        for (json.BeginObject(); json.NextKey(VariableKeys) is { } key;)
        {
            variable = key switch
            {
                "name" => variable with { Name = json.Text() },
                "lower" => variable with { Lower = json.Number() },
                "upper" => variable with { Upper = json.Number() },
                _ => variable with { IsInteger = json.Boolean() },
            };
        }

        return variable;
    }

    private Term ReadRatio()
    {
        (LinearForm? numerator, LinearForm? denominator, double weight, Transform transform) =
            (null, null, 1, Transform.Identity);
        (Curvature? above, Curvature? below) = (null, null);
        for (json.BeginObject(); json.NextKey(RatioKeys) is { } key;)
        {
            switch (key)
            {
                case "numerator": numerator = ReadForm(out above); break;
                case "denominator": denominator = ReadForm(out below); break;
                case "weight": weight = json.Number(); break;
                default: transform = json.Word<Transform>(); break;
            }
        }

        return new Term(numerator ?? throw Missing("numerator"), denominator ?? throw Missing("denominator"), weight, transform)
        {
            NumeratorCurvature = above,
            DenominatorCurvature = below,
        };
    }

    private LinearForm ReadLinearForm() =>
        ReadForm(out Curvature? curvature) is var form && curvature is null
            ? form
            : throw json.Fault("a row cannot hold a quadratic or square-root form");

    private LinearForm ReadForm(out Curvature? curvature)
    {
        curvature = null;
        if (json.Token != JsonTokenType.StartObject)
            return ReadAffine();
        (LinearForm? affine, LinearForm? slopes, double? constant) = (null, null, null);
        for (json.BeginObject(); json.NextKey(FormKeys) is { } key;)
        {
            if (key == "affine")
                affine = ReadAffine();
            else if (key == "coefficients")
                slopes = ReadCoefficients();
            else if (key == "constant")
                constant = json.Number();
            else if (key == "quadratic")
                curvature = new Curvature(ReadMatrix(), curvature is { UnderRoot: true });
            else if (json.Boolean())
                curvature = new Curvature(curvature?.Matrix ?? default, UnderRoot: true);
        }

        return affine is null ? slopes.GetValueOrDefault().WithConstant(constant ?? 0)
            : slopes is null && constant is null ? affine.Value
            : throw json.Fault("\"affine\" holds the coefficients and the constant, so neither may be given beside it");
    }

    private double[] ReadMatrix()
    {
        ImmutableArray<ReadOnlyMemory<double>> rows = ReadList(static (ref reader, _) => reader.ReadNumbers());
        return !rows.IsEmpty && rows.All(row => row.Length == rows.Length)
            ? [.. rows.SelectMany(row => row.ToArray())]
            : throw json.Fault("expected a square array: one row for each variable, and one number for each in a row");
    }

    /// <summary>An array with a number for each variable, or an object with numbers for some by name.</summary>
    private LinearForm ReadCoefficients()
    {
        if (json.Token != JsonTokenType.StartObject)
            return ReadNumbers() is { IsEmpty: false } all ? new LinearForm(all, 0) : throw Missing("coefficients");
        names ??= new VariableNames(
            problem.Variables.IsDefault ? new ProblemReader(text, firstLine).FindVariables() : problem.Variables);
        var entries = new SortedDictionary<int, double>();
        for (json.BeginObject(); json.NextName() is { } name;)
        {
            if (!entries.TryAdd(names.IndexOf(name) ?? throw json.Fault(names.FaultIn(name)), json.Number()))
                throw json.Fault("the variable is given twice");
        }

        return new LinearForm([.. entries.Keys], entries.Values.ToArray(), 0);
    }

    /// <summary>Reads ahead, for a file that uses names before it lists the variables.</summary>
    private ImmutableArray<Variable> FindVariables()
    {
        json.Advance();
        for (json.BeginObject(); json.NextKey(ProblemKeys) is { } key; json.Skip())
        {
            if (key == "variables")
                return ReadList(static (ref reader, index) => reader.ReadVariable(index));
        }

        return [];
    }

    private LinearForm ReadAffine()
    {
        ReadOnlyMemory<double> values = ReadNumbers();
        return values.Length >= 2
            ? new LinearForm(values[..^1], values.Span[^1])
            : throw json.Fault("expected one coefficient for each variable, then the constant");
    }

    private Constraint ReadRow()
    {
        (Constraint row, LinearForm? coefficients, LinearForm? numerator) = (new(default), null, null);
        for (json.BeginObject(); json.NextKey(RowKeys) is { } key;)
        {
            row = key switch
            {
                "coefficients" => row with { Form = (coefficients = ReadCoefficients()).Value },
                "numerator" => row with { Form = (numerator = ReadLinearForm()).Value },
                "denominator" => row with { Denominator = ReadLinearForm() },
                "lower" => row with { Lower = json.Number() },
                "upper" => row with { Upper = json.Number() },
                _ => row with { Name = json.Text() },
            };
        }

        return (coefficients, numerator, row.Denominator) switch
        {
            (not null, null, null) or (null, not null, not null) => row,
            (null, null, null) => throw Missing("coefficients"),
            (null, _, _) => throw Missing(numerator is null ? "numerator" : "denominator"),
            _ => throw json.Fault("a row has either \"coefficients\", or a \"numerator\" and a \"denominator\""),
        };
    }

    private ReadOnlyMemory<double> ReadNumbers()
    {
        for (json.BeginArray("an array of numbers"); json.NextItem();)
            numbers.Add(json.Number());
        return numbers.Take();
    }

    private readonly Problem Complete()
    {
        if (problem.Ratios.IsEmpty)
            throw new ProblemFormatException("ratios: there must be at least one");
        Term first = problem.Ratios[0];
        int n = problem.Variables.IsDefault
            ? Math.Max(Width(first.Numerator, first.NumeratorCurvature), Width(first.Denominator, first.DenominatorCurvature))
            : problem.Variables.Length;
        for (int i = 0; i < problem.Ratios.Length; i++)
        {
            CheckLength(problem.Ratios[i].Numerator, n, "ratios", i, "numerator");
            CheckLength(problem.Ratios[i].Denominator, n, "ratios", i, "denominator");
        }

        for (int k = 0; k < problem.Constraints.Length; k++)
        {
            Constraint row = problem.Constraints[k];
            CheckLength(row.Form, n, "constraints", k, row.Denominator is null ? "coefficients" : "numerator");
            CheckLength(row.Denominator ?? default, n, "constraints", k, "denominator");
        }

        return problem.Variables.IsDefault ? problem with { Variables = [.. Enumerable.Range(0, n).Select(Unnamed)] } : problem;
    }

    private static int Width(in LinearForm form, Curvature? curvature) =>
        Math.Max(form.Coefficients.Length, (int)Math.Sqrt(curvature?.Matrix.Length ?? 0));

    private static void CheckLength(in LinearForm form, int variables, string list, int index, string key)
    {
        if (!form.IsDense || form.Coefficients.Length == variables)
            return;
        (int constant, string layout) = key == "coefficients" ? (0, "") : (1, ", then the constant");
        throw new ProblemFormatException($"{list}[{index}].{key}: expected {variables + constant} numbers "
            + $"(one for each variable{layout}), but found {form.Coefficients.Length + constant}");
    }

    private static Variable Unnamed(int index) => new($"x{index + 1}");

    private readonly ProblemFormatException Missing(string key) => json.Fault($"\"{key}\" is missing or empty");
}

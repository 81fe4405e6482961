using System.CommandLine;
using System.Globalization;
using System.Text;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>The argument and flags with which a command is given one problem.</summary>
internal sealed class ProblemInput
{
    private readonly Argument<string> file;
    private readonly Option[] flags;

    private readonly Option<string>
        format = TextFlag.Create("--input-format", "F", "frac, json, csv, mps or lp. [default: by extension, else by content]"),
        objective = TextFlag.Create("--objective", "TEXT",
            "For an MPS or LP model: the objective, as in \"max profit / (hours + 2x)\"."),
        region = TextFlag.Create("--region", "MODEL",
            "For a .frac file: an MPS or LP model that supplies its variables and rows."),
        lower = TextFlag.Create("--lower", "L", "A lower bound for all variables, or one for each, as in 0,-inf,2."),
        upper = TextFlag.Create("--upper", "U", "An upper bound for all variables, or one for each."),
        sense = TextFlag.Create("--sense", "S", "minimize or maximize, in place of the file's."),
        aggregate = TextFlag.Create("--aggregate", "A", "How the terms combine: sum, max or min, in place of the file's."),
        numerator = TextFlag.Create("--numerator", "COLUMNS",
            "For a table: the columns of the coefficients, then of the constant."),
        denominator = TextFlag.Create("--denominator", "COLUMNS", "For a table: the same for the denominator.");

    private readonly Option<string[]> subjectTo =
        new("--subject-to") { HelpName = "TEXT", Description = "More constraints, as in \"x + y <= 4; integer x\"." };

    public ProblemInput(Command command, string name = "FILE")
    {
        command.Add(file = new(name)
        {
            Description = "A .frac or JSON problem, a CSV table of ratios, or an MPS or LP model; - for standard input.",
        });
        flags = [format, objective, region, subjectTo, lower, upper, sense, aggregate, numerator, denominator];
        foreach (Option flag in flags)
            command.Add(flag);
    }

    /// <summary>The files that the problem is read from.</summary>
    public string[] Paths(ParseResult parsed) =>
        parsed.GetValue(region) is { } model ? [parsed.GetRequiredValue(file), model] : [parsed.GetRequiredValue(file)];

    /// <summary>The name of one of these flags that was given; null if none was.</summary>
    public string? GivenFlag(ParseResult parsed) => Array.Find(flags, flag => parsed.GetResult(flag) is not null)?.Name;

    /// <exception cref="ProblemFormatException">The input does not hold a problem.</exception>
    public Problem Read(ParseResult parsed, Terminal terminal)
    {
        Problem problem = ReadFile(parsed, terminal);
        problem = problem with
        {
            Sense = parsed.GetValue(sense)?.ToLowerInvariant() switch
            {
                null => problem.Sense,
                "min" or "minimise" => Sense.Minimize,
                "max" or "maximise" => Sense.Maximize,
                var word => Word<Sense>(sense, word),
            },
            Aggregate = parsed.GetValue(aggregate) is { } how ? Word<Aggregate>(aggregate, how) : problem.Aggregate,
        };
        if (parsed.GetValue(lower) is { } least)
        {
            problem =
                Bounded(problem, lower, least, (variable, limit) => variable with { Lower = Math.Max(variable.Lower, limit) });
        }

        if (parsed.GetValue(upper) is { } most)
        {
            problem =
                Bounded(problem, upper, most, (variable, limit) => variable with { Upper = Math.Min(variable.Upper, limit) });
        }

        foreach (string constraints in parsed.GetValue(subjectTo) ?? [])
            problem = In(subjectTo.Name, () => ProblemText.Constrain(problem, constraints));
        return problem;
    }

    private Problem ReadFile(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(file);
        ReadOnlyMemory<byte> text = ReadAll(terminal, path);
        ProblemFormat kind =
            parsed.GetValue(format) is { } word ? Word<ProblemFormat>(format, word) : ProblemFile.Detect(text.Span, path);
        string? For(Option<string> flag, bool applies, string files) => parsed.GetValue(flag) is not { } value ? null
            : applies ? value
            : throw new InputException($"{flag.Name} is for {files}, but {path} is read as {Words.Of(kind)}");

        string? goal = For(objective, kind is ProblemFormat.Mps or ProblemFormat.Lp, "an MPS or LP model");
        string? modelPath = For(region, kind == ProblemFormat.Frac, "a .frac file");
        string? above = For(numerator, kind == ProblemFormat.Csv, "a table");
        string? below = For(denominator, kind == ProblemFormat.Csv, "a table");
        return goal is not null ? WithObjective(Model(text, kind), goal)
            : modelPath is not null ? ProblemText.Parse(Decode(text), In(modelPath, () => ReadRegion(terminal, modelPath)))
            : (above ?? below) is not null
                ? RatioTable.Read(Table.Parse(Decode(text)), TextFlag.Items(above), TextFlag.Items(below))
            : ProblemFile.Parse(text.Span, kind);
    }

    private Problem WithObjective(LinearModel model, string text) => In(objective.Name, () => ProblemText.Parse(text, model));

    private static LinearModel ReadRegion(Terminal terminal, string path) =>
        ReadAll(terminal, path) is var text
            && ProblemFile.Detect(text.Span, path) is (ProblemFormat.Mps or ProblemFormat.Lp) and var kind
            ? Model(text, kind)
            : throw new ProblemFormatException("expected an MPS or LP model as the region");

    private static LinearModel Model(ReadOnlyMemory<byte> text, ProblemFormat kind) =>
        kind == ProblemFormat.Mps ? LinearModel.ParseMps(Decode(text)) : LinearModel.ParseLp(Decode(text));

    private static Problem Bounded(Problem problem, Option flag, string list, Func<Variable, double, Variable> bound)
    {
        double[] limits = Array.ConvertAll(TextFlag.Items(list), text =>
            double.TryParse(text.EndsWith("inf", StringComparison.OrdinalIgnoreCase) ? text + "inity" : text,
                NumberStyles.Float, CultureInfo.InvariantCulture, out double limit) && !double.IsNaN(limit)
                ? limit
                : throw new InputException($"{flag.Name} takes numbers, not '{text}'; --subject-to bounds a variable by name"));
        int n = problem.Variables.Length;
        return limits.Length == 1 || limits.Length == n
            ? problem with { Variables = [.. problem.Variables.Select((each, j) => bound(each, limits[j % limits.Length]))] }
            : throw new InputException(
                $"{flag.Name} takes one number, or one for each of the {n} variables, not {limits.Length}");
    }

    /// <summary>Says which input a fault is in, since a problem may come from several.</summary>
    private static T In<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ProblemFormatException error)
        {
            throw new ProblemFormatException($"{place}: {error.Message}", error.ProblemName);
        }
    }

    private static ReadOnlyMemory<byte> ReadAll(Terminal terminal, string path)
    {
        using Stream input = terminal.Open(path);
        return Utf8Input.ReadAll(input);
    }

    private static TEnum Word<TEnum>(Option flag, string word)
        where TEnum : struct, Enum => Words.Parse<TEnum>(word)
            ?? throw new InputException($"{flag.Name} takes one of {string.Join(", ", Words.All<TEnum>())}, not '{word}'");

    private static string Decode(ReadOnlyMemory<byte> text) => Encoding.UTF8.GetString(text.Span);
}

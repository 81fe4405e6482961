using System.CommandLine;
using System.Globalization;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>The flags that every solving command takes.</summary>
internal sealed class SolveFlags
{
    private const double BytesInMebibyte = 1 << 20;
    private const double LongestSeconds = 1e11;
    private const int MostThreads = 1024;

    private readonly Option<bool> json =
        new("--json") { Description = "Print each result as one line of JSON, and nothing else." };
    private readonly Option<bool> trace = new("--trace") { Description = "Also print each iteration of a parametric method." };
    private readonly Option<string> gap =
        Number("--gap", "G", "Stop once the optimum is proved to this relative gap. [default: 1e-6]");
    private readonly Option<string> timeLimit =
        Number("--time-limit", "S", "Stop a solve after S seconds, with its best point and bound.");
    private readonly Option<string> nodeLimit = Number("--node-limit", "N", "Stop a solve after N nodes.", whole: true);
    private readonly Option<string> memoryLimit =
        Number("--memory-limit", "MIB", "Stop a solve whose search holds more than this. [default: 1024]");
    private readonly Option<string> threads =
        Number("--threads", "K", "Use up to K threads. [default: all cores]", least: 1, whole: true);
    private readonly Option<string> method = Flag(
        "--method", "M", $"The algorithm: {Methods}. [default: auto]",
        text => Words.Parse<Method>(text) is null ? $"one of {Methods}" : null);

    public SolveFlags(Command command)
    {
        foreach (Option option in (Option[])[json, gap, timeLimit, nodeLimit, memoryLimit, threads, method, trace])
            command.Add(option);
    }

    private static string Methods => string.Join(", ", Words.All<Method>());

    public bool Json(ParseResult parsed) => parsed.GetValue(json);

    public int Threads(ParseResult parsed) => (int)Math.Min(Value(parsed, threads, Environment.ProcessorCount), MostThreads);

    public SolverOptions Options(ParseResult parsed)
    {
        SolverOptions usual = SolverOptions.Default;
        double seconds = Value(parsed, timeLimit, LongestSeconds);
        return new()
        {
            Gap = Value(parsed, gap, usual.Gap),
            TimeLimit = seconds < LongestSeconds ? TimeSpan.FromSeconds(seconds) : null,
            NodeLimit = (long)Value(parsed, nodeLimit, usual.NodeLimit),
            MemoryLimit = (long)(Value(parsed, memoryLimit, usual.MemoryLimit / BytesInMebibyte) * BytesInMebibyte),
            Method = parsed.GetValue(method) is { } word ? Words.Parse<Method>(word).GetValueOrDefault() : usual.Method,
            Trace = parsed.GetValue(trace),
        };
    }

    public static double Value(ParseResult parsed, Option<string> flag, double usual) =>
        parsed.GetValue(flag) is { } text ? Parse(text) : usual;

    private static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    public static Option<string> Number(
        string name, string placeholder, string description, int least = 0, bool whole = false) =>
        Flag(name, placeholder, description, text =>
            Parse(text) is var value && value >= least && (whole ? double.IsInteger(value) : double.IsFinite(value))
                ? null
                : $"a {(whole ? "whole " : "")}number of {least} or more");

    // Flags hold text because an option of a value type is compiled afresh at every start.
    private static Option<string> Flag(string name, string placeholder, string description, Func<string, string?> expectedInstead)
    {
        var flag = new Option<string>(name) { HelpName = placeholder, Description = description };
        flag.Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: var text }] && expectedInstead(text) is { } expected)
                given.AddError($"{name} takes {expected}, not '{text}'.");
        });
        return flag;
    }
}

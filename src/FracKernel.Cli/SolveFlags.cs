using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>The flags that every solving command takes.</summary>
internal sealed class SolveFlags
{
    private const double BytesInMebibyte = 1 << 20;
    private const double LongestSeconds = 1e11;

    private readonly Option<bool> json =
        new("--json") { Description = "Print each result as one line of JSON, and nothing else." };
    private readonly Option<bool> trace = new("--trace") { Description = "Also print each iteration of a parametric method." };
    private readonly Option<double?> gap =
        Number("--gap", "G", "Stop once the optimum is proved to this relative gap. [default: 1e-6]");
    private readonly Option<double?> timeLimit =
        Number("--time-limit", "S", "Stop a solve after S seconds, with its best point and bound.");
    private readonly Option<double?> nodeLimit = Number("--node-limit", "N", "Stop a solve after N nodes.", whole: true);
    private readonly Option<double?> memoryLimit =
        Number("--memory-limit", "MIB", "Stop a solve whose search holds more than this. [default: 1024]");
    private readonly Option<double?> threads =
        Number("--threads", "K", "Use up to K threads. [default: all cores]", least: 1, whole: true);
    private readonly Option<Method> method = new("--method")
    {
        HelpName = "M",
        Description = $"The algorithm: {string.Join(", ", Words.All<Method>())}. [default: auto]",
        CustomParser = argument => Words.Parse<Method>(argument.Tokens[0].Value)
            ?? Reject<Method>(argument, "--method", $"one of {string.Join(", ", Words.All<Method>())}"),
    };

    public SolveFlags(Command command)
    {
        foreach (Option option in (Option[])[json, gap, timeLimit, nodeLimit, memoryLimit, threads, method, trace])
            command.Add(option);
    }

    public bool Json(ParseResult parsed) => parsed.GetValue(json);

    public int Threads(ParseResult parsed) => (int)Math.Min(parsed.GetValue(threads) ?? Environment.ProcessorCount, 1024);

    public SolverOptions Options(ParseResult parsed) => new()
    {
        Gap = parsed.GetValue(gap) ?? SolverOptions.Default.Gap,
        TimeLimit = parsed.GetValue(timeLimit) is { } seconds and < LongestSeconds ? TimeSpan.FromSeconds(seconds) : null,
        NodeLimit = (long?)parsed.GetValue(nodeLimit) ?? SolverOptions.Default.NodeLimit,
        MemoryLimit = (long?)(parsed.GetValue(memoryLimit) * BytesInMebibyte) ?? SolverOptions.Default.MemoryLimit,
        Method = parsed.GetValue(method),
        Trace = parsed.GetValue(trace),
    };

    private static Option<double?> Number(
        string name, string placeholder, string description, int least = 0, bool whole = false) => new(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = argument =>
                double.TryParse(argument.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && value >= least && (whole ? double.IsInteger(value) : double.IsFinite(value))
                    ? value
                    : Reject<double>(argument, name, $"a {(whole ? "whole " : "")}number of {least} or more"),
        };

    private static T Reject<T>(ArgumentResult argument, string name, string expected)
        where T : struct
    {
        argument.AddError($"{name} takes {expected}, not '{argument.Tokens[0].Value}'.");
        return default;
    }
}

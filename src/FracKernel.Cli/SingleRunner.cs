using System.CommandLine;
using FracKernel.Cli.Progress;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>Runs a command that solves once: shows its progress, prints its result, and writes the files asked for.</summary>
/// <param name="command">Gets the flags.</param>
/// <param name="terminal">Where results go.</param>
/// <param name="plot">What <c>--plot</c> draws; null if the command has no plot.</param>
internal sealed class SingleRunner(Command command, Terminal terminal, string? plot = null)
{
    private readonly SolveFlags flags = new(command);
    private readonly Option<string?> output =
        OutputPath.Flag(command, "Also write the result to FILE: as CSV if it ends in .csv, else as JSON.");
    private readonly PlotFlag? plotFlag = plot is null ? null : new(command, plot);

    /// <summary>The command's own JSON keys that get a CSV column each.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The exit code of a status, where it is not that of a batch.</summary>
    public Func<Status, int>? ExitCodeOf { get; init; }

    /// <summary>Files that are read besides the source, and so must not be written.</summary>
    public Func<ParseResult, string[]>? OtherInputs { get; init; }

    public bool IsPlotted(ParseResult parsed) => plotFlag?.IsGiven(parsed) == true;

    public int Run(ParseResult parsed, string source, Func<SolverOptions, Answer> solve) =>
        Run(parsed, source, options => [solve(options)], result => ResultReport.Format(result));

    /// <summary>For several results that are found together. Each takes a line, and the first plot is drawn.</summary>
    public int RunAll(ParseResult parsed, string source, Func<SolverOptions, IReadOnlyList<Answer>> solve) =>
        Run(parsed, source, solve, ResultReport.FormatLine);

    private int Run(
        ParseResult parsed, string source, Func<SolverOptions, IReadOnlyList<Answer>> solve, Func<Result, string> describe)
    {
        string[] inputs = [source, .. OtherInputs?.Invoke(parsed) ?? []];
        string? outputPath = OutputPath.ForResults(parsed.GetValue(output), inputs);
        string? plotPath = plotFlag?.Path(parsed, inputs);
        IReadOnlyList<Answer> answers = Watch(solve, flags.Options(parsed) with { Threads = flags.Threads(parsed) });

        // The screen comes first, so that a file that cannot be written loses nothing.
        terminal.BeginWork();
        int code = ExitCode.Done;
        foreach (Answer answer in answers)
        {
            terminal.Output.WriteLine(flags.Json(parsed) ? answer.Json() : answer.Text?.Invoke() ?? describe(answer.Result));
            code = ExitCodeOf?.Invoke(answer.Result.Status) ?? ExitCode.After(code, answer.Result.Status);
        }

        terminal.Output.Flush();
        if (outputPath is not null)
            Save(outputPath, answers);
        if (plotPath is not null)
            Draw(plotPath, answers);
        return code;
    }

    private IReadOnlyList<Answer> Watch(Func<SolverOptions, IReadOnlyList<Answer>> solve, SolverOptions options)
    {
        if (terminal.Error is not StatusLine line)
            return solve(options);
        var meter = new SolveMeter();
        using (line.Show(_ => meter.Describe()))
            return solve(options with { Progress = meter });
    }

    private void Save(string path, IReadOnlyList<Answer> answers)
    {
        IEnumerable<string> lines = answers.Select(answer => answer.Json());
        if (OutputPath.IsCsv(path))
        {
            Answer? widest = answers.MaxBy(answer => answer.Result.X.Length);
            IEnumerable<string> coordinates =
                widest?.Coordinates?.Invoke() ?? Enumerable.Range(1, widest?.Result.X.Length ?? 0).Select(j => $"x{j}");
            var table = new ResultCsv([.. coordinates], Columns);
            lines = lines.Select((line, k) => $"{k + 1},{table.Format(line)}")
                .Prepend($"{ResultCsv.ByteOrderMark}item,{table.Header}");
        }

        OutputPath.Write(path, string.Concat(lines.Select(line => line + "\n")));
    }

    private void Draw(string path, IReadOnlyList<Answer> answers)
    {
        if (answers.FirstOrDefault(answer => answer.Plot is not null)?.Plot is { } draw)
            OutputPath.Write(path, draw());
        else
            terminal.Error.WriteLine($"frackernel: this result has nothing to plot, so {path} was not written");
    }
}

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

    public int Run(ParseResult parsed, string source, Func<SolverOptions, Answer> solve)
    {
        string[] inputs = [source, .. OtherInputs?.Invoke(parsed) ?? []];
        string? outputPath = OutputPath.ForResults(parsed.GetValue(output), inputs);
        string? plotPath = plotFlag?.Path(parsed, inputs);
        Answer answer = Watch(solve, flags.Options(parsed) with { Threads = flags.Threads(parsed) });

        // The screen comes first, so that a file that cannot be written loses nothing.
        terminal.BeginWork();
        string shown = flags.Json(parsed) ? answer.Json() : answer.Text?.Invoke() ?? ResultReport.Format(answer.Result);
        terminal.Output.WriteLine(shown);
        terminal.Output.Flush();
        if (outputPath is not null)
            OutputPath.Write(outputPath, (OutputPath.IsCsv(outputPath) ? Csv(answer) : answer.Json()) + "\n");
        if (plotPath is not null)
            Draw(plotPath, answer);
        return ExitCodeOf?.Invoke(answer.Result.Status) ?? ExitCode.After(ExitCode.Done, answer.Result.Status);
    }

    private Answer Watch(Func<SolverOptions, Answer> solve, SolverOptions options)
    {
        if (terminal.Error is not StatusLine line)
            return solve(options);
        var meter = new SolveMeter();
        using (line.Show(_ => meter.Describe()))
            return solve(options with { Progress = meter });
    }

    private string Csv(Answer answer)
    {
        IEnumerable<string> coordinates =
            answer.Coordinates?.Invoke() ?? Enumerable.Range(1, answer.Result.X.Length).Select(j => $"x{j}");
        var table = new ResultCsv([.. coordinates], Columns);
        return $"{ResultCsv.ByteOrderMark}item,{table.Header}\n1,{table.Format(answer.Json())}";
    }

    private void Draw(string path, Answer answer)
    {
        if (answer.Plot is { } draw)
            OutputPath.Write(path, draw());
        else
            terminal.Error.WriteLine($"frackernel: this result has nothing to plot, so {path} was not written");
    }
}

using System.CommandLine;
using FracKernel.Cli.Batches;
using FracKernel.Cli.Progress;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary><c>frackernel merge</c>: the outputs of a batch's shards in, one output in input order out.</summary>
internal static class MergeCommand
{
    private const string Description = """
        Merge the results of shards into input order, and name the items that are missing.

          frackernel batch in.jsonl --shard 1/2 --output part1.jsonl
          frackernel batch in.jsonl --shard 2/2 --output part2.jsonl
          frackernel merge part1.jsonl part2.jsonl --output all.jsonl

        Exit code: 2 if the files are damaged or do not belong together; 3 if items are missing,
        in which case the others are still written; else that of the whole batch in one run.
        """;

    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE") { Description = "The shards' results.", Arity = ArgumentArity.OneOrMore };
        var json = new Option<bool>("--json") { Description = "Print nothing but JSON." };
        var command = new Command("merge", Description) { files, json };
        Option<string?> output =
            OutputPath.Flag(command, "Write to FILE, not to standard output: as CSV if it ends in .csv, else as JSON.");
        command.SetAction(parsed =>
        {
            string[] paths = [.. parsed.GetRequiredValue(files).SelectMany(Expand).Distinct()];
            return Run(terminal, paths, OutputPath.ForResults(parsed.GetValue(output), paths), parsed.GetValue(json));
        });
        return command;
    }

    private static int Run(Terminal terminal, string[] paths, string? output, bool isJson)
    {
        using var merger = new Merger(paths, terminal.Open);
        if (merger.Header is not null && (output is null ? isJson : !OutputPath.IsCsv(output)))
            throw new InputException("these results are CSV, and can be merged only into CSV");

        terminal.BeginWork();
        var tally = new Tally();
        using IDisposable? progress = (terminal.Error as StatusLine)?.Show(_ => $"{tally.Count:N0} merged");
        if (output is null)
            Write(merger, terminal.Output, isCsv: merger.Header is not null, tally, terminal.Interruption);
        else
            ResultFile.Replace(output, file => Write(merger, file, OutputPath.IsCsv(output), tally, terminal.Interruption));

        if (output is not null && !isJson)
            terminal.Output.WriteLine($"{output}: {tally}");
        terminal.Output.Flush();
        foreach (string remark in merger.Coverage.Remarks())
            terminal.Error.WriteLine($"frackernel: {remark}");
        return merger.Coverage.IsComplete ? tally.ExitCode : ExitCode.Missing;
    }

    // The merged lines are those that a run without shards would have written.
    private static void Write(Merger merger, TextWriter output, bool isCsv, Tally tally, CancellationToken interruption)
    {
        ResultCsv? table = isCsv && merger.Header is null ? new([], []) : null;
        var layout = new Layout(isJson: true, merger.Run, shard: null, table);
        string run = $"{merger.Run}";
        if ((merger.Header ?? layout.Header) is { } header)
            output.WriteLine(ResultCsv.ByteOrderMark + header);
        foreach (StoredResult result in merger.Results())
        {
            if (interruption.IsCancellationRequested)
                throw new IOException("the merge was interrupted");
            long? total = result.Item == result.Total ? result.Total : null;
            output.WriteLine(merger.Header is null
                ? layout.Stamp(result.Body, result.Item, total)
                : StoredResult.AsCsv(result.Body, result.Item, total, "", run));
            tally.Add(result.Status);
        }
    }

    // Windows's shells leave wildcards to the program.
    private static string[] Expand(string pattern)
    {
        string folder = Path.GetDirectoryName(pattern) is { Length: > 0 } given ? given : ".";
        return !File.Exists(pattern) && pattern.AsSpan().ContainsAny('*', '?') && Directory.Exists(folder)
            && Directory.GetFiles(folder, Path.GetFileName(pattern)) is { Length: > 0 } matches
                ? [.. matches.Order(StringComparer.Ordinal)]
                : [pattern];
    }
}

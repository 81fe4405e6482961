using FracKernel.Formats;

namespace FracKernel.Cli.Batches;

/// <summary>How a batch's results become lines. With a run they are stamped, so that they can be resumed and merged.</summary>
internal sealed class Layout(bool isJson, RunId? run, Shard? shard, ResultCsv? table)
{
    private readonly string runText = $"{run}", shardText = $"{shard}";

    public RunId? Run => run;

    public Shard Shard => shard ?? Shard.Whole;

    /// <summary>The first line of a CSV file; null for JSON.</summary>
    public string? Header { get; } = table is null ? null : StoredResult.HeaderStart + table.Header + StoredResult.HeaderEnd;

    public string Format(Answer answer, long item, long? total) =>
        run is not null ? Stamp(answer.Json(), item, total)
        : isJson ? answer.Json()
        : answer.Text?.Invoke() ?? ResultReport.FormatLine(answer.Result);

    public string Stamp(string json, long item, long? total) => table is null
        ? StoredResult.AsJson(json, item, total, shardText, runText)
        : StoredResult.AsCsv(table.Format(json), item, total, shardText, runText);
}

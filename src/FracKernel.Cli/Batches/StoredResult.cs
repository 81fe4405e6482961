using System.Globalization;
using System.Text;
using System.Text.Json;
using FracKernel.Formats;

namespace FracKernel.Cli.Batches;

/// <summary>One line of a file of results: a result and the stamp that says whose it is. docs/batches.md defines it.</summary>
/// <param name="Item">The item's place in the input, from 1.</param>
/// <param name="Total">How many items the input has; only a shard's last result knows.</param>
/// <param name="Shard">The shard that solved it, if any.</param>
/// <param name="Run">The input and settings.</param>
/// <param name="Status">The result's status.</param>
/// <param name="Body">The line without its stamp.</param>
internal sealed record StoredResult(long Item, long? Total, Shard? Shard, RunId Run, Status Status, string Body)
{
    public const string JsonStart = "{\"item\":", HeaderStart = "item,", HeaderEnd = ",shard,items,run";

    // The stamp leads in JSON, so that even a torn first line can be recognised.
    public static string AsJson(string body, long item, long? total, string shard, string run) =>
        $"{JsonStart}{item},\"run\":\"{run}\",{(shard is "" ? "" : $"\"shard\":\"{shard}\",")}"
        + $"{(total is null ? "" : $"\"items\":{total},")}{body.AsSpan(1)}";

    // The run ends a row, so that a torn row cannot pass for a whole one. A spreadsheet would take 1/4 for a date.
    public static string AsCsv(string body, long item, long? total, string shard, string run) =>
        $"{item},{body},{shard.Replace("/", " of ", StringComparison.Ordinal)},{total},{run}";

    public static bool IsHeader(string line) =>
        line.StartsWith(HeaderStart, StringComparison.Ordinal) && line.EndsWith(HeaderEnd, StringComparison.Ordinal);

    /// <summary>Null unless the line is one whole stamped result.</summary>
    public static StoredResult? TryParse(string line, bool isCsv)
    {
        try
        {
            return isCsv ? ParseCsv(line) : ParseJson(Encoding.UTF8.GetBytes(line));
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException or OverflowException)
        {
            return null;
        }
    }

    private static StoredResult? ParseJson(ReadOnlySpan<byte> line)
    {
        RequireSoundEscapes(line);
        var json = new Utf8JsonReader(line);
        (long item, long? total, string? shard, string? run, string? status, int body) = (0, null, null, null, null, 0);
        for (json.Read(); json.Read() && json.TokenType == JsonTokenType.PropertyName; json.Skip())
        {
            int start = (int)json.TokenStartIndex;
            if (body == 0 && IsKey(ref json, "item"u8))
                item = json.GetInt64();
            else if (body == 0 && IsKey(ref json, "run"u8))
                run = json.GetString();
            else if (body == 0 && IsKey(ref json, "shard"u8))
                shard = json.GetString();
            else if (body == 0 && IsKey(ref json, "items"u8))
                total = json.GetInt64();
            else if (body == 0)
                body = start;
            if (json.TokenType == JsonTokenType.PropertyName && IsKey(ref json, "status"u8))
                status = json.GetString();
        }

        return json.Read() ? null : Create(item, total, shard, run, status, "{" + Encoding.UTF8.GetString(line[body..]));
    }

    // Half of a surrogate pair is valid JSON, but throws once it is read as text.
    private static void RequireSoundEscapes(ReadOnlySpan<byte> line)
    {
        if (!line.Contains((byte)'\\'))
            return;
        for (var json = new Utf8JsonReader(line); json.Read();)
            _ = json.ValueIsEscaped ? json.GetString() : null;
    }

    // Moves on to the value if so.
    private static bool IsKey(ref Utf8JsonReader json, ReadOnlySpan<byte> key) => json.ValueTextEquals(key) && json.Read();

    private static StoredResult? ParseCsv(string line)
    {
        if (Cells(line) is not [var item, _, var status, .., var shard, var total, var run])
            return null;
        return Create(
            long.Parse(line[item], CultureInfo.InvariantCulture),
            line[total] is "" ? null : long.Parse(line[total], CultureInfo.InvariantCulture),
            line[shard].Replace(" of ", "/", StringComparison.Ordinal), line[run], line[status].Trim('"'),
            line[(item.End.Value + 1)..(shard.Start.Value - 1)]);
    }

    private static List<Range> Cells(string line)
    {
        List<Range> cells = [];
        (int start, bool isQuoted) = (0, false);
        for (int i = 0; i <= line.Length; i++)
        {
            isQuoted ^= i < line.Length && line[i] == '"';
            if (!isQuoted && (i == line.Length || line[i] == ','))
            {
                cells.Add(start..i);
                start = i + 1;
            }
        }

        return isQuoted ? [] : cells;
    }

    private static StoredResult? Create(long item, long? total, string? shard, string? run, string? status, string body) =>
        item is >= 1 and <= Limits.Items && !(total < item || total > Limits.Items)
        && (shard is null or "" || Shard.TryParse(shard) is not null)
        && RunId.TryParse(run ?? "") is { } id && Words.Parse<Status>(status ?? "") is { } known
            ? new(item, total, Shard.TryParse(shard ?? ""), id, known, body)
            : null;
}

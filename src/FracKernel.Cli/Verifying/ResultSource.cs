using System.Text;
using FracKernel.Cli.Batches;
using FracKernel.Formats;

namespace FracKernel.Cli.Verifying;

/// <summary>A file that holds one result, laid out in any way, or those of a batch, one a line.</summary>
internal sealed class ResultSource : IDisposable
{
    private readonly IEnumerator<(long Number, byte[] Text)> lines;
    private readonly List<(long Number, byte[] Text)> head = [];
    private readonly string path;

    public ResultSource(Stream stream, string path)
    {
        (lines, this.path) = (Utf8Input.ReadLines(stream).GetEnumerator(), path);
        while (head.Count < 2 && lines.MoveNext())
            head.Add(lines.Current);
        if (head is [var top, ..] && top.Text.AsSpan().StartsWith("item,"u8))
            throw new InputException($"{path} is CSV; verify takes results as JSON");
        IsBatch = head is [var first, ..]
            && (StampOf(first.Text) is not null || (head.Count > 1 && head.All(line => IsObject(line.Text))));
    }

    public bool IsBatch { get; }

    public Result Single()
    {
        var text = new MemoryStream();
        long reached = 1;
        foreach ((long number, byte[] line) in Lines())
        {
            for (; reached < number; reached++)
                text.WriteByte((byte)'\n');
            text.Write(line);
        }

        return Parse(text.ToArray(), 1);
    }

    /// <summary>Each problem with its result, by its stamp or else in turn. A shard answers only for its own problems.</summary>
    public IEnumerable<(long Item, Func<Problem> Read, Result? Result)> Pair(IEnumerable<(long Number, byte[] Text)> problems)
    {
        Shard shard = StampOf(head[0].Text)?.Shard ?? Shard.Whole;
        using IEnumerator<(long Number, byte[] Text)> results = Lines().GetEnumerator();
        bool hasMore = results.MoveNext();
        foreach (((long line, byte[] text), long item, _) in shard.Select(problems, done: 0, marksLast: false))
        {
            long? stamped = hasMore ? StampOf(results.Current.Text)?.Item : null;
            if (stamped < item)
                break;
            bool isNext = hasMore && (stamped ?? item) == item;
            Result? result = isNext ? Parse(results.Current.Text, results.Current.Number) : null;
            yield return (item, () => ProblemJson.Parse(text, line), result);
            hasMore = isNext ? results.MoveNext() : hasMore;
        }

        if (hasMore)
            throw new InputException($"{path}, line {results.Current.Number}: this result has no problem, or is out of order");
    }

    public void Dispose() => lines.Dispose();

    private static StoredResult? StampOf(byte[] line) => StoredResult.TryParse(Encoding.UTF8.GetString(line), isCsv: false);

    private static bool IsObject(ReadOnlySpan<byte> line) => line.TrimStart(" \t"u8) is [(byte)'{', _, ..];

    private IEnumerable<(long Number, byte[] Text)> Lines()
    {
        foreach ((long, byte[]) line in head)
            yield return line;
        while (lines.MoveNext())
            yield return lines.Current;
    }

    private Result Parse(byte[] text, long firstLine)
    {
        try
        {
            return ResultJson.Parse(text, firstLine);
        }
        catch (ProblemFormatException error)
        {
            throw new InputException($"{path}: {error.Message}");
        }
    }
}

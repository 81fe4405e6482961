using System.Text;
using FracKernel.Formats;

namespace FracKernel.Cli.Batches;

/// <summary>Merges files of stamped results, each in input order, holding one line of each.</summary>
internal sealed class Merger : IDisposable
{
    private readonly List<Stream> streams = [];
    private readonly PriorityQueue<Source, (long Item, bool IsLimit, int Place)> heads = new();
    private readonly string? firstPath;

    /// <exception cref="InputException">A file cannot be read, or the files do not belong together.</exception>
    public Merger(IEnumerable<string> paths, Func<string, Stream> open)
    {
        try
        {
            foreach (string path in paths)
            {
                streams.Add(open(path));
                IEnumerable<string> lines = Utf8Input.ReadLines(streams[^1]).Select(line => Encoding.UTF8.GetString(line.Text));
                var file = new StoredResults(path, lines);
                var source = new Source(path, streams.Count, file, file.Read().GetEnumerator());
                if (!MoveNext(source))
                    continue;
                if (Run is null)
                    (Run, Header, firstPath) = (source.Results.Current.Run, file.Header, path);
                if (file.Header != Header)
                    throw new InputException($"{path} and {firstPath} differ in format or columns");
                Admit(source, after: 0);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The run that all the results belong to; null if there are none.</summary>
    public RunId? Run { get; }

    /// <summary>The first line of CSV files; null for JSON.</summary>
    public string? Header { get; }

    /// <summary>What <see cref="Results"/> has met so far.</summary>
    public Coverage Coverage { get; } = new();

    /// <summary>One result for each item that has any. Of several, the first that did not hit a limit is kept.</summary>
    public IEnumerable<StoredResult> Results()
    {
        while (heads.TryDequeue(out Source? source, out _))
        {
            StoredResult result = source.Results.Current;
            if (MoveNext(source))
                Admit(source, after: result.Item);
            if (Coverage.Add(result.Item))
                yield return result with { Total = Coverage.Total };
        }
    }

    public void Dispose() => streams.ForEach(stream => stream.Dispose());

    private bool MoveNext(Source source)
    {
        bool hasMore = source.Results.MoveNext();
        if (!hasMore && source.File.IsTorn)
            Coverage.TornFiles.Add(source.Path);
        return hasMore;
    }

    private void Admit(Source source, long after)
    {
        StoredResult result = source.Results.Current;
        if (Run!.Contrast(result.Run) is { } contrast)
            throw new InputException($"{source.Path} does not go with {firstPath}: item {result.Item} belongs to {contrast}");
        if (result.Item <= after)
            throw new InputException($"{source.Path} is out of order: item {result.Item} follows item {after}");
        if (result.Total is { } total && total != (Coverage.Total ??= total))
            throw new InputException($"{source.Path} is from an input of {total} items, but the others from {Coverage.Total}");
        Coverage.Meet(result.Shard);
        heads.Enqueue(source, (result.Item, result.Status == Status.Limit, source.Place));
    }

    private sealed record Source(string Path, int Place, StoredResults File, IEnumerator<StoredResult> Results);
}

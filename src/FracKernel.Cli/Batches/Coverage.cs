namespace FracKernel.Cli.Batches;

/// <summary>Follows the items of a merge, in order, to say which are missing and which shards should have had them.</summary>
internal sealed class Coverage
{
    private const int MostNamed = 10, MostShardsNamed = 1000;

    private readonly List<(long First, long Last)> firstGaps = [];
    private readonly Dictionary<long, long> presentByShard = [];
    private long last, present, repeats, gaps;
    private int? shards;
    private bool isMixed;

    /// <summary>How many items the input has, once the last result of a shard has told.</summary>
    public long? Total { get; set; }

    public List<string> TornFiles { get; } = [];

    public bool IsComplete => present == Total;

    public void Meet(Shard? shard) => isMixed |= shard is not null && shard.Count != (shards ??= shard.Count);

    /// <summary>False if the item is a repeat.</summary>
    public bool Add(long item)
    {
        if (item == last)
        {
            repeats++;
            return false;
        }

        if (item > last + 1 && gaps++ < MostNamed)
            firstGaps.Add((last + 1, item - 1));
        long shard = (item - 1) % (shards ?? 1) + 1;
        presentByShard[shard] = presentByShard.GetValueOrDefault(shard) + 1;
        (last, present) = (item, present + 1);
        return true;
    }

    public IEnumerable<string> Remarks()
    {
        foreach (string path in TornFiles)
            yield return $"the last line of {path} is torn, and was left out";
        if (repeats > 0)
            yield return $"left out {repeats:N0} repeated {(repeats == 1 ? "result" : "results")}";

        long end = Math.Max(last, Total ?? 0), missing = end - present;
        if (missing > 0)
            yield return $"missing {missing:N0} of {(Total is null ? "the first " : "")}{end:N0} items: {Items(end)}";
        if (Total is null)
            yield return $"no shard has finished, so {(last == 0 ? "all items" : $"any items after {last}")} are missing";
        else if (missing > 0 && shards is { } count && !isMixed)
            yield return $"shards to run again, with --resume: {UnfinishedShards(count, end)}";
    }

    private string Items(long end)
    {
        List<(long First, long Last)> named = [.. firstGaps];
        if (end > last && gaps <= MostNamed)
            named.Add((last + 1, end));
        return string.Join(", ", named.Select(gap => gap.First == gap.Last ? $"{gap.First}" : $"{gap.First}-{gap.Last}"))
            + (gaps > MostNamed ? ", ..." : "");
    }

    private string UnfinishedShards(int count, long total)
    {
        string[] named = [.. (
            from index in Enumerable.Range(1, (int)Math.Min(count, total))
            let shard = new Shard(index, count)
            let done = presentByShard.GetValueOrDefault(index)
            where done < shard.ShareOf(total)
            select $"{shard} (has {done:N0} of {shard.ShareOf(total):N0})").Take(MostShardsNamed + 1)];
        return string.Join(", ", named.Take(MostShardsNamed)) + (named.Length > MostShardsNamed ? ", ..." : "");
    }
}

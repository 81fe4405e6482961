using System.Globalization;
using System.Runtime.ExceptionServices;

namespace FracKernel.Cli.Batches;

/// <summary>An item with its place in the input, from 1. A shard's last one also knows how many the input has.</summary>
internal readonly record struct Numbered<TItem>(TItem Value, long Number, long? Total = null);

/// <summary>Items Index, Index + Count, ... of an input. Taking turns spreads a run of hard items over all shards.</summary>
internal sealed record Shard(int Index, int Count)
{
    public static Shard Whole { get; } = new(1, 1);

    public static Shard Parse(string text) => TryParse(text)
        ?? throw new InputException($"--shard takes auto, or I/N with I from 1 to N, such as 1/4; not '{text}'");

    public static Shard? TryParse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count) && index >= 1 && index <= count
            ? new(index, count)
            : null;

    /// <summary>The number of the item that follows <paramref name="done"/> of this shard's.</summary>
    public long ItemAfter(long done) => Index + done * Count;

    public long ShareOf(long total) => (total + Count - Index) / Count;

    /// <summary>This shard's items, less the first <paramref name="done"/>. Marking the last one means reading ahead.</summary>
    public IEnumerable<Numbered<TItem>> Select<TItem>(IEnumerable<TItem> items, long done, bool marksLast)
    {
        using IEnumerator<TItem> source = items.GetEnumerator();
        ExceptionDispatchInfo? failure = null;
        long read = 0;
        bool Reach(long number)
        {
            try
            {
                while (read < number && source.MoveNext())
                    read++;
            }
            catch (Exception error)
            {
                // The item before the fault still gets its result.
                failure = ExceptionDispatchInfo.Capture(error);
            }

            return read == number;
        }

        for (long number = ItemAfter(done); failure is null && Reach(number); number += Count)
        {
            var item = new Numbered<TItem>(source.Current, number);
            bool isLast = marksLast && !Reach(number + Count) && failure is null;
            yield return isLast ? item with { Total = read } : item;
        }

        failure?.Throw();
    }

    public override string ToString() => $"{Index}/{Count}";
}

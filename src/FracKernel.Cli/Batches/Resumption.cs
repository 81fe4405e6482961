using System.Text;

namespace FracKernel.Cli.Batches;

/// <summary>Decides how many bytes of an existing output a run keeps. Nothing here changes the file.</summary>
internal static class Resumption
{
    private const int ChunkBytes = 1 << 16, StartBytes = 256;

    /// <summary>For a resumed run: every whole line, each of which must be this run's next result.</summary>
    public static long Keep(string path, FileStream file, Layout layout, Tally tally)
    {
        long end = EndOfLastLine(file);
        if (!StoredResults.CouldBegin(Start(file).TrimStart('\uFEFF')))
            throw StoredResults.NotStamped(path);

        var stored = new StoredResults(path, WholeLines(file, hasTornEnd: end < file.Length));
        foreach (StoredResult result in stored.Read())
        {
            long expected = layout.Shard.ItemAfter(tally.Count);
            if (layout.Run!.Contrast(result.Run) is { } contrast)
                throw Refusal(path, $"its results belong to {contrast}");
            if (result.Shard is { } shard ? shard != layout.Shard : layout.Shard != Shard.Whole)
                throw Refusal(path, $"its results belong to {(result.Shard is null ? "no shard" : $"--shard {result.Shard}")}");
            if (result.Item != expected)
                throw Refusal(path, $"it has item {result.Item} where item {expected} should be");
            tally.Add(result.Status);
        }

        return stored.IsTorn ? throw Refusal(path, "its last line is damaged")
            : tally.Count == 0 ? 0
            : stored.Header != layout.Header ? throw Refusal(path, "its columns are not those that this run would write")
            : end;
    }

    /// <summary>For a fresh run: none, unless they are this very run's unfinished work, and --resume was forgotten.</summary>
    public static long Replace(string path, FileStream file, Layout layout)
    {
        long end = EndOfLastLine(file), start = EndOfLastLine(file, end - 1);
        string lastLine = end - start > int.MaxValue / 4 ? "" : Text(file, start, (int)(end - start)).TrimEnd();
        return StoredResult.TryParse(lastLine, isCsv: layout.Header is not null) is { Total: null, Run.IsOfPipe: false } last
            && last.Run == layout.Run
                ? throw new InputException($"{path} holds part of this run: add --resume to carry on, or delete it first")
                : 0;
    }

    /// <summary>The position after the last line feed, or the last one before a position; 0 if there is none.</summary>
    public static long EndOfLastLine(FileStream file, long? before = null)
    {
        byte[] chunk = new byte[ChunkBytes];
        for (long end = before ?? file.Length; end > 0; end -= ChunkBytes)
        {
            long start = Math.Max(0, end - ChunkBytes);
            int count = RandomAccess.Read(file.SafeFileHandle, chunk.AsSpan(0, (int)(end - start)), start);
            if (chunk.AsSpan(0, count).LastIndexOf((byte)'\n') is >= 0 and var last)
                return start + last + 1;
        }

        return 0;
    }

    private static IEnumerable<string> WholeLines(FileStream file, bool hasTornEnd)
    {
        file.Position = 0;
        using var reader = new StreamReader(file, Encoding.UTF8, false, ChunkBytes, leaveOpen: true);
        while (reader.ReadLine() is { } line && !(hasTornEnd && reader.Peek() < 0))
            yield return line;
    }

    // A kill can tear even the byte-order mark.
    private static string Start(FileStream file) => Text(file, 0, StartBytes) is var start and not "\uFFFD" ? start : "";

    private static string Text(FileStream file, long position, int length)
    {
        byte[] bytes = new byte[length];
        return Encoding.UTF8.GetString(bytes, 0, RandomAccess.Read(file.SafeFileHandle, bytes, position));
    }

    private static InputException Refusal(string path, string cause) =>
        new($"cannot resume {path}: {cause}. It is unchanged; name another --output, or delete it");
}

using FracKernel.Formats;

namespace FracKernel.Cli.Batches;

/// <summary>Counts results by status.</summary>
internal sealed class Tally
{
    private readonly long[] counts = new long[Words.All<Status>().Count];

    public long Count { get; private set; }

    public int ExitCode { get; private set; }

    public void Add(Status status)
    {
        counts[(int)status]++;
        (Count, ExitCode) = (Count + 1, Cli.ExitCode.After(ExitCode, status));
    }

    /// <summary>Such as "1,000 results (998 optimal, 2 invalid)".</summary>
    public override string ToString()
    {
        IEnumerable<string> parts = counts.Zip(Words.All<Status>())
            .Where(part => part.First > 0).OrderByDescending(part => part.First).Select(part => $"{part.First:N0} {part.Second}");
        return Count == 0 ? "0 results" : $"{Count:N0} {(Count == 1 ? "result" : "results")} ({string.Join(", ", parts)})";
    }
}

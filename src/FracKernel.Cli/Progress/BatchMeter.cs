namespace FracKernel.Cli.Progress;

/// <summary>The progress of a batch, in words: the items done and the time left.</summary>
/// <param name="finished">The items that this run has done.</param>
/// <param name="resumed">The items that earlier runs did.</param>
/// <param name="count">Counts all the items. It may read the whole input, so it runs aside, once progress shows.</param>
internal sealed class BatchMeter(Func<long> finished, long resumed, Func<long>? count)
{
    private const int BarWidth = 16;
    private const double LongestSeconds = 1e9;
    private Task<long>? total;

    public string Describe(TimeSpan elapsed)
    {
        total ??= count is null ? null : Task.Run(count);
        long fresh = finished(), done = resumed + fresh;
        double rate = fresh / elapsed.TotalSeconds;
        string speed = fresh == 0 ? "" : rate < 10 ? $"  {rate:g2}/s" : $"  {rate:N0}/s";
        if (total is not { IsCompletedSuccessfully: true, Result: > 0 and var all } || done > all)
            return $"{done:N0} done{speed}";

        string bar = new string('#', (int)(BarWidth * done / all)).PadRight(BarWidth, '.');
        TimeSpan left = TimeSpan.FromSeconds(fresh == 0 ? 0 : Math.Min(Math.Ceiling((all - done) / rate), LongestSeconds));
        return $"[{bar}]  {done:N0} of {all:N0}{(fresh == 0 ? "" : $"  {Clock.Format(left)} left")}{speed}";
    }
}

using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace FracKernel.Problems;

/// <summary>What a solve has spent, against the limits of its options. Once a limit is reached it stays reached.</summary>
internal sealed class Budget
{
    private const double SecondsBetweenReports = 0.1;

    // Work is counted in about nanoseconds.
    private const long WorkBetweenPolls = 1 << 22;

    // Dense storage up to this size is made whatever the memory limit, so that a small problem still gets its point.
    private const double FreeBytes = 1 << 24;

    private CancellationToken cancellation;
    private long started, nextReportNodes;
    private double nextReport;

    public SolverOptions Options { get; private set; } = SolverOptions.Default;

    public long Nodes { get; set; }

    /// <summary>Which limit was reached, in words; null while none is.</summary>
    public string? Reason { get; private set; }

    public double Seconds => (Stopwatch.GetTimestamp() - started) / (double)Stopwatch.Frequency;

    /// <summary>Whether the solve can become overdue at all.</summary>
    public bool IsWatched => cancellation.CanBeCanceled || Options.TimeLimit is not null;

    private bool IsOutOfTime => Options.TimeLimit is { } limit && Seconds >= limit.TotalSeconds;

    public void Start(SolverOptions options, CancellationToken cancellation)
    {
        (Options, this.cancellation, started) = (options, cancellation, Stopwatch.GetTimestamp());
        (Nodes, Reason, nextReport, nextReportNodes) = (0, null, SecondsBetweenReports, 0);
    }

    /// <summary>Whether a solve that holds <paramref name="bytes"/> must stop now.</summary>
    public bool IsSpent(long bytes = 0)
    {
        Reason ??= cancellation.IsCancellationRequested ? "the solve was cancelled"
            : Nodes >= Options.NodeLimit ? "the node limit was reached"
            : bytes > Options.MemoryLimit || bytes == long.MaxValue ? "the memory limit was reached"
            : IsOutOfTime ? "the time limit was reached"
            : null;
        return Reason is not null;
    }

    /// <summary>
    /// For each <paramref name="step"/> of a pass, from 0: whether the time is up or the solve cancelled. It looks once in a few
    /// milliseconds of the pass's own work, so a short pass never pays for it and is always finished.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOverdueAt(int step, long workOfStep) =>
        ((step + 1) * workOfStep & (WorkBetweenPolls - 1)) < workOfStep && IsOverdue();

    /// <summary>The same, for a pass that has nothing to show until it ends.</summary>
    /// <exception cref="OverdueException">It is overdue.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CheckAt(int step, long workOfStep)
    {
        if (IsOverdueAt(step, workOfStep))
            Stop();
    }

    /// <summary>Some items, with a <see cref="CheckAt"/> for each.</summary>
    public IEnumerable<T> Watch<T>(IEnumerable<T> items, long workOfItem) => !IsWatched ? items : items.Select((item, step) =>
    {
        CheckAt(step, workOfItem);
        return item;
    });

    /// <summary>Whether a sparse problem may be written out as so many numbers.</summary>
    public bool HasRoomFor(double numbers) => numbers * sizeof(double) <= FreeBytes
        || !IsSpent(numbers > Array.MaxLength ? long.MaxValue : (long)numbers * sizeof(double));

    /// <summary>Reports come by nodes as well as by time, so that a short solve has some too.</summary>
    public bool IsReportDue => Options.Progress is not null && (Nodes >= nextReportNodes || Seconds >= nextReport);

    /// <summary>Passes on the bounds, which are in the problem's own sense.</summary>
    public void Report(double objective, double bound)
    {
        if (Options.Progress is not { } progress)
            return;
        (nextReport, nextReportNodes) = (Seconds + SecondsBetweenReports, Nodes + 1 + Nodes / 16);
        progress.Report(new SolveProgress(Known(objective), Known(bound), Nodes, Seconds));
    }

    /// <summary>A number as results give it: NaN unless finite, and never negative zero.</summary>
    public static double Known(double value) => double.IsFinite(value) ? value + 0.0 : double.NaN;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool IsOverdue() => (cancellation.IsCancellationRequested || IsOutOfTime) && IsSpent();

    private void Stop() => throw new OverdueException(Reason!);
}

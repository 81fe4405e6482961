using System.Diagnostics;

namespace FracKernel.Problems;

/// <summary>What a solve has spent, against the limits of its options. Once a limit is reached it stays reached.</summary>
internal sealed class Budget
{
    private const double SecondsBetweenReports = 0.1;
    private CancellationToken cancellation;
    private long started, nextReportNodes;
    private double nextReport;

    public SolverOptions Options { get; private set; } = SolverOptions.Default;

    public long Nodes { get; set; }

    /// <summary>Which limit was reached, in words; null while none is.</summary>
    public string? Reason { get; private set; }

    public double Seconds => (Stopwatch.GetTimestamp() - started) / (double)Stopwatch.Frequency;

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
            : Options.TimeLimit is { } limit && Seconds >= limit.TotalSeconds ? "the time limit was reached"
            : null;
        return Reason is not null;
    }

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
}

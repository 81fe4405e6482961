using System.Diagnostics;
using static System.FormattableString;

namespace FracKernel.Applications;

/// <summary>What a search that calls the solver many times has spent, against the limits of its options.</summary>
/// <remarks>The library's own budget is internal, and this package must work with any later version of the library.</remarks>
internal sealed class Effort(SolverOptions? options, CancellationToken cancellation)
{
    private const double SecondsBetweenReports = 0.1;
    private readonly long started = Stopwatch.GetTimestamp();
    private double nextReport = SecondsBetweenReports;
    private string? reason;

    public SolverOptions Options { get; } = options ?? SolverOptions.Default;

    public CancellationToken Cancellation => cancellation;

    public long Nodes { get; set; }

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>What is wrong with the options, for a search by <paramref name="method"/>; null if nothing is.</summary>
    public string? Fault(Method method) =>
        !(Options.Gap >= 0 && double.IsFinite(Options.Gap)) ? Invariant($"the gap must be 0 or more, not {Options.Gap}")
        : Options.TimeLimit < TimeSpan.Zero || Options.NodeLimit < 0 || Options.MemoryLimit < 0 ? "a limit must not be negative"
        : Options.Method != Method.Auto && Options.Method != method ? $"the method {Options.Method} does not apply; use auto"
        : null;

    /// <summary>Whether a search that holds <paramref name="bytes"/> must stop. A limit that is reached stays reached.</summary>
    public bool IsSpent(long bytes = 0) => (reason ??=
        cancellation.IsCancellationRequested ? "the solve was cancelled"
        : Nodes >= Options.NodeLimit ? "the node limit was reached"
        : bytes > Options.MemoryLimit ? "the memory limit was reached"
        : Options.TimeLimit is { } limit && Elapsed >= limit ? "the time limit was reached"
        : null) is not null;

    /// <summary>The options for one call of the solver, with the time that is left.</summary>
    public SolverOptions ForPart(double gap, long nodes = long.MaxValue) => new()
    {
        Gap = gap,
        NodeLimit = nodes,
        TimeLimit = Options.TimeLimit - Elapsed is { } left ? TimeSpan.FromTicks(Math.Max(0, left.Ticks)) : null,
    };

    public void Report(double objective, double bound)
    {
        if (Options.Progress is null || Elapsed.TotalSeconds < nextReport)
            return;
        nextReport = Elapsed.TotalSeconds + SecondsBetweenReports;
        Options.Progress.Report(new SolveProgress(objective, bound, Nodes, Elapsed.TotalSeconds));
    }

    /// <summary>The result: optimal if the gap is closed, relative to the objective or to <paramref name="floor"/>.</summary>
    public Result Conclude(double objective, double bound, double floor, ReadOnlySpan<double> x)
    {
        double gap = objective == bound ? 0 : Math.Abs(objective - bound) / Math.Max(floor, Math.Abs(objective));
        nextReport = 0;
        Report(objective, bound);
        return new Result
        {
            Status = gap <= Options.Gap ? Status.Optimal : Status.Limit,
            Objective = objective,
            Bound = bound,
            Gap = gap,
            X = [.. x],
            Message = gap <= Options.Gap ? null : reason ?? "double precision ran out before the gap was closed",
            Nodes = Nodes,
            Seconds = Elapsed.TotalSeconds,
        };
    }
}

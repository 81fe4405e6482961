namespace FracKernel.Applications;

/// <summary>What one solve is asked for.</summary>
/// <param name="Cost">What is minimised.</param>
/// <param name="DepthFloor">The least depth; 0 for any positive one.</param>
/// <param name="Options">The caller's options.</param>
/// <param name="Started">The timestamp from which the time limit counts.</param>
/// <param name="Cancellation">Stops a search.</param>
internal readonly record struct Request(
    ReprojectionCost Cost, double DepthFloor, SolverOptions Options, long Started, CancellationToken Cancellation)
{
    /// <summary>Some options, with what is left of the time limit.</summary>
    public SolverOptions Remaining(SolverOptions options) => options.TimeLimit is { Ticks: > 0 } limit
        ? options with { TimeLimit = TimeSpan.FromTicks(Math.Max(0, (limit - System.Diagnostics.Stopwatch.GetElapsedTime(Started)).Ticks)) }
        : options;
}

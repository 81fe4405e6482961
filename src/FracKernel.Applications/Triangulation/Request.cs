using System.Diagnostics;

namespace FracKernel.Applications;

/// <summary>What one solve is asked for.</summary>
/// <param name="Cost">What is minimised.</param>
/// <param name="DepthFloor">The least depth; 0 for any positive one.</param>
/// <param name="Started">The timestamp from which the time limit counts.</param>
/// <param name="Cancellation">Stops a search.</param>
internal readonly record struct Request(ReprojectionCost Cost, double DepthFloor, long Started, CancellationToken Cancellation)
{
    /// <summary>
    /// The options for a search. Half of the gap is kept back for rounding its point to the world's coordinates.
    /// </summary>
    public static SolverOptions ForSearch(SolverOptions options, bool isOpen) =>
        options with { Gap = options.Gap / 2, PositiveDenominators = isOpen };

    /// <summary>Some options, with what is left of their time limit.</summary>
    public SolverOptions Remaining(SolverOptions options) =>
        options.TimeLimit is { Ticks: > 0 } limit && limit - Stopwatch.GetElapsedTime(Started) is var left
            ? options with { TimeLimit = left.Ticks > 0 ? left : TimeSpan.Zero }
            : options;
}

using System.Collections.Immutable;
using FracKernel.Parametric;

namespace FracKernel;

/// <summary>
/// min_x max_y term_y(x), with one linear ratio for each y of an interval, as in rational approximation. The bound is a proof.
/// The objective is the largest value that a scan of the interval finds, so the scan must be fine enough to see every peak.
/// </summary>
public sealed record SemiInfiniteProblem
{
    /// <summary>The variables, which must be continuous.</summary>
    public required ImmutableArray<Variable> Variables { get; init; }

    /// <summary>The linear rows. With the bounds, they must keep every denominator positive.</summary>
    public ImmutableArray<Constraint> Constraints { get; init; } = [];

    /// <summary>The term for a y, continuous in y: a ratio, or its absolute value with a positive weight.</summary>
    public required Func<double, Term> TermAt { get; init; }

    /// <summary>The least y.</summary>
    public required double From { get; init; }

    /// <summary>The greatest y.</summary>
    public required double To { get; init; }

    /// <summary>The evenly spaced values of y in a scan. Each peak among them is then refined.</summary>
    public int ScanPoints { get; init; } = 1001;

    /// <summary>Solves by the primal method, exchanging values of y in and out of a finite problem.</summary>
    public ParametricResult<ImmutableArray<double>> Minimize(
        SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        new Exchange(this, Dinkelbach.Begin(options, cancellationToken)).Run();
}

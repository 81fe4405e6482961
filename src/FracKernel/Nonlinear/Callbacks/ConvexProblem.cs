using System.Collections.Immutable;
using FracKernel.Nonlinear;

namespace FracKernel;

/// <summary>
/// A convex fractional program in the caller's own functions. It minimises the largest of some convex numerators, 0 or more, over
/// concave denominators; or maximises the least of some concave numerators, 0 or more at the optimum, over convex denominators.
/// Denominators are positive. Over an affine one, a numerator may have any sign.
/// </summary>
/// <remarks>
/// The bound is a proof as far as the functions are convex as said, and their answers right to a few roundings.
/// </remarks>
public sealed record ConvexProblem
{
    /// <summary>A name, which the result repeats.</summary>
    public string? Name { get; init; }

    /// <summary>Whether to minimise the largest ratio or to maximise the least.</summary>
    public Sense Sense { get; init; }

    /// <summary>Continuous variables, each bounded by its own bounds or by the rows.</summary>
    public required ImmutableArray<Variable> Variables { get; init; }

    /// <summary>The ratios. They are asked only at feasible points.</summary>
    public required ImmutableArray<(Oracle Numerator, Oracle Denominator)> Ratios { get; init; }

    /// <summary>Linear rows.</summary>
    public ImmutableArray<Constraint> Constraints { get; init; } = [];

    /// <summary>Convex functions that must be 0 or less.</summary>
    public ImmutableArray<Oracle> ConvexConstraints { get; init; } = [];

    /// <summary>
    /// Finds the optimum, calling the functions on this thread. Each point at which they are asked counts as a node. An exception
    /// that one of them throws is passed on.
    /// </summary>
    public Result Solve(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        CallbackSolver.Solve(this, Dinkelbach.Begin(options, cancellationToken));
}

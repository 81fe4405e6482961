using System.Collections.Immutable;

namespace FracKernel;

/// <summary>The answer to a general fractional program. The optimum lies between the objective and the bound.</summary>
/// <typeparam name="TSolution">What was searched for.</typeparam>
public sealed record ParametricResult<TSolution>
{
    /// <summary>How the search ended.</summary>
    public required Status Status { get; init; }

    /// <summary>The best solution found.</summary>
    public required TSolution Solution { get; init; }

    /// <summary>Its ratio; NaN if there is none.</summary>
    public double Objective { get; init; } = double.NaN;

    /// <summary>A value that no solution beats; NaN if none is known.</summary>
    public double Bound { get; init; } = double.NaN;

    /// <summary>Why the search ended, in words, unless it is optimal.</summary>
    public string? Message { get; init; }

    /// <summary>The iterations, if <see cref="SolverOptions.Trace"/> asked for them.</summary>
    public ImmutableArray<Iteration> Trace { get; init; } = [];
}

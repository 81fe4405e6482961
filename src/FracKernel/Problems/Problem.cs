using System.Collections.Immutable;

namespace FracKernel;

/// <summary>A fractional program as plain data: what a file holds, and what a model builds.</summary>
public sealed record Problem
{
    /// <summary>A name, which the result repeats.</summary>
    public string? Name { get; init; }

    /// <summary>Whether to minimise or maximise.</summary>
    public Sense Sense { get; init; }

    /// <summary>How the terms combine.</summary>
    public Aggregate Aggregate { get; init; }

    /// <summary>The variables, with their bounds.</summary>
    public required ImmutableArray<Variable> Variables { get; init; }

    /// <summary>The terms of the objective.</summary>
    public required ImmutableArray<Term> Ratios { get; init; }

    /// <summary>The rows that, with the bounds, make the region.</summary>
    public ImmutableArray<Constraint> Constraints { get; init; } = [];
}

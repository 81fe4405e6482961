using System.Collections.Immutable;

namespace FracKernel;

/// <summary>
/// The answer to a <see cref="Problem"/>. The true optimum lies between <see cref="Bound"/> and <see cref="Objective"/>,
/// whatever the status. A number that is unknown or infinite is NaN.
/// </summary>
public sealed record Result
{
    /// <summary>The problem's name.</summary>
    public string? Name { get; init; }

    /// <summary>How the solve ended.</summary>
    public required Status Status { get; init; }

    /// <summary>The value at <see cref="X"/>.</summary>
    public double Objective { get; init; } = double.NaN;

    /// <summary>A value that no feasible point beats, rounding allowed for.</summary>
    public double Bound { get; init; } = double.NaN;

    /// <summary>The distance between the two, as <see cref="SolverOptions.Gap"/> measures it.</summary>
    public double Gap { get; init; } = double.NaN;

    /// <summary>The best point, or the point where a denominator vanishes; empty if there is none.</summary>
    public ImmutableArray<double> X { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The direction in which an unbounded or unattained objective improves; otherwise empty.</summary>
    public ImmutableArray<double> Ray { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The ratio, from 0, whose denominator vanishes.</summary>
    public int? Ratio { get; init; }

    /// <summary>The row, from 0, whose denominator vanishes.</summary>
    public int? Constraint { get; init; }

    /// <summary>The proof of the bound, for a continuous problem that one set of weights settles; otherwise null.</summary>
    public DualSolution? Dual { get; init; }

    /// <summary>The iterations of a parametric method, if <see cref="SolverOptions.Trace"/> asked for them.</summary>
    public ImmutableArray<Iteration> Trace { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Why the solve ended, in words, unless it is optimal.</summary>
    public string? Message { get; init; }

    /// <summary>The nodes that were bounded; each subproblem of a parametric method is one.</summary>
    public long Nodes { get; init; }

    /// <summary>The time from problem to result, validation and set-up included.</summary>
    public double Seconds { get; init; }

    /// <summary>The floor of the gap, where a later step needs it.</summary>
    internal double Floor { get; init; } = 1;

    /// <summary>The model that was solved, if one was.</summary>
    internal object? Owner { get; init; }

    /// <summary>The result for input that cannot be solved.</summary>
    public static Result Invalid(string message, string? name = null) =>
        new() { Status = Status.Invalid, Message = message, Name = name };
}

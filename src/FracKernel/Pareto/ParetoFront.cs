using System.Collections.Immutable;

namespace FracKernel;

/// <summary>Efficient points of a problem with several objectives.</summary>
public sealed record ParetoFront
{
    /// <summary>
    /// <see cref="Status.Optimal"/> if all that was asked for is found. After a <see cref="Status.Limit"/> the points so far are
    /// given. <see cref="Status.Unbounded"/> and <see cref="Status.Unattained"/> mean that an objective has no best value.
    /// </summary>
    public required Status Status { get; init; }

    /// <summary>From the best in the first objective to the worst.</summary>
    public ImmutableArray<ParetoPoint> Points { get; init; } = [];

    /// <summary>
    /// For two objectives, what is proved: whatever the feasible point, one of <see cref="Points"/> is as good in both
    /// objectives, to within this part of each one's range over the front. Otherwise NaN.
    /// </summary>
    public double Accuracy { get; init; } = double.NaN;

    /// <inheritdoc cref="Result.Message"/>
    public string? Message { get; init; }

    /// <inheritdoc cref="Result.Seconds"/>
    public double Seconds { get; init; }
}

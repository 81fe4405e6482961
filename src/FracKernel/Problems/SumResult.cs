namespace FracKernel;

/// <summary>
/// The answer to a <see cref="SumProblem"/>: a <see cref="Result"/> without its arrays, which the caller supplies.
/// </summary>
/// <param name="Status">How the solve ended.</param>
public readonly record struct SumResult(Status Status)
{
    /// <inheritdoc cref="Result.Objective"/>
    public double Objective { get; init; } = double.NaN;

    /// <inheritdoc cref="Result.Bound"/>
    public double Bound { get; init; } = double.NaN;

    /// <inheritdoc cref="Result.Gap"/>
    public double Gap { get; init; } = double.NaN;

    /// <inheritdoc cref="Result.Ratio"/>
    public int? Ratio { get; init; }

    /// <inheritdoc cref="Result.Message"/>
    public string? Message { get; init; }

    /// <inheritdoc cref="Result.Nodes"/>
    public long Nodes { get; init; }

    /// <inheritdoc cref="Result.Seconds"/>
    public double Seconds { get; init; }

    /// <inheritdoc cref="Result.Floor"/>
    internal double Floor { get; init; } = 1;

    /// <summary>Whether the point was sought in a region whose rows had been eased by a rounding.</summary>
    internal bool IsEased { get; init; }
}

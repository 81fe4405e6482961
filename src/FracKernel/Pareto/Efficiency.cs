namespace FracKernel;

/// <summary>
/// Whether any feasible point is as good as a given one in every objective, and better by more than the gap in one.
/// </summary>
public sealed record Efficiency
{
    /// <summary><see cref="Status.Optimal"/> if the question is settled, either way.</summary>
    public required Status Status { get; init; }

    /// <summary>Whether it is proved that there is no such point.</summary>
    public bool IsEfficient => Status == Status.Optimal && Dominating is null;

    /// <summary>The given point with its objectives; null if the input is invalid.</summary>
    public ParetoPoint? Tested { get; init; }

    /// <summary>Such a point, if one was found. It is efficient itself, unless <see cref="Message"/> says otherwise.</summary>
    public ParetoPoint? Dominating { get; init; }

    /// <inheritdoc cref="Result.Message"/>
    public string? Message { get; init; }

    /// <inheritdoc cref="Result.Seconds"/>
    public double Seconds { get; init; }
}

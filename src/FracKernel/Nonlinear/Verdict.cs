using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>What a minimisation ended with: the best value, its point, and the bound.</summary>
internal sealed record Verdict(double Value, double[] Point, double Bound, Tolerance Tolerance)
{
    // The share of the gap that may be left to gain where a walk to infinity stops.
    private const double Unseen = 0.01;

    /// <inheritdoc cref="BestPoint.Ray"/>
    public double[]? Ray { get; init; }

    public bool IsUnbounded { get; init; }

    /// <summary>False if the search was stopped before it could tell an optimum from a point on the way to a limit.</summary>
    public bool IsDecided { get; init; } = true;

    /// <summary>Why a gap would be left, if not for the budget.</summary>
    public string Obstacle { get; init; } = Messages.OutOfPrecision;

    /// <summary>Whether the point clearly beats the bound, which then owed something to a tolerance.</summary>
    private bool IsRefuted => Bound - Value > Math.Max(Tolerance.Gap, 1e-6) * Tolerance.ScaleAt(Value);

    /// <summary>The result, for a problem whose objective is <paramref name="sense"/> times what was minimised.</summary>
    public Result ToResult(int sense, Budget budget)
    {
        double bound = IsUnbounded || IsRefuted ? double.NegativeInfinity : double.IsNaN(Value) ? Bound : Math.Min(Bound, Value);

        // A value that is still falling is no bound, whatever slope was taken as zero.
        bound -= Ray is not null && bound == Value ? Unseen * Tolerance.At(Value) : 0;
        (Status status, string? message) =
            IsUnbounded ? (Status.Unbounded, Messages.Unbounded)
            : !Tolerance.Closes(bound, Value) || !IsDecided ? (Status.Limit, budget.Reason ?? Obstacle)
            : Ray is not null ? (Status.Unattained, Messages.Unattained)
            : (Status.Optimal, null);
        return new Result
        {
            Status = status,
            Message = message,
            Objective = Budget.Known(sense * Value),
            Bound = Budget.Known(sense * bound),
            Gap = Budget.Known(Tolerance.Between(bound, Value)),
            Floor = Tolerance.Floor,
            X = double.IsFinite(Value) ? [.. Point] : [],
            Ray = status is Status.Unbounded or Status.Unattained ? [.. Ray!] : [],
        };
    }
}

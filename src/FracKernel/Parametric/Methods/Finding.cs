namespace FracKernel.Parametric;

/// <summary>What is known of a minimisation, or of a part of one, in local coordinates.</summary>
/// <param name="Lower">A proved bound.</param>
/// <param name="Point">The best point.</param>
/// <param name="Value">The objective there.</param>
internal sealed record Finding(double Lower, double[] Point, double Value)
{
    /// <summary>A direction in which the objective tends to <see cref="Limit"/>, which no point reaches.</summary>
    public double[]? Ray { get; init; }

    public double Limit { get; init; } = double.PositiveInfinity;

    /// <inheritdoc cref="MinMaxSubproblem.Proof"/>
    public ((Piece Piece, double Weight)[] Weights, (int Row, double Multiplier)[] Multipliers)? Proof { get; init; }
}

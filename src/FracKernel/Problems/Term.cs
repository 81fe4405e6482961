namespace FracKernel;

/// <summary>One term of an objective: weight * transform(numerator / denominator).</summary>
/// <param name="Numerator">The numerator.</param>
/// <param name="Denominator">The denominator, which may have either sign but must keep it on the region.</param>
/// <param name="Weight">The weight, of either sign.</param>
/// <param name="Transform">What is done to the ratio before it is weighted.</param>
public readonly record struct Term(
    LinearForm Numerator, LinearForm Denominator, double Weight = 1, Transform Transform = Transform.Identity)
{
    /// <summary>The numerator's quadratic part and square root; null if it is linear.</summary>
    public Curvature? NumeratorCurvature { get; init; }

    /// <summary>The denominator's quadratic part and square root; null if it is linear.</summary>
    public Curvature? DenominatorCurvature { get; init; }

    /// <summary>Whether neither half has a curvature.</summary>
    public bool IsLinear => NumeratorCurvature is null && DenominatorCurvature is null;
}

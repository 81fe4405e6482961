namespace FracKernel;

/// <summary>One term of an objective: weight * transform(numerator / denominator).</summary>
/// <param name="Numerator">The numerator.</param>
/// <param name="Denominator">The denominator, which may have either sign but must keep it on the region.</param>
/// <param name="Weight">The weight, of either sign.</param>
/// <param name="Transform">What is done to the ratio before it is weighted.</param>
public readonly record struct Term(
    LinearForm Numerator, LinearForm Denominator, double Weight = 1, Transform Transform = Transform.Identity);

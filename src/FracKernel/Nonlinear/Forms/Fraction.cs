namespace FracKernel.Nonlinear;

/// <summary>A term of a minimisation: weight * transform(numerator / denominator).</summary>
internal sealed record Fraction(Form Numerator, Form Denominator, double Weight = 1, Transform Transform = Transform.Identity)
{
    public double At(ReadOnlySpan<double> x) => Of(Numerator.At(x) / Denominator.At(x));

    /// <summary>The term for a value of its ratio.</summary>
    public double Of(double ratio) =>
        Weight * (Transform == Transform.Identity ? ratio : Transform == Transform.Abs ? Math.Abs(ratio) : ratio * ratio);

    /// <summary>The term's range for a range of its ratio.</summary>
    public Interval Of(Interval ratio) =>
        Weight * (Transform == Transform.Identity ? ratio : Transform == Transform.Abs ? ratio.Abs() : ratio.Square());

    /// <inheritdoc cref="Goal.Sensitivity"/>
    public double Sensitivity(double[] x, double[] steps)
    {
        double bottom = Math.Abs(Denominator.At(x)), ratio = Math.Abs(Numerator.At(x)) / bottom;
        double change = (Numerator.Sensitivity(x, steps) + ratio * Denominator.Sensitivity(x, steps)) / bottom;
        return Math.Abs(Weight) * (Transform == Transform.Square ? 2 * ratio : 1) * change;
    }

    /// <inheritdoc cref="Quadric.Along"/>
    public (double Coefficient, double Degree) Along(ReadOnlySpan<double> x, ReadOnlySpan<double> ray)
    {
        ((double top, double rise), (double bottom, double fall)) = (Numerator.Along(x, ray), Denominator.Along(x, ray));
        double coefficient = Of(top / bottom);
        return (coefficient, coefficient == 0 ? 0 : (Transform == Transform.Square ? 2 : 1) * (rise - fall));
    }
}

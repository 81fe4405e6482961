namespace FracKernel.Parametric;

/// <summary>How near two bounds must come: gap * max(floor, |value|).</summary>
internal readonly record struct Tolerance(double Gap, double Floor)
{
    public double ScaleAt(double value) => Math.Max(Floor, Math.Abs(value));

    public double At(double value) => Gap * ScaleAt(value);

    public bool Closes(double lower, double upper) => double.IsFinite(upper) && upper - lower <= At(upper);
}

namespace FracKernel.Problems;

/// <summary>How near the bounds of a minimisation must come: gap * max(floor, |value|).</summary>
internal readonly record struct Tolerance(double Gap, double Floor)
{
    /// <summary>The floor for terms whose absolute values sum to <paramref name="size"/> at a central point.</summary>
    public static double FloorFor(double size) => size is > 0 and < 1 ? size : 1;

    public double ScaleAt(double value) => Math.Max(Floor, Math.Abs(value));

    public double At(double value) => Gap * ScaleAt(value);

    /// <summary>The gap that a result reports.</summary>
    public double Between(double lower, double upper) => upper <= lower ? 0 : (upper - lower) / ScaleAt(upper);

    public bool Closes(double lower, double upper) => double.IsFinite(upper) && Between(lower, upper) <= Gap;
}

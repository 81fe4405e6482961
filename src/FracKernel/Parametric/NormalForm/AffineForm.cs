namespace FracKernel.Parametric;

/// <summary>A sparse affine function of the local coordinates.</summary>
internal readonly record struct AffineForm(int[] Indices, double[] Slopes, double Constant)
{
    public static AffineForm Zero => new([], [], 0);

    /// <summary>From one slope for each variable, and then the constant.</summary>
    public static AffineForm FromDense(ReadOnlySpan<double> form) =>
        new([.. Enumerable.Range(0, form.Length - 1)], form[..^1].ToArray(), form[^1]);

    public static AffineForm operator *(double factor, AffineForm form) =>
        new(form.Indices, Array.ConvertAll(form.Slopes, slope => factor * slope), factor * form.Constant);

    public double At(ReadOnlySpan<double> u) => Constant + Numbers.Dot(Indices, Slopes, u);

    /// <summary>The size against which the value at <paramref name="u"/> is told from zero.</summary>
    public double SizeAt(ReadOnlySpan<double> u) =>
        Math.Abs(Constant) + Numbers.Magnitude(Indices, Slopes, u) + Numbers.Largest(Slopes);
}

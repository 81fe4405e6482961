namespace FracKernel;

/// <summary>An affine function coefficients . x + constant, dense or sparse. It refers to the memory that it is given.</summary>
public readonly struct LinearForm
{
    private readonly ReadOnlyMemory<double> coefficients;
    private readonly int[]? indices;

    /// <summary>A dense form: one coefficient for each variable.</summary>
    public LinearForm(ReadOnlyMemory<double> coefficients, double constant) =>
        (this.coefficients, Constant) = (coefficients, constant);

    /// <summary>A sparse form: each coefficient belongs to the variable with the matching index.</summary>
    /// <exception cref="ArgumentException">The lengths differ, or the indices do not rise from 0 or more.</exception>
    public LinearForm(ReadOnlySpan<int> indices, ReadOnlyMemory<double> coefficients, double constant)
        : this(coefficients, constant)
    {
        Kernels.Require.Length(indices.Length, coefficients.Length, nameof(indices));
        for (int k = 0; k < indices.Length; k++)
        {
            if (indices[k] <= (k == 0 ? -1 : indices[k - 1]))
                throw new ArgumentException("The indices must rise, from 0 or more.", nameof(indices));
        }

        this.indices = indices.ToArray();
    }

    private LinearForm(in LinearForm slopes, double constant) =>
        (coefficients, indices, Constant) = (slopes.coefficients, slopes.indices, constant);

    /// <summary>The stored coefficients; <see cref="IndexOf"/> tells whose each one is.</summary>
    public ReadOnlySpan<double> Coefficients => coefficients.Span;

    /// <summary>The value at the origin.</summary>
    public double Constant { get; }

    /// <summary>Whether there is one coefficient for each variable, in order.</summary>
    public bool IsDense => indices is null && !coefficients.IsEmpty;

    /// <summary>The variable that the coefficient at <paramref name="position"/> belongs to.</summary>
    public int IndexOf(int position) => indices is null ? position : indices[position];

    /// <summary>The same coefficients with another constant.</summary>
    public LinearForm WithConstant(double constant) => new(this, constant);

    /// <summary>The value at <paramref name="x"/>.</summary>
    public double At(ReadOnlySpan<double> x)
    {
        double value = Constant;
        ReadOnlySpan<double> values = Coefficients;
        for (int k = 0; k < values.Length; k++)
            value += values[k] * x[IndexOf(k)];
        return value;
    }

    internal bool Fits(int variables) =>
        coefficients.IsEmpty || (indices is null ? coefficients.Length == variables : indices[^1] < variables);

    /// <summary>Writes one coefficient for each variable.</summary>
    internal void CopyCoefficientsTo(Span<double> dense)
    {
        if (!IsDense)
            dense.Clear();
        ReadOnlySpan<double> values = Coefficients;
        for (int k = 0; k < values.Length; k++)
            dense[IndexOf(k)] = values[k];
    }
}

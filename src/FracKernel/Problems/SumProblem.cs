namespace FracKernel;

/// <summary>A weighted sum of linear ratios over a polyhedron, as views of the caller's own arrays.</summary>
public readonly ref struct SumProblem
{
    /// <summary>Whether to minimise or maximise.</summary>
    public Sense Sense { get; init; }

    /// <summary>Each variable's least value, or negative infinity. Its length is the number of variables.</summary>
    public required ReadOnlySpan<double> Lower { get; init; }

    /// <summary>Each variable's greatest value, or positive infinity.</summary>
    public required ReadOnlySpan<double> Upper { get; init; }

    /// <summary>For each ratio in turn, one coefficient per variable and then the constant.</summary>
    public required ReadOnlySpan<double> Numerators { get; init; }

    /// <summary>The denominators, in the same layout.</summary>
    public required ReadOnlySpan<double> Denominators { get; init; }

    /// <summary>One for each ratio, or empty for 1.</summary>
    public ReadOnlySpan<double> Weights { get; init; }

    /// <summary>One for each ratio, or empty for the identity.</summary>
    public ReadOnlySpan<Transform> Transforms { get; init; }

    /// <summary>For each row in turn, one coefficient per variable.</summary>
    public ReadOnlySpan<double> Rows { get; init; }

    /// <summary>Each row's least value, or empty if no row has one.</summary>
    public ReadOnlySpan<double> RowLower { get; init; }

    /// <summary>Each row's greatest value, or empty if no row has one.</summary>
    public ReadOnlySpan<double> RowUpper { get; init; }

    /// <summary>A point to try first, such as a local optimum, or empty. One outside the region is ignored.</summary>
    public ReadOnlySpan<double> Start { get; init; }

    /// <summary>Whether the minimisation is of the largest term instead of the sum.</summary>
    internal bool TakesLargest { get; init; }

    internal int RowCount => Rows.Length / Lower.Length;

    internal double Weight(int ratio) => Weights.IsEmpty ? 1 : Weights[ratio];

    internal Transform TransformOf(int ratio) => Transforms.IsEmpty ? Transform.Identity : Transforms[ratio];

    internal ReadOnlySpan<double> Row(int row) => Rows.Slice(row * Lower.Length, Lower.Length);

    internal (double Lower, double Upper) RowLimits(int row) =>
        (RowLower.IsEmpty ? double.NegativeInfinity : RowLower[row], RowUpper.IsEmpty ? double.PositiveInfinity : RowUpper[row]);
}

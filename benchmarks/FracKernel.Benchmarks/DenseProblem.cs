namespace FracKernel.Benchmarks;

/// <summary>A generated sum as the arrays that a pipeline would hold.</summary>
internal sealed class DenseProblem(Problem source)
{
    private readonly Transform[] transforms = source.Ratios[0].Transform == Transform.Identity
        ? []
        : [.. source.Ratios.Select(term => term.Transform)];

    public double[] Lower { get; } = [.. source.Variables.Select(variable => variable.Lower)];

    public double[] Upper { get; } = [.. source.Variables.Select(variable => variable.Upper)];

    public double[] Numerators { get; } = [.. source.Ratios.SelectMany(term => Numbers(term.Numerator))];

    public double[] Denominators { get; } = [.. source.Ratios.SelectMany(term => Numbers(term.Denominator))];

    public double[] Rows { get; } = [.. source.Constraints.SelectMany(row => row.Form.Coefficients.ToArray())];

    public double[] RowUpper { get; } = [.. source.Constraints.Select(row => row.Upper)];

    public long CoefficientBytes => 2L * Numerators.Length * sizeof(double);

    public SumProblem Spans => new()
    {
        Lower = Lower,
        Upper = Upper,
        Numerators = Numerators,
        Denominators = Denominators,
        Transforms = transforms,
        Rows = Rows,
        RowUpper = RowUpper,
    };

    public RatioBatch ToBatch() => new(Lower.Length, Numerators, Denominators, transforms: transforms);

    private static double[] Numbers(LinearForm form) => [.. form.Coefficients, form.Constant];
}

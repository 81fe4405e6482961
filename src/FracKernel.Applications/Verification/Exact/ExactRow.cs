namespace FracKernel.Applications.Verification;

/// <summary>A row lower &lt;= f / g &lt;= upper in exact numbers; g is 1 unless it limits a ratio.</summary>
internal sealed record ExactRow(Affine Numerator, Affine Denominator, double Lower, double Upper, bool IsRatio = false)
{
    private static readonly Affine One = new([], 1);

    /// <summary>The finite limits: 1 is the upper one and -1 the lower.</summary>
    public IEnumerable<int> Sides => ((int[])[-1, 1]).Where(side => Limit(side) != side * double.PositiveInfinity);

    public static ExactRow Of(Constraint row, int variables) => new(
        Affine.Of(row.Form, variables), row.Denominator is { } g ? Affine.Of(g, variables) : One, row.Lower, row.Upper,
        row.Denominator is not null);

    public static ExactRow Of(Variable variable, int index) => new(new([(index, 1)], 0), One, variable.Lower, variable.Upper);

    public double Limit(int side) => side > 0 ? Upper : Lower;

    /// <summary>The form that is 0 or more where one limit is kept, if the denominator has this sign.</summary>
    public Affine Slack(int side, int sign) => side * sign * (Limit(side) * Denominator - Numerator);

    /// <summary>What the tolerance at one limit is relative to.</summary>
    public Rational SizeAt(Rational[] x, int side) =>
        Numerator.SizeAt(x) + Math.Abs(Limit(side)) * Denominator.SizeAt(x) + (IsRatio ? Numerator.Constant.Abs() : 0);
}

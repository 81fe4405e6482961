using FracKernel.Parametric;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>What an oracle said at a point.</summary>
internal sealed record OracleAnswer(double Value, double[] Slopes)
{
    public bool IsFinite => double.IsFinite(Value) && Array.TrueForAll(Slopes, double.IsFinite);

    public static OracleAnswer Of(Oracle oracle, double[] x, int sign = 1)
    {
        double[] slopes = new double[x.Length];
        double value = sign * oracle(x, slopes);
        Small.Divide(slopes, sign);
        return new OracleAnswer(value, slopes);
    }
}

/// <summary>The tangents of a ratio's halves at a point, or of a constraint, which has no denominator.</summary>
internal sealed record Cut(int Index, double[] Point, OracleAnswer Numerator, OracleAnswer? Denominator)
{
    private const double Roundings = 8 * Numbers.Epsilon;

    public double Ratio => Numerator.Value / Denominator!.Value;

    /// <summary>The last step at which the cut was made or was binding.</summary>
    public long LastUse { get; set; }

    public bool IsOfSameFunction(Cut other) => Index == other.Index && (Denominator is null) == (other.Denominator is null);

    /// <summary>f - level g at the point, and the absolute sum of its terms.</summary>
    public (double Value, double Size) At(double level) =>
        (Numerator.Value - level * (Denominator?.Value ?? 0),
            Math.Abs(Numerator.Value) + Math.Abs(level * (Denominator?.Value ?? 0)));

    /// <summary>A row that every point of a box holds at which f - level g is 0 or less.</summary>
    public DenseRow ToRow(double level, Interval[] box)
    {
        double[] slopes = [.. Numerator.Slopes];
        (double value, double size) = At(level);
        for (int j = 0; j < slopes.Length; j++)
        {
            double other = level * (Denominator?.Slopes[j] ?? 0);
            size += (Math.Abs(slopes[j]) + Math.Abs(other)) * box[j].Width;
            slopes[j] -= other;
        }

        double limit = Compensated.Dot(slopes, Point) - value;
        return new DenseRow(slopes, new Interval(double.NegativeInfinity, limit + Roundings * (size + Math.Abs(limit))));
    }
}

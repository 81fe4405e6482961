namespace FracKernel.Parametric;

/// <summary>
/// Turns a solver's multipliers into a proof, after Neumaier and Shcherbina (2004). Whatever y &gt;= 0 and z are,
/// F = y . f + z . (rows - limits) is at most y . f on the region. So if F - level G &gt;= 0 on the whole box, with G = y . g,
/// no feasible point has all its ratios below the level. The box's least value is found here with rounding allowed for.
/// </summary>
internal sealed class Certificate(Region region)
{
    // Rounding leaves a slope on every variable, and no slope is harmless over an infinite range. Where no near bound is given or
    // implied, a slope below this part of the terms that cancel in it is charged only over the range about the solver's point.
    private const double Negligible = 1e-12;

    // Implied bounds absorb only slopes up to this many times that, so that the multipliers hold on the given box too.
    private const double Absorbed = 1000;
    private const int MostNewtonSteps = 20;

    // For each variable and then the constant.
    private readonly Sums[] sums = new Sums[region.Variables + 1];

    public List<(Piece Piece, double Weight)> Weights { get; } = [];

    public List<(int Row, double Multiplier)> Multipliers { get; } = [];

    /// <summary>The box, which a search over integers narrows.</summary>
    public double[] Lower { get; init; } = region.Lower;

    /// <inheritdoc cref="Lower"/>
    public double[] Upper { get; init; } = region.Upper;

    public void Clear()
    {
        Array.Clear(sums);
        Weights.Clear();
        Multipliers.Clear();
    }

    public void AddWeight(Ratios ratios, Piece piece, double weight)
    {
        if (!(weight > 0))
            return;
        Weights.Add((piece, weight));
        ReadOnlySpan<int> indices = ratios.Indices(piece.Term);
        ReadOnlySpan<double> f = ratios.Numerator(piece.Term), g = ratios.Denominator(piece.Term);
        for (int k = 0; k < f.Length; k++)
            sums[k < indices.Length ? indices[k] : region.Variables].Add(piece.Sign * weight * f[k], weight * g[k]);
    }

    /// <summary>
    /// A positive multiplier is on the row's upper limit, and a negative one on its lower limit. Its solver may have got it wrong
    /// by <paramref name="noise"/>, which matters where multipliers fade along a chain of rows until they are cut to zero.
    /// </summary>
    public void AddMultiplier(int row, double multiplier, double noise)
    {
        double limit = multiplier > 0 ? region.Rows.Upper[row] : region.Rows.Lower[row];
        if (multiplier == 0 || double.IsInfinity(limit))
            return;
        Multipliers.Add((row, multiplier));
        ReadOnlySpan<int> indices = region.Rows.Indices(row);
        ReadOnlySpan<double> values = region.Rows.Values(row);
        for (int k = 0; k < values.Length; k++)
        {
            sums[indices[k]].Add(multiplier * values[k], 0);
            sums[indices[k]].Noise += noise * Math.Abs(values[k]);
        }

        sums[^1].Add(-multiplier * limit, 0);
    }

    /// <summary>F and G, each with its constant last.</summary>
    public (double[] Numerator, double[] Denominator) Forms() =>
        (Array.ConvertAll(sums, sum => sum.F), Array.ConvertAll(sums, sum => sum.G));

    /// <summary>A number that F - level G is never below on the box. The solver's point is <paramref name="near"/>.</summary>
    public double Least(double level, ReadOnlySpan<double> near) => Minimize(level, near).Value;

    /// <summary>The highest level up to <paramref name="ceiling"/> that is proved: Dinkelbach's method on the box.</summary>
    public double HighestLevel(double ceiling, ReadOnlySpan<double> near)
    {
        double level = ceiling;
        for (int step = 0; step < MostNewtonSteps && Weights.Count > 0; step++)
        {
            (double value, double next) = Minimize(level, near);
            if (value >= 0)
                return level;
            if (!(next <= level && double.IsFinite(next)))
                break;
            level = next - Numbers.Epsilon * (4 * Math.Abs(next) + 1024 * (level - next));
        }

        return double.NegativeInfinity;
    }

    /// <summary>The safe least value, and the level at which the corner or the direction that gives it comes to zero.</summary>
    private (double Value, double Root) Minimize(double level, ReadOnlySpan<double> near)
    {
        (double value, double error, _) = sums[^1].At(level);
        (double size, double denominator, double root) = (Math.Abs(value), sums[^1].G, double.PositiveInfinity);
        for (int j = 0; j < region.Variables; j++)
        {
            (double slope, double doubt, double terms) = sums[j].At(level);
            if (terms == 0)
                continue;
            double negligible = Negligible * terms + sums[j].Noise + doubt;
            double low = -End(-Lower[j], -region.ImpliedLower[j], -slope, doubt, negligible, near[j]);
            double high = End(Upper[j], region.ImpliedUpper[j], slope, doubt, negligible, near[j]);
            double Term(double end) => double.IsNaN(end) ? double.PositiveInfinity : slope * end - doubt * Math.Abs(end);
            double end = double.IsInfinity(low) || (!double.IsInfinity(high) && Term(low) <= Term(high)) ? low : high;
            if (double.IsInfinity(end))
                root = Math.Min(root, end * sums[j].G > 0 ? sums[j].F / sums[j].G : double.NaN);
            else
                (value, size, denominator) = (value + Term(end), size + Math.Abs(Term(end)), denominator + sums[j].G * end);
        }

        value -= error + (region.Variables + 4) * Numbers.Epsilon * size;
        return !double.IsPositiveInfinity(root) ? (double.NegativeInfinity, root)
            : double.IsFinite(value) ? (value, denominator > 0 ? level + value / denominator : double.NaN)
            : (double.NegativeInfinity, double.NaN);
    }

    /// <summary>How far up a variable is followed; NaN if its term only rises that way.</summary>
    private static double End(double bound, double implied, double slope, double doubt, double negligible, double near) =>
        bound <= Region.Far ? bound
        : slope > doubt ? double.NaN
        : implied <= Region.Far && slope >= -Absorbed * negligible ? implied
        : slope >= -negligible ? Math.Min(bound, Math.Max(1, 2 * Math.Abs(near)))
        : bound;

    /// <summary>One coefficient of F and of G, with the absolute sums that bound their rounding errors.</summary>
    private record struct Sums(double F, double G, double SizeOfF, double SizeOfG, double Noise, int Count)
    {
        public void Add(double f, double g) =>
            (F, G, SizeOfF, SizeOfG, Count) = (F + f, G + g, SizeOfF + Math.Abs(f), SizeOfG + Math.Abs(g), Count + 1);

        // The four extra roundings cover the normal form's own: weights, shifted constants, limits and bounds.
        public readonly (double Value, double Error, double Terms) At(double level)
        {
            double terms = SizeOfF + Math.Abs(level) * SizeOfG;
            return (F - level * G, (Count / 2 + 4) * Numbers.Epsilon * terms, terms);
        }
    }
}

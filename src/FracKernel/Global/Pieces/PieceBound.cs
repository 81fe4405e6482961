using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// A lower bound on a cone where some denominators are zero at infinity, so that no chart serves every ratio.
/// </summary>
/// <remarks>
/// A line under each transform makes its term at least T + u / g, with u = slope (f - anchor g). For any normaliser N, if
/// g / N lies in [low, high], then u / g is at least a form over N whose value at a vertex is u / high where u &gt;= 0, and
/// u / low elsewhere. Terms that share N add up to one ratio, which is least at a vertex. The error is the product of two ranges,
/// so it shrinks as the square of the cone.
/// </remarks>
internal sealed class PieceBound(VertexTable table)
{
    private const double Accuracy = VertexTable.Accuracy;
    private const long Pool = -1;
    private double[] normaliser = [], sums = [];
    private long[] groups = [];
    private bool[] done = [];
    private Budget? budget;

    /// <summary>
    /// Whether the terms with no finite range form one group, so that one that grows can make up for one that falls; and if so,
    /// whether its normaliser is t or the sum of the falling ones' denominators.
    /// </summary>
    private enum Pooling
    {
        None,
        OverT,
        OverFalling,
    }

    /// <summary>The bound, or a weaker one if a limit is reached on the way.</summary>
    public double Compute(Budget? limits = null)
    {
        budget = limits;
        if (!table.IsKnown)
            return double.NegativeInfinity;
        double bound = Math.Max(SumOfLeastValues(), Grouped(Pooling.None));
        return double.IsFinite(bound) || budget?.Reason is not null
            ? bound
            : Math.Max(Grouped(Pooling.OverFalling), Grouped(Pooling.OverT));
    }

    public double SumOfLeastValues()
    {
        double sum = 0, size = 0;
        for (int i = 0; i < table.Terms.Count; i++)
            (sum, size) = (sum + table.TermRange(i).Low, size + Math.Abs(table.TermRange(i).Low));
        return Safely(sum - (table.Terms.Count + 4) * Rounding.Unit * size);
    }

    private static double Safely(double bound) => double.IsFinite(bound) ? bound : double.NegativeInfinity;

    /// <summary>Groups the terms whose denominators are zero at the same vertices, apart from the pool.</summary>
    private double Grouped(Pooling pooling)
    {
        int count = table.Terms.Count;
        Span<long> group = Room.For(ref groups, count);
        Room.For(ref done, count).Clear();
        for (int i = 0; i < count; i++)
            group[i] = pooling != Pooling.None && !table.RangeOf(i).IsFinite ? Pool : ZeroPattern(table.Denominators(i));

        double sum = 0, size = 0;
        for (int first = 0; first < count && double.IsFinite(sum); first++)
        {
            if (done[first])
                continue;
            double part = BoundGroup(first, group[first] == Pool ? pooling : Pooling.None);
            (sum, size) = (sum + part, size + Math.Abs(part));
        }

        return Safely(sum - Accuracy * size);
    }

    // Two patterns with one hash share a group, which weakens the bound and keeps it true.
    private static long ZeroPattern(ReadOnlySpan<double> denominators)
    {
        long hash = 0;
        for (int v = 0; v < denominators.Length; v++)
            hash = denominators[v] == 0 ? (hash * 1_000_003 + v + 1) & long.MaxValue : hash;
        return hash;
    }

    private double BoundGroup(int first, Pooling pooling)
    {
        Span<double> n = Room.For(ref normaliser, table.Cone.Count), sum = Room.For(ref sums, table.Cone.Count);
        for (int v = 0; v < n.Length; v++)
            (n[v], sum[v]) = (pooling == Pooling.OverT ? table.Cone[v][^1] : 0, 0);
        for (int i = first; i < table.Terms.Count && pooling != Pooling.OverT; i++)
        {
            if (groups[i] == groups[first] && (pooling == Pooling.None || double.IsInfinity(table.TermRange(i).Low)))
                Small.AddScaled(n, 1 / Small.MaxMagnitude(table.Denominators(i)), table.Denominators(i));
        }

        if (Small.MaxMagnitude(n) == 0)
            return double.NegativeInfinity;
        double constant = 0, rounding = Accuracy + table.Terms.Count * Rounding.Unit;
        for (int i = first; i < table.Terms.Count; i++)
        {
            if (table.MustStopAt(i, budget))
                return double.NegativeInfinity;
            done[i] |= groups[i] == groups[first];
            if (groups[i] == groups[first] && AddTerm(i, n, sum, rounding) is var part)
                constant += part - rounding * Math.Abs(part);
        }

        return constant + VertexTable.RangeOf(sum, n).Low;
    }

    /// <summary>Adds a term's form over the normaliser to the sum, and gives its constant T.</summary>
    private double AddTerm(int ratio, ReadOnlySpan<double> n, Span<double> sum, double rounding)
    {
        Range range = table.RangeOf(ratio), scale = VertexTable.RangeOf(table.Denominators(ratio), n);
        (double slope, double touch) = LineUnder(ratio, range);
        if (slope == 0 || !double.IsFinite(slope))
            return slope == 0 ? table.Term(ratio, touch) : double.NegativeInfinity;

        // Anchored at the end of its range where the line is least, u is nowhere negative.
        double adverse = slope > 0 ? range.Low : range.High, anchor = double.IsFinite(adverse) ? adverse : touch;
        ReadOnlySpan<double> f = table.Numerators(ratio), g = table.Denominators(ratio);
        for (int v = 0; v < n.Length; v++)
        {
            double u =
                slope * (f[v] - anchor * g[v]) - 2 * rounding * Math.Abs(slope) * (Math.Abs(f[v]) + Math.Abs(anchor * g[v]));
            sum[v] += u >= 0 ? u / scale.High : anchor == adverse ? 0 : u / scale.Low;
        }

        double atTouch = table.Term(ratio, touch), rise = slope * (anchor - touch);
        return atTouch + rise - Accuracy * (Math.Abs(atTouch) + Math.Abs(slope) * (Math.Abs(anchor) + Math.Abs(touch)));
    }

    /// <summary>A line under a term on its range, by its slope and a ratio at which it touches: a tangent, or a secant.</summary>
    private (double Slope, double Touch) LineUnder(int ratio, Range range)
    {
        (double weight, double low, double high) = (table.Terms.WeightOf(ratio), range.Low, range.High);
        double nearest = low > 0 ? low : high < 0 ? high : 0, middle = range.IsFinite ? (low + high) / 2 : nearest;
        return table.Terms.ShapeOf(ratio) switch
        {
            Shape.Identity => (weight, nearest),
            Shape.Square => (2 * weight * middle, middle),
            Shape.NegatedSquare => (weight * (low + high), low),
            _ when !range.CrossesZero => (high > 0 ? weight : -weight, nearest),
            Shape.Abs => (range.IsFinite ? weight * (high + low) / (high - low) : 0, 0),
            _ when range.IsFinite => (weight * (high + low) / (high - low), low),
            _ => (double.NaN, 0),
        };
    }
}

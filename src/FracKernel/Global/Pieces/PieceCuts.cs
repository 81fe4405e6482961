using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Chooses planes to cut a cone by. Halving along axes never narrows a ratio that is 0 / 0 at a ray; its level sets f = k g pass
/// through that ray, so they do.
/// </summary>
internal sealed class PieceCuts(VertexTable table, ConeSpace space, ExactRegion region, Landmarks landmarks)
{
    private const int MostTightenings = 32;

    // Nearer to its zero than this share of its terms, a denominator has too few digits left for a chart.
    private const double ThinnestPeel = 1e-8;
    private double[] other = [];

    private TermTable Terms => table.Terms;

    private Planes Planes => space.Planes;

    /// <summary>The half-space within some multiple of the centre's distance from a corner.</summary>
    public int Horizon(Cone cone, double distance, int sign = 1) =>
        Planes.Add(-sign, landmarks.Distance(cone), -distance, region.Axis(Planes.Size - 1));

    /// <summary>The half-space where a strict form is at least its value at a point, divided by some distance.</summary>
    public int Shore(int strict, ReadOnlySpan<double> point, double distance)
    {
        Span<double> g = Room.For(ref other, Planes.Size);
        Planes.Rounded(strict).CopyTo(g);
        return Planes.Add(1, g, -Small.Dot(g, point) / distance, region.Axis(Planes.Size - 1));
    }

    /// <summary>
    /// Where a denominator is zero at a corner of the table's cone: the side away from there, and the side on which it is below a
    /// share of its value at the centre. False if none is, or if the terms that this would narrow vary too little to matter.
    /// </summary>
    public bool TryPeelEdge(double distance, double leastWidth, out int away, out int near)
    {
        Cone cone = table.Cone;
        for (int v = 0; v < cone.Count; v++)
        {
            for (int i = 0; i < Terms.Count && table.IsLimit(v) && !cone.IsRay(v); i++)
            {
                if (table.Denominators(i)[v] != 0)
                    continue;
                table.Read(i, out _, out Span<double> g);
                double level = Small.Dot(g, landmarks.Centre(cone)) / distance;
                ReadOnlySpan<double> t = region.Axis(Planes.Size - 1);
                (away, near) = (Planes.Add(1, g, -level, t), Planes.Add(-1, g, -level, t));
                return level > ThinnestPeel * Small.AbsDot(g, cone[v]) / cone[v][^1] && WidthOfRegular(v) > leastWidth;
            }
        }

        away = near = -1;
        return false;
    }

    /// <summary>The two sides of a plane that splits the table's cone; false if no ratio has a range left to split.</summary>
    public bool TryChoose(bool unbounded, int depth, out int first, out int second)
    {
        if (unbounded && depth % 2 == 1 && TryBalanceDenominators(out first, out second))
            return true;
        (int widest, double most, double level) = (-1, 0, 0);
        int atEdge = region.IsOpen && !table.HasSingularRay ? SoleVanishingDenominator() : -1;
        for (int i = 0; i < Terms.Count && !Terms.Budget.IsOverdueAt(i, 128); i++)
        {
            // Terms that are linear on their ranges and share a denominator add up to one ratio, whose bound is exact already.
            (double width, double middle) = Width(i, depth);
            if (atEdge >= 0 && IsLinearOnRange(i) && table.Denominators(i).SequenceEqual(table.Denominators(atEdge)))
                width *= 1e-9;
            if (width > most)
                (widest, most, level) = (i, width, middle);
        }

        first = second = -1;
        if (widest < 0)
            return false;
        table.Read(widest, out Span<double> f, out Span<double> g);
        (first, second) = (Planes.Add(1, f, -level, g), Planes.Add(-1, f, -level, g));
        return true;
    }

    /// <summary>
    /// Cuts off where one term alone, with the others at their least, would exceed the incumbent. Gives the smaller cone, which
    /// may be empty, or null if no cut takes much. The table's cone is left as it is.
    /// </summary>
    public Cone? Tighten(double incumbent, double sumOfLeastValues)
    {
        Cone? tightened = null;
        double room = (incumbent - sumOfLeastValues) + 1e-9 * (Math.Abs(incumbent) + Math.Abs(sumOfLeastValues));
        for (int i = 0, cuts = 0; i < Terms.Count && cuts < MostTightenings && room is > 0 and < double.PositiveInfinity; i++)
        {
            Range term = table.TermRange(i);
            if (!(term.High - term.Low > 2 * room) || Terms.ShapeOf(i).IsConcave())
                continue;
            double weight = Terms.WeightOf(i), most = (term.Low + room + 1e-9 * Math.Abs(term.Low)) / weight;
            table.Read(i, out Span<double> f, out Span<double> g);
            if (Terms.ShapeOf(i) == Shape.Identity)
            {
                Apply(Planes.Add(-Math.Sign(weight), f, -most, g));
            }
            else
            {
                most = Terms.ShapeOf(i) == Shape.Square ? Math.Sqrt(most) : most;
                Apply(Planes.Add(-1, f, -most, g));
                Apply(Planes.Add(1, f, most, g));
            }

            cuts++;
        }

        return tightened;

        void Apply(int plane)
        {
            if ((tightened ?? table.Cone).Cut(plane) is not { } smaller)
                return;
            if (tightened is not null)
                space.Return(tightened);
            tightened = smaller;
        }
    }

    /// <summary>
    /// How much is to be gained by splitting a ratio's range, and where. An infinite range is split further out each time, and
    /// counts for less the further out it is, so that the others get their turn.
    /// </summary>
    private (double Width, double Middle) Width(int ratio, int depth)
    {
        (Range range, Range term) = (table.RangeOf(ratio), table.TermRange(ratio));
        double size = Math.Max(Math.Abs(range.Low), Math.Abs(range.High));
        if (!(term.High > term.Low) || (range.IsFinite && range.High - range.Low <= 64 * VertexTable.Accuracy * size))
            return (0, 0);
        bool atZero = range.CrossesZero && Terms.ShapeOf(ratio) != Shape.Identity
            && (!range.IsFinite || Math.Min(-range.Low, range.High) > 1e-3 * size);
        if (range.IsFinite)
            return (term.High - term.Low, atZero ? 0 : (range.Low + range.High) / 2);

        double corners = LargestFinite(ratio), reach = corners > 0 ? corners : 1;
        double level = atZero || (double.IsInfinity(range.Low) && double.IsInfinity(range.High)) ? 0
            : double.IsFinite(range.Low) ? range.Low + 4 * reach : range.High - 4 * reach;
        return (depth % 2 == 0 ? 1e200 / (1 + Math.Abs(table.Term(ratio, level))) : Rounding.Underflow, level);
    }

    /// <summary>
    /// A ratio whose denominator is zero at a vertex, if every other such ratio has the same one; otherwise -1.
    /// </summary>
    private int SoleVanishingDenominator()
    {
        int sole = -1;
        for (int i = 0; i < Terms.Count; i++)
        {
            if (!table.Denominators(i).Contains(0))
                continue;
            if (sole >= 0 && !table.Denominators(i).SequenceEqual(table.Denominators(sole)))
                return -1;
            sole = i;
        }

        return sole;
    }

    private bool IsLinearOnRange(int ratio) => table.RangeOf(ratio) is { IsFinite: true } range
        && (Terms.ShapeOf(ratio) == Shape.Identity || !(Terms.ShapeOf(ratio).IsSquared() || range.CrossesZero));

    /// <summary>The sum of the ranges of the terms that are defined at a vertex.</summary>
    private double WidthOfRegular(int vertex)
    {
        double width = 0;
        for (int i = 0; i < Terms.Count; i++)
            width += table.Denominators(i)[vertex] > 0 ? table.TermRange(i).High - table.TermRange(i).Low : 0;
        return width;
    }

    private double LargestFinite(int ratio)
    {
        double largest = 0;
        for (int v = 0; v < table.Cone.Count; v++)
        {
            if (table.Denominators(ratio)[v] > 0)
                largest = Math.Max(largest, Math.Abs(table.Numerators(ratio)[v] / table.Denominators(ratio)[v]));
        }

        return largest;
    }

    /// <summary>
    /// Whether a term that grows along a ray makes up for one that falls depends on the quotient of their denominators. This
    /// splits the widest such quotient, between a term that has no least value and one that has no greatest.
    /// </summary>
    private bool TryBalanceDenominators(out int first, out int second)
    {
        (int falling, int growing, double most, double level) = (-1, -1, 1.001, 0);
        for (int i = 0, searched = 0; i < Terms.Count; i++)
        {
            if (!double.IsInfinity(table.TermRange(i).Low))
                continue;
            if (Terms.Budget.IsOverdueAt(searched++, 64L * Terms.Count))
                break;
            for (int k = 0; k < Terms.Count; k++)
            {
                if (k == i || double.IsFinite(table.TermRange(k).High))
                    continue;
                (double low, double high) = VertexTable.RangeOf(table.Denominators(i), table.Denominators(k));
                double middle =
                    low == 0 ? (double.IsFinite(high) ? high / 4 : 1) : double.IsFinite(high) ? Math.Sqrt(low * high) : 4 * low;
                double width = low == 0 || double.IsInfinity(high) ? 4 + 1e3 / (1 + Math.Abs(Math.Log(middle))) : high / low;
                if (width > most)
                    (falling, growing, most, level) = (i, k, width, middle);
            }
        }

        first = second = -1;
        if (falling < 0)
            return false;
        table.Read(growing, out _, out Span<double> g);
        g.CopyTo(Room.For(ref other, g.Length));
        table.Read(falling, out _, out g);
        (first, second) = (Planes.Add(1, g, -level, other), Planes.Add(-1, g, -level, other));
        return true;
    }
}

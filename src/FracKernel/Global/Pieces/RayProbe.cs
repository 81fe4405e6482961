using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Follows the objective to infinity along a cone's rays. Along start + s ray, a ratio whose denominator grows tends to its value
/// at the ray; any other is its value at the start plus s f(ray) / g(start). So the objective tends to a polynomial in s.
/// In homogeneous coordinates the same path, with a corner in place of the ray, leads to the edge of an open region.
/// </summary>
internal sealed class RayProbe(VertexTable table)
{
    // Fewer corners are tried where each costs more.
    private const int MostCorners = 16, TermsForOneCorner = 4096;
    private double[] direction = [], start = [];
    private AtStart[] atStart = [];
    private AtEnd[] atEnd = [], atEdge = [];

    public void FromCorners(Incumbent incumbent)
    {
        Cone cone = table.Cone;
        int most = Math.Clamp(TermsForOneCorner / table.Terms.Count, 1, MostCorners);
        for (int v = 0, corners = 0, step = 1 + (cone.Count - cone.RayCount - 1) / most; v < cone.Count; v++)
        {
            if (!table.IsLimit(v) && corners++ % step == 0)
                From(cone[v], incumbent);
        }
    }

    /// <summary>Offers a point of the region, and the limit from it along each ray and along their sum.</summary>
    public void From(ReadOnlySpan<double> point, Incumbent incumbent)
    {
        if (!incumbent.TryOffer(point) || !table.IsKnown || !TryStartAt(point))
            return;
        if (table.Cone.RayCount > 1)
            Follow(0, table.Cone.Count, incumbent);
        for (int v = 0; v < table.Cone.Count && !table.Terms.Budget.IsOverdueAt(v, 64L * table.Terms.Count); v++)
        {
            if (table.IsLimit(v))
                Follow(v, v + 1, incumbent);
        }
    }

    /// <summary>Offers the limit from an incumbent's point to the point of the edge at which the best one so far ends.</summary>
    public void ToEdge(Incumbent best, Incumbent incumbent)
    {
        if (best.EndsAtEdge && incumbent.HasPoint && TryStartAt(incumbent.Point))
            incumbent.OfferRay(incumbent.Point, best.Ray, Limit(atEdge));
    }

    /// <summary>False if rounding leaves a denominator in doubt, as it can far out, or if the solve is overdue.</summary>
    private bool TryStartAt(ReadOnlySpan<double> point)
    {
        Span<double> y = Room.For(ref start, point.Length);
        point.CopyTo(y);
        Small.Divide(y, point[^1]);
        Span<AtStart> ratios = Room.For(ref atStart, table.Terms.Count);
        for (int i = 0; i < ratios.Length; i++)
        {
            // The start itself is rounded, and may lie just outside the region.
            table.Read(i, out Span<double> f, out Span<double> g);
            double bottom = Compensated.Dot(g, y), doubt = 2 * ExactRegion.DataRounding * Small.AbsDot(g, y) / bottom;
            if (!(doubt is > 0 and < 1e-3) || table.Terms.Budget.IsOverdueAt(i, 128))
                return false;
            ratios[i] = new AtStart(Compensated.Dot(f, y) / bottom, bottom, doubt + VertexTable.Accuracy);
        }

        return true;
    }

    /// <summary>Follows one vertex, or the sum of the rays among a run of them.</summary>
    private void Follow(int first, int end, Incumbent incumbent)
    {
        Span<double> ray = Room.For(ref direction, table.Cone.Size);
        Span<AtEnd> ends = Room.For(ref atEnd, table.Terms.Count);
        ray.Clear();
        ends.Clear();
        for (int v = first; v < end; v++)
        {
            if (end > first + 1 && !table.Cone.IsRay(v))
                continue;
            Small.AddScaled(ray, 1, table.Cone[v]);
            for (int i = 0; i < ends.Length; i++)
                ends[i] = ends[i].Plus(table.Numerators(i)[v], table.Denominators(i)[v]);
        }

        double before = incumbent.AtInfinity;
        incumbent.OfferRay(start.AsSpan(0, ray.Length), ray, Limit(ends));
        if (incumbent.AtInfinity < before && incumbent.EndsAtEdge)
            ends.CopyTo(Room.For(ref atEdge, ends.Length));
    }

    /// <summary>NaN if rounding hides the limit, or if no term changes, so that the start is as good.</summary>
    private double Limit(ReadOnlySpan<AtEnd> ends)
    {
        Growth linear = default, quadratic = default;
        (double constant, bool changes) = (0, false);
        for (int i = 0; i < table.Terms.Count; i++)
        {
            (double f, double g, double size) = ends[i];
            changes |= table.Terms.WeightOf(i) != 0 && (g > 0 || size > 0);
            if (g > 0 || size == 0)
            {
                constant += table.Term(i, g > 0 ? f / g : atStart[i].Ratio);
                continue;
            }

            // Both transforms are homogeneous, so the term grows as its value at the ratio's rate.
            ref Growth growth = ref table.Terms.ShapeOf(i).IsSquared() ? ref quadratic : ref linear;
            growth.Rate += table.Term(i, f / atStart[i].Denominator);
            growth.Doubt += 4 * atStart[i].Doubt * Math.Abs(table.Term(i, size / atStart[i].Denominator));
        }

        (double rate, double doubt) = quadratic.Doubt > 0 ? quadratic : linear;
        return !changes || !double.IsFinite(constant) ? double.NaN
            : doubt == 0 ? constant
            : Math.Abs(rate) > doubt ? rate * double.PositiveInfinity
            : double.NaN;
    }

    /// <summary>A ratio at the start, and the share by which its denominator may be off.</summary>
    private readonly record struct AtStart(double Ratio, double Denominator, double Doubt);

    /// <summary>A ratio's forms at the end of a path, and the size of what was added up to give the numerator.</summary>
    private readonly record struct AtEnd(double Numerator, double Denominator, double Size)
    {
        public AtEnd Plus(double f, double g) => new(Numerator + f, Denominator + g, Size + Math.Abs(f));
    }

    private record struct Growth(double Rate, double Doubt);
}

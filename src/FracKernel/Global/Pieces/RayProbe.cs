using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Follows the objective to infinity along a cone's rays. Along start + s ray, a ratio whose denominator grows tends to its value
/// at the ray; any other is its value at the start plus s f(ray) / g(start). So the objective tends to a polynomial in s.
/// </summary>
internal sealed class RayProbe(VertexTable table)
{
    private double[] atStart = [], direction = [], start = [], mixture = [];

    /// <summary>Tries each corner as a point and as a start.</summary>
    public void FromCorners(Incumbent incumbent)
    {
        Cone cone = table.Cone;
        for (int v = 0; v < cone.Count; v++)
        {
            if (!cone.IsRay(v) && incumbent.TryOffer(cone[v]))
                From(cone[v], incumbent);
        }
    }

    /// <summary>Offers the limit from a point of the region along each ray, and along a mixture of them all.</summary>
    public void From(ReadOnlySpan<double> point, Incumbent incumbent)
    {
        Cone cone = table.Cone;
        if (!table.IsKnown || !TryStartAt(point))
            return;
        Span<double> weights = Room.For(ref mixture, cone.Count);
        for (int only = cone.RayCount > 1 ? -1 : 0; only < cone.Count; only++)
        {
            if (only >= 0 && !cone.IsRay(only))
                continue;
            Span<double> ray = Room.For(ref direction, cone.Size);
            ray.Clear();
            for (int v = 0; v < cone.Count; v++)
                Small.AddScaled(ray, weights[v] = v == only || (only < 0 && cone.IsRay(v)) ? 1 : 0, cone[v]);
            incumbent.OfferRay(start.AsSpan(0, cone.Size), ray, Limit(weights));
        }
    }

    /// <summary>False if rounding leaves a denominator in doubt, as it can far out.</summary>
    private bool TryStartAt(ReadOnlySpan<double> point)
    {
        Span<double> y = Room.For(ref start, point.Length), values = Room.For(ref atStart, 3 * table.Terms.Count);
        point.CopyTo(y);
        Small.Divide(y, point[^1]);
        for (int i = 0; i < table.Terms.Count; i++)
        {
            table.Read(i, out Span<double> f, out Span<double> g);
            (values[3 * i], values[3 * i + 1]) = (Compensated.Dot(f, y), Compensated.Dot(g, y));

            // The start itself is rounded, and may lie just outside the region.
            values[3 * i + 2] = 2 * Region.DataRounding * Small.AbsDot(g, y) / values[3 * i + 1] + VertexTable.Accuracy;
            if (!(values[3 * i + 2] is > 0 and < 1e-3))
                return false;
        }

        return true;
    }

    /// <summary>The limit along the ray that the weights mix; NaN if rounding hides it.</summary>
    private double Limit(ReadOnlySpan<double> weights)
    {
        Growth linear = default, quadratic = default;
        double constant = 0;
        for (int i = 0; i < table.Terms.Count; i++)
        {
            double f = Small.Dot(weights, table.Numerators(i)), g = Small.Dot(weights, table.Denominators(i));
            double size = Small.AbsDot(weights, table.Numerators(i));
            if (g > 0 || size == 0)
            {
                constant += table.Term(i, g > 0 ? f / g : atStart[3 * i] / atStart[3 * i + 1]);
                continue;
            }

            // Both transforms are homogeneous, so the term grows as its value at the ratio's rate.
            double rate = table.Term(i, f / atStart[3 * i + 1]), doubt = 4 * atStart[3 * i + 2] * Math.Abs(table.Term(i, size / atStart[3 * i + 1]));
            if (table.Terms.ShapeOf(i).IsSquared())
                quadratic = quadratic.Plus(rate, doubt);
            else
                linear = linear.Plus(rate, doubt);
        }

        Growth leading = quadratic.Doubt > 0 ? quadratic : linear;
        return leading.Doubt == 0 ? constant : Math.Abs(leading.Rate) > leading.Doubt ? leading.Rate * double.PositiveInfinity : double.NaN;
    }

    private readonly record struct Growth(double Rate, double Doubt)
    {
        public Growth Plus(double rate, double doubt) => new(Rate + rate, Doubt + doubt);
    }
}

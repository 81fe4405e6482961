using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Points and forms that give a cone a sense of scale, whatever the units. They guide the search and prove nothing.
/// </summary>
internal sealed class Landmarks(TermTable terms, Planes planes)
{
    private const int MostSamples = 24;
    private double[] centre = [], form = [], ratio = [], steps = [];

    private Span<double> Numerator => Room.For(ref ratio, 2 * terms.Size)[..terms.Size];

    private Span<double> Denominator => Room.For(ref ratio, 2 * terms.Size)[terms.Size..];

    private int SampleStep => (terms.Count + MostSamples - 1) / MostSamples;

    /// <summary>
    /// A central point (x, 1): a mean of the corners, moved along each ray as far as it takes the ratios to change.
    /// </summary>
    public ReadOnlySpan<double> Centre(Cone cone)
    {
        Span<double> y = Room.For(ref centre, terms.Size), step = Room.For(ref steps, terms.Size);
        y.Clear();
        step.Clear();
        for (int v = 0; v < cone.Count; v++)
        {
            if (!cone.IsRay(v))
                Small.AddScaled(y, Unevenly(v) / cone[v][^1], cone[v]);
        }

        Small.Divide(y, y[^1]);
        for (int v = 0; v < cone.Count; v++)
        {
            if (cone.IsRay(v))
                Small.AddScaled(step, Unevenly(v) * NaturalLength(cone, y, cone[v]) / cone.RayCount, cone[v]);
        }

        Small.AddScaled(y, 1, step);
        return y;
    }

    /// <summary>A sum of denominators, each scaled to 1 at the centre: the factor that they share.</summary>
    public ReadOnlySpan<double> Normaliser(Cone cone)
    {
        ReadOnlySpan<double> y = Centre(cone);
        Span<double> sum = Room.For(ref form, terms.Size);
        sum.Clear();
        for (int i = 0; i < terms.Count; i += SampleStep)
        {
            terms.Read(terms.SlotOf(i), Numerator, Denominator);
            Small.AddScaled(
                sum, 1 / Math.Max(Small.Dot(Denominator, y), Rounding.Unit * Small.AbsDot(Denominator, y)), Denominator);
        }

        return sum;
    }

    /// <summary>A form that grows along every ray: 0 at one corner and 1 at the centre.</summary>
    public ReadOnlySpan<double> Distance(Cone cone)
    {
        ReadOnlySpan<double> y = Centre(cone);
        Span<double> sum = Room.For(ref form, terms.Size);
        sum.Clear();
        foreach (int facet in cone.Facets(cone.FirstCorner))
        {
            ReadOnlySpan<double> plane = planes.Rounded(facet);
            if (Small.Dot(plane, y) > 1e-13 * Small.AbsDot(plane, y))
                Small.AddScaled(sum, 1 / (cone.Degree * Small.Dot(plane, y)), plane);
        }

        return sum;
    }

    /// <summary>Whether some term is clearly not zero at a point.</summary>
    public bool HasClearTerm(ReadOnlySpan<double> y)
    {
        for (int i = 0; i < terms.Count; i++)
        {
            terms.Read(terms.SlotOf(i), Numerator, Denominator);
            if (terms.WeightOf(i) != 0 && IsClear(Numerator, y))
                return true;
        }

        return false;
    }

    /// <summary>
    /// The geometric mean of the steps along a ray that double a denominator, or a numerator if that stays. If no ratio changes,
    /// the region's own facets give the scale.
    /// </summary>
    private double NaturalLength(Cone cone, ReadOnlySpan<double> from, ReadOnlySpan<double> ray)
    {
        (double Logarithms, int Count) mean = (0, 0);
        for (int i = 0; i < terms.Count; i += SampleStep)
        {
            terms.Read(terms.SlotOf(i), Numerator, Denominator);
            AddDoublingStep(IsClear(Denominator, ray) ? Denominator : Numerator, from, ray, ref mean);
        }

        for (int v = 0; v < cone.Count && mean.Count == 0; v++)
        {
            foreach (int facet in cone.Facets(v))
                AddDoublingStep(planes.Rounded(facet), from, ray, ref mean);
        }

        return mean.Count > 0 ? Math.Exp(mean.Logarithms / mean.Count) : Math.Max(1, 1e-6 * Small.AbsDot(from, ray));
    }

    private static void AddDoublingStep(
        ReadOnlySpan<double> form, ReadOnlySpan<double> from, ReadOnlySpan<double> ray, ref (double Logarithms, int Count) mean)
    {
        if (IsClear(form, ray) && IsClear(form, from))
            mean = (mean.Logarithms + Math.Log(Math.Abs(Small.Dot(form, from) / Small.Dot(form, ray))), mean.Count + 1);
    }

    // An uneven weight for each vertex, so that a mean seldom falls on a point of symmetry.
    private static double Unevenly(int vertex) => 1 + 0.618034 * vertex % 1;

    private static bool IsClear(ReadOnlySpan<double> form, ReadOnlySpan<double> y) =>
        Math.Abs(Small.Dot(form, y)) > 1e-12 * Small.AbsDot(form, y);
}

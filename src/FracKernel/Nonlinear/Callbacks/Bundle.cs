using FracKernel.Parametric;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>The cuts that are kept. At any level they enclose the feasible points whose ratios are all at or below it.</summary>
internal sealed class Bundle(Polyhedron region)
{
    // A cut may stand above its function by this part of their sizes before the function is called not convex.
    private const double Inexact = 1e-9;
    private readonly List<Cut> cuts = [];
    private long step;

    private int Capacity => 3 * region.Variables + 60;

    public void Add(Cut cut)
    {
        cut.LastUse = step;
        cuts.Add(cut);
    }

    /// <summary>The enclosure's point nearest to a centre; or null, and whether it is proved that there is none.</summary>
    public (double[]? Point, bool IsEmpty) Project(double[] centre, double level)
    {
        DenseRow[] rows = [.. region.Rows, .. cuts.Select(cut => cut.ToRow(level, region.Box))];
        var enclosure = new Polyhedron(region.Box, rows, region.IsInteger, region.Scale, region.Budget);
        double[] x = [.. centre];
        Highs.Outcome outcome = enclosure.Project(x);
        if (outcome != Highs.Outcome.Optimal)
            return (null, outcome == Highs.Outcome.Infeasible && TangentBound.ShowsEmpty(enclosure, centre));

        step++;
        for (int k = 0; k < cuts.Count; k++)
            cuts[k].LastUse = enclosure.Multipliers[region.Rows.Length + k] != 0 ? step : cuts[k].LastUse;
        if (cuts.Count > Capacity && cuts.Select(cut => cut.LastUse).OrderDescending().ElementAt(Capacity) is var oldest)
            cuts.RemoveAll(cut => cut.LastUse <= oldest && cut.LastUse < step);
        return (region.Admit(x) ? x : null, false);
    }

    /// <summary>A cut that another of the same function stands above at a level, which no convex function allows.</summary>
    public Cut? FindConcavity(double level)
    {
        foreach (Cut cut in cuts.TakeWhile(_ => !region.Budget.IsSpent()))
        {
            DenseRow row = cut.ToRow(level, region.Box);
            foreach (Cut other in cuts.Where(cut.IsOfSameFunction))
            {
                (double value, double size) = other.At(level);
                double tangent = Numbers.Dot(row.Slopes, other.Point) - row.Limits.Upper;
                if (tangent - value > Inexact * (size + cut.At(level).Size + Small.AbsDot(row.Slopes, other.Point)))
                    return cut;
            }
        }

        return null;
    }
}

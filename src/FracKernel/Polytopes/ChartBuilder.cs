using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>Chooses a chart in which a cone is a bounded, round polytope near the origin, with no flat directions.</summary>
internal sealed class ChartBuilder(Planes planes, Budget budget)
{
    // A normaliser that varies less than this over a bounded region is not worth a projective chart.
    private const double ProjectiveSpread = 4;

    // An axis that the others predict to within this share of its spread is sheared.
    private const double Thin = 1.0 / 8;

    // An axis that has shrunk to this share of its reach holds only rounding.
    private const double Flat = 1.0 / (1L << 46);
    private readonly List<Shear> planned = [];
    private double[] shifted = [], formerReach = [], columns = [];

    public Chart Chart { get; } = new();

    /// <summary>False if double precision cannot hold the chart, or the solve is overdue.</summary>
    /// <param name="cone">The cone.</param>
    /// <param name="normaliser">A form that is positive on it.</param>
    /// <param name="focus">A point x to be most precise around, at some cost in speed; or empty.</param>
    public bool TryBuild(Cone cone, ReadOnlySpan<double> normaliser, ReadOnlySpan<double> focus)
    {
        bool exactly = !focus.IsEmpty;
        Chart.Reset(planes);
        foreach (int j in planes.Free)
            Chart.Add(new Shear(j, Chart.Pivot, exactly ? -focus[j] : -OriginAmongCorners(cone, j)));
        if (cone.RayCount > 0 || (!exactly && Spread(cone, normaliser) > ProjectiveSpread))
            Normalise(cone, normaliser);
        bool TryLocate() => Chart.TryLocate(cone, exactly, budget);
        if (!TryLocate())
            return false;

        Room.For(ref formerReach, planes.Size);
        foreach (int j in Chart.Axes)
            formerReach[j] = Chart.Reach(j);
        if (!exactly && ((MakeRound() && !TryLocate()) || (Recentre() && !TryLocate())))
            return false;
        for (int k = Chart.Axes.Count - 1; k >= 0; k--)
        {
            if (Chart.Reach(Chart.Axes[k]) <= (exactly ? 0 : Flat * formerReach[Chart.Axes[k]]))
                Chart.Axes.RemoveAt(k);
        }

        // A single point keeps one axis, of no length, so that no loop has to allow for having none.
        if (Chart.Axes.Count == 0)
            Chart.Axes.Add(Chart.Pivot == 0 ? 1 : 0);

        return true;
    }

    /// <summary>
    /// The end of a range that is nearer to 0, if the range is far from 0 for its width. Never its middle: that would cost
    /// precision near 0 in a range like [0, 1e9].
    /// </summary>
    private static double Origin(double low, double high)
    {
        double nearest = low > 0 ? low : high < 0 ? high : 0;
        return Math.Abs(nearest) > high - low ? nearest : 0;
    }

    private static double OriginAmongCorners(Cone cone, int variable)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int v = 0; v < cone.Count; v++)
        {
            if (!cone.IsRay(v))
                (low, high) = (Math.Min(low, cone[v][variable] / cone[v][^1]), Math.Max(high, cone[v][variable] / cone[v][^1]));
        }

        return Origin(low, high);
    }

    private static double Spread(Cone cone, ReadOnlySpan<double> normaliser)
    {
        (double low, double high) = (double.PositiveInfinity, 0);
        for (int v = 0; v < cone.Count; v++)
        {
            double value = Small.Dot(normaliser, cone[v]) / cone[v][^1];
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        return high / low;
    }

    /// <summary>
    /// Makes a multiple of the normaliser the pivot, in place of t unless another coordinate weighs far more in it.
    /// </summary>
    private void Normalise(Cone cone, ReadOnlySpan<double> normaliser)
    {
        int t = planes.Size - 1, pivot = t;
        Span<double> form = Room.For(ref shifted, 2 * planes.Size)[..planes.Size];
        Span<double> origin = shifted.AsSpan(planes.Size, planes.Size);
        normaliser.CopyTo(form);
        origin.Clear();
        foreach ((int target, _, double factor) in Chart.Shears)
            (form[t], origin[target]) = (form[t] - factor * form[target], -factor);

        double heaviest = 8 * Weight(cone, normaliser, t, 0) * Math.Abs(form[t]);
        foreach (int j in planes.Free)
        {
            double weight = Weight(cone, normaliser, j, origin[j]) * Math.Abs(form[j]);
            if (weight > heaviest)
                (pivot, heaviest) = (j, weight);
        }

        Chart.ChangePivot(pivot);
        foreach (int j in Chart.Axes)
            Chart.Add(new Shear(pivot, j, form[j] / form[pivot]));
    }

    private static double Weight(Cone cone, ReadOnlySpan<double> normaliser, int coordinate, double origin)
    {
        double largest = 0;
        for (int v = 0; v < cone.Count; v++)
            largest = Math.Max(largest, Math.Abs((cone[v][coordinate] - origin * cone[v][^1]) / Small.Dot(normaliser, cone[v])));
        return largest;
    }

    /// <summary>
    /// Gram-Schmidt on the vertices' coordinates. Its shears are kept only if the polytope proves thin and oblique.
    /// </summary>
    private bool MakeRound()
    {
        int n = Chart.Axes.Count;
        Span<double> spread = stackalloc double[n];
        Room.For(ref columns, n * Chart.VertexCount);
        for (int k = 0; k < n; k++)
            spread[k] = LoadCentredColumn(k);

        planned.Clear();
        bool thin = false;
        while (LeastPredicted(spread, out double share) is var next and >= 0)
        {
            thin |= share < Thin;
            spread[next] = 0;
            for (int k = 0; k < n && share > 16 * Flat; k++)
            {
                if (spread[k] == 0)
                    continue;
                double factor = -Small.Dot(Column(k), Column(next)) / Small.Dot(Column(next), Column(next));
                Small.AddScaled(Column(k), factor, Column(next));
                planned.Add(new Shear(
                    Chart.Axes[k], Chart.Axes[next], factor * formerReach[Chart.Axes[k]] / formerReach[Chart.Axes[next]]));
            }
        }

        for (int k = 0; k < planned.Count && thin; k++)
            Chart.Add(planned[k]);
        return thin;
    }

    /// <summary>Gives the column's length, or 0 if the coordinate is constant.</summary>
    private double LoadCentredColumn(int k)
    {
        Span<double> column = Column(k);
        double mean = 0, reach = formerReach[Chart.Axes[k]];
        for (int v = 0; v < column.Length; v++)
            mean += (column[v] = Chart.Point(v)[Chart.Axes[k]] / reach) / column.Length;
        for (int v = 0; v < column.Length; v++)
            column[v] -= mean;
        double length = Math.Sqrt(Small.Dot(column, column));
        return length > 1e-11 ? length : 0;
    }

    /// <summary>
    /// The column that has kept the largest share of its spread, among those not yet used; -1 if there is none.
    /// </summary>
    private int LeastPredicted(ReadOnlySpan<double> spread, out double share)
    {
        (int best, share) = (-1, -1);
        for (int k = 0; k < spread.Length; k++)
        {
            double left = spread[k] == 0 ? -1 : Math.Sqrt(Small.Dot(Column(k), Column(k))) / spread[k];
            if (left > share)
                (best, share) = (k, left);
        }

        return best;
    }

    private Span<double> Column(int k) => columns.AsSpan(k * Chart.VertexCount, Chart.VertexCount);

    private bool Recentre()
    {
        int before = Chart.Shears.Length;
        foreach (int j in Chart.Axes)
            Chart.Add(new Shear(j, Chart.Pivot, -Origin(Chart.Low(j), Chart.High(j))));
        return Chart.Shears.Length > before;
    }
}

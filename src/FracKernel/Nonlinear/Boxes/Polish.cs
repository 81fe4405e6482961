namespace FracKernel.Nonlinear;

/// <summary>
/// Newton's method in a trust box, on the relaxation itself, so that the point is accurate and not only its value.
/// </summary>
internal static class Polish
{
    private const int MostSteps = 40;
    private const double FirstRadius = 1.0 / 64, LeastRadius = 1e-11;

    public static void Run(NearChart chart, Relaxation relaxation, BestPoint best)
    {
        Polyhedron region = best.Region;
        int n = region.Variables;
        (var sides, double[] units, double[] from) = (new Interval[n], new double[n], new double[n]);
        for (int j = 0; j < n; j++)
        {
            units[j] = region.IsInteger[j]
                ? 0
                : Math.Min(region.Box[j].Width, Math.Max(region.Scale[j], Math.Abs(best.Point[j])));
        }

        double radius = FirstRadius;
        for (int step = 0; step < MostSteps && radius > LeastRadius && !best.IsFinal && !region.Budget.IsSpent(); step++)
        {
            best.Point.CopyTo(from, 0);
            for (int j = 0; j < n; j++)
                sides[j] = new Interval(from[j] - radius * units[j], from[j] + radius * units[j]).Within(region.Box[j]);
            double bound = relaxation.Bound(chart, sides, double.NegativeInfinity, double.PositiveInfinity), length = 0;
            for (int j = 0; j < n; j++)
                length = units[j] > 0 ? Math.Max(length, Math.Abs(relaxation.Point[j] - from[j]) / units[j]) : length;
            bool isBetter = length > 0 && best.Offer(relaxation.Point);
            if (bound >= best.Value - 4 * best.Noise)
                return;
            radius = isBetter ? Math.Min(2 * length, 8 * FirstRadius) : Math.Min(radius, length > 0 ? length : radius / 4) / 4;
        }
    }
}

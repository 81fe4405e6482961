namespace FracKernel.Pareto;

/// <summary>For each objective, an efficient point where it is best. They span the front, and give it its scales.</summary>
internal sealed class Extremes
{
    // A range below this part of an objective's size is taken to be that much: it is too near the solves' gap to be divided.
    private const double LeastRange = 1e-6;

    /// <summary>Finds them, or as many as come before an obstacle.</summary>
    public Extremes(Objectives objectives)
    {
        (Ideal, Scales) = (new double[objectives.Count], new double[objectives.Count]);
        if (!objectives.CheckRegion())
            return;
        for (int k = 0; k < objectives.Count; k++)
        {
            if (objectives.Minimize(k, objectives.Ceilings()) is not var (point, bound))
                return;
            (point, Ideal[k]) = (objectives.Improve(point, k, skipped: 1), bound);
            if (objectives.Obstacle is not null)
                return;
            Points.Add(point);
        }

        for (int k = 0; k < objectives.Count; k++)
        {
            double range = Points.Max(point => point.Costs[k]) - Ideal[k], size = objectives.SizeOf(k, Points[k].X);
            Scales[k] = Math.Max(range, size > 0 ? LeastRange * size : 1);
        }
    }

    public List<Candidate> Points { get; } = [];

    /// <summary>A proved bound on each cost.</summary>
    public double[] Ideal { get; }

    /// <summary>Each cost's range over the points.</summary>
    public double[] Scales { get; }

    /// <summary>By what part of its range a point is above some costs, in the objective where that is most.</summary>
    public double Excess(Candidate point, double[] costs) =>
        Scales.Select((scale, k) => (point.Costs[k] - costs[k]) / scale).Max();
}

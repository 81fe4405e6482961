namespace FracKernel.Applications.Polygons;

/// <summary>Evaluates every critical direction, then gives the solver each arc between them that might be better.</summary>
internal sealed class SupportSearch(Polygon polygon, SupportCost cost, Effort effort)
{
    private readonly Lattice lattice = polygon.Lattice;
    private readonly List<(SupportArc Arc, double Bound)> promising = [];
    private (double Cost, PlanePoint Up, Chord Critical) best = (double.PositiveInfinity, default, default);

    private double Unit => cost == SupportCost.Area ? lattice.Unit * lattice.Unit : lattice.Unit;

    private double Floor => Math.Min(1, cost == SupportCost.Area ? polygon.Area : polygon.Perimeter);

    public Result Run()
    {
        var hull = new Hull(polygon);
        SupportSweep? sweep =
            Pocket.AllOf(polygon, hull, effort) is { } pockets ? new(polygon, hull, pockets, cost, effort) : null;
        if (sweep is null || effort.IsSpent())
            return effort.Conclude(double.NaN, 0, Floor, []);
        bool isWhole = TryCriticalDirections(sweep);
        if (NeedsNoSupport(best.Critical))
            return Conclude(0, 0);
        double bound = isWhole ? SearchArcs(sweep.Error) - sweep.Error : 0;
        return Conclude(Math.Max(0, best.Cost), Math.Max(0, bound));
    }

    private Result Conclude(double least, double bound) =>
        effort.Conclude(least * Unit, bound * Unit, Floor, [best.Up.X + 0.0, best.Up.Y + 0.0]);

    /// <summary>Tells whether the sweep got all the way round.</summary>
    private bool TryCriticalDirections(SupportSweep sweep)
    {
        foreach (SupportArc arc in sweep.Arcs())
        {
            effort.Nodes++;
            if (arc.CostAtStart is var here && here < best.Cost)
            {
                best = (here, arc.Start, arc.Critical);
                promising.RemoveAll(other => other.Bound >= here);
            }

            if (arc.QuickBound() is var bound && bound < best.Cost)
                promising.Add((arc, bound));
            effort.Report(best.Cost * Unit, 0);
            if (effort.IsSpent())
                return false;
        }

        return true;
    }

    /// <summary>Gives a bound on the cost over all directions.</summary>
    private double SearchArcs(double error)
    {
        var solver = new Solver();
        double least = double.PositiveInfinity, scale = Math.Max(Math.Max(best.Cost, error), Floor / Unit);
        foreach ((SupportArc arc, double quick) in promising.OrderBy(entry => entry.Bound))
        {
            if (quick >= best.Cost - error || effort.IsSpent())
                return Math.Min(Math.Min(least, quick), best.Cost);
            Result found = solver.Solve(arc.ToProblem(1 / scale), effort.ForPart(effort.Options.Gap / 4), effort.Cancellation);
            if (found.Objective * scale < best.Cost - error && found.Status is Status.Optimal or Status.Limit)
                best = (found.Objective * scale, arc.DirectionAt(found.X[0]), default);
            least = Math.Min(least, found.Bound * scale > quick ? found.Bound * scale : quick);
        }

        return Math.Min(least, best.Cost);
    }

    /// <summary>Whether, exactly, only one edge faces down and it is level. Rounding would hide that the cost is 0.</summary>
    private bool NeedsNoSupport(Chord up) =>
        Enumerable.Range(0, polygon.Vertices.Length).Select(k => new Chord(k, k + 1))
            .Where(edge => lattice.Cross(edge, up) > 0).Take(2).ToArray() is [var only] && lattice.Dot(only, up) == 0;
}

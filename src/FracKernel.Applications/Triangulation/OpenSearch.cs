namespace FracKernel.Applications;

/// <summary>Solves for a place on the whole open region in front of the views, by the general solver.</summary>
internal sealed class OpenSearch(Sights sights, ResidualTable table, SolverOptions given)
{
    private readonly SolverOptions options = Request.ForSearch(given, isOpen: true);

    /// <summary>The answer in the world's coordinates, with the solver's objective.</summary>
    public Location Solve(in Request request, Vector3D? start)
    {
        sights.MeasureFrom(MostTemptingCentre(request.Cost));
        var axes = new DepthAxes(sights.All[0].Depth);
        table.Clear();
        foreach (ref readonly Sight sight in sights.All)
        {
            View view = axes.ToView(sight, 1 / sights.Spread * sights.Offset(sight));
            table.Add(view);
            if (request.DepthFloor > 0)
                table.AddRow(view.Depth, request.DepthFloor / sights.Spread);
        }

        Location found = Run(request, start is { } point ? axes.FromWorld(1 / sights.Spread * (point - sights.Origin)) : null);
        return found switch
        {
            { Ray: { } local } when axes.ToWorld(local) is var ray => found with { Point = null, Ray = 1 / ray.Length * ray },
            { Point: { } local } when sights.Origin + sights.Spread * axes.ToWorld(local) is var place =>
                found with { Point = found.Status == Status.Unattained ? NearestCentre(place) : place },
            _ => found,
        };
    }

    /// <summary>
    /// For views that share a centre, where only the direction counts: the best place at some depth in the first.
    /// </summary>
    public Location SolveDirection(in Request request, double depth)
    {
        var found = new Location(Status.Optimal) { Point = sights.All[0].Ray, Objective = 0, Bound = 0 };
        if (sights.Count > 1)
        {
            table.Clear();
            foreach (ref readonly Sight sight in sights.All)
                table.Add(new View(new(sight.Across, 0), new(sight.Down, 0), new(sight.Depth, 0)));
            table.AddRow(new Form(sights.All[0].Depth, 0), 1, 1);
            found = Run(request, found.Point);
        }

        if (found.Point is not { } direction)
            return found;
        foreach (ref readonly Sight sight in sights.All)
            depth = Math.Max(depth, 2 * request.DepthFloor / sight.Depth.Dot(direction));
        return found with { Point = sights.Origin + depth * direction, IsDepthFree = true };
    }

    private Location Run(in Request request, Vector3D? start)
    {
        Location found = table.Solve(request, options, double.PositiveInfinity, start);
        return found.Status == Status.Infeasible ? found with { Message = "no place has a positive depth in every view" } : found;
    }

    /// <summary>
    /// The centre at which the other views cost least. As the origin it is exact, so two views from it still meet there and
    /// nowhere else, and places near it lose no digits.
    /// </summary>
    private Vector3D MostTemptingCentre(ReprojectionCost cost)
    {
        ReadOnlySpan<Sight> all = sights.All;
        (Vector3D best, double least, int objector) = (all[0].Center, double.PositiveInfinity, 0);
        foreach (ref readonly Sight candidate in all)
        {
            // The view that ruled out the last centre is asked first, and mostly rules out this one too.
            double total = 0;
            for (int asked = 0; asked < all.Length && total < least; asked++)
            {
                if (!Sights.Coincide(all[objector].Center, candidate.Center))
                    total = Sights.Combine(cost, total, all[objector], candidate.Center - all[objector].Center);
                objector = total < least ? (objector + 1) % all.Length : objector;
            }

            if (total < least)
                (best, least) = (candidate.Center, total);
        }

        return best;
    }

    private Vector3D NearestCentre(Vector3D place)
    {
        Vector3D nearest = sights.Origin;
        foreach (ref readonly Sight sight in sights.All)
            nearest = (sight.Center - place).Length < (nearest - place).Length ? sight.Center : nearest;
        return nearest;
    }
}

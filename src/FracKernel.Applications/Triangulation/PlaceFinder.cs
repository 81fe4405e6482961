namespace FracKernel.Applications;

/// <summary>Finds the best place for some sights by the cheapest proof that works.</summary>
internal sealed class PlaceFinder
{
    private const string OutOfPrecision = "double precision ran out before the gap was closed";

    // A fit at infinity gives the search a start this many spreads away.
    private const double FarStart = 1e6;
    private readonly Sights sights;
    private readonly SolverOptions options;
    private readonly LocalFit fit;
    private readonly BasinSearch box;
    private readonly OpenSearch open;
    private Request request;

    public PlaceFinder(Sights sights, SolverOptions options)
    {
        var table = new ResidualTable();
        (this.sights, this.options, fit) = (sights, options, new LocalFit(sights));
        (box, open) = (new BasinSearch(fit, table, options), new OpenSearch(sights, table, options));
    }

    /// <summary>Tries the local fit alone, then a search near it, then a search everywhere.</summary>
    public Location Solve(in Request asked, Vector3D? guess)
    {
        request = asked;
        sights.MeasureFrom(sights.All[0].Center);
        if (sights.Spread == 0)
            return Valued(open.SolveDirection(request, FreeDepth(guess)));
        if (!fit.TryRun())
            return Valued(open.Solve(request, null));

        var basin = new Basin(fit);
        bool isSquared = request.Cost == ReprojectionCost.L2;
        (Vector3D place, double bound) = (fit.ToWorld(fit.Unknowns), isSquared ? basin.Bound : 0);
        Location local = Valued(fit.Unknowns.Z > 0
            ? new(Status.Optimal) { Point = place, Bound = bound }
            : new(Status.Unattained) { Ray = place, Bound = bound });
        if (isSquared && options.Method == Method.Auto && IsSettled(local))
            return local;

        Location? near = box.Solve(request, basin, local.Objective) is { } boxed ? Valued(boxed) : null;
        if (near is { } settled && IsSettled(settled))
            return settled;

        Vector3D start = fit.Unknowns.Z > 0 ? place : sights.Origin + FarStart * sights.Spread * place;
        Location found = Valued(open.Solve(request, start));
        found = found.Status == Status.Limit ? Salvaged(found, near ?? local) : WithBetterRay(found, local);
        return found with { Nodes = found.Nodes + (near?.Nodes ?? 0) };
    }

    private double FreeDepth(Vector3D? guess) =>
        guess is { } point && sights.All[0].Depth.Dot(point - sights.Origin) is > 0 and < 1e100 and var depth ? depth : 1;

    /// <summary>Takes the objective from the place as it is returned, rounded to the world's coordinates.</summary>
    private Location Valued(in Location found)
    {
        double objective = found.Ray is { } ray ? sights.Cost(request.Cost, ray, weight: 0)
            : found.Point is { } point && found.Status != Status.Unattained ? sights.Cost(request.Cost, point)
            : found.Objective;
        Location valued = double.IsInfinity(objective)
            ? found with { Point = null, Ray = null, Objective = double.NaN }
            : found with { Objective = objective, Bound = found.Bound > objective ? objective : found.Bound };
        return found.Status is Status.Optimal or Status.Unattained && !(valued.Gap <= options.Gap)
            ? valued with { Status = Status.Limit, Message = OutOfPrecision }
            : valued;
    }

    private bool IsSettled(in Location found) => found.Status is Status.Optimal or Status.Unattained && KeepsFloor(found.Point);

    private bool KeepsFloor(Vector3D? place) =>
        request.DepthFloor == 0 || place is not { } point || sights.LeastDepth(point) >= request.DepthFloor;

    /// <summary>A search that was stopped, with an earlier step's place and bound where they are better.</summary>
    private Location Salvaged(Location stopped, in Location earlier)
    {
        if ((earlier.Point ?? earlier.Ray) is not null && KeepsFloor(earlier.Point) && !(stopped.Objective <= earlier.Objective))
            stopped = stopped with { Point = earlier.Point, Ray = earlier.Ray, Objective = earlier.Objective };
        double bound = double.MaxNumber(stopped.Bound, earlier.Bound);
        return stopped with { Bound = bound > stopped.Objective ? stopped.Objective : bound };
    }

    /// <summary>A search ends anywhere within the gap, so it may miss that the fit's place at infinity is better still.</summary>
    private Location WithBetterRay(in Location found, in Location local) =>
        local.Ray is not null && local.Objective < found.Objective
            ? Valued(found with { Status = Status.Unattained, Point = null, Ray = local.Ray })
            : found;
}

using System.Diagnostics;

namespace FracKernel.Applications;

/// <summary>
/// Finds the proved best place of a point seen by known cameras, or of a camera that sees known points. It keeps its memory, and
/// under <see cref="ReprojectionCost.L2"/> and <see cref="ReprojectionCost.L1"/> allocates nothing once warm. Use one for each thread.
/// </summary>
public sealed class Triangulator
{
    private readonly Sights sights = new();
    private readonly LocalFit fit;
    private readonly BoxSearch box;
    private readonly OpenSearch open;

    /// <summary>A triangulator with no memory yet.</summary>
    public Triangulator()
    {
        var table = new RatioTable();
        fit = new LocalFit(sights);
        (box, open) = (new BoxSearch(fit, table), new OpenSearch(sights, table));
    }

    /// <summary>What is minimised.</summary>
    public ReprojectionCost Cost { get; init; }

    /// <summary>The least depth in every view, in the world's units. With 0, any positive depth will do.</summary>
    public double DepthFloor { get; init; }

    /// <summary>The gap and the limits of each solve. <see cref="Method.BranchAndBound"/> makes it search even where it need not.</summary>
    public SolverOptions Options { get; init; } = SolverOptions.Default;

    /// <summary>Places one point. Bad input, a limit and a cancellation are statuses of the result, not exceptions.</summary>
    /// <param name="cameras">The scene's cameras.</param>
    /// <param name="track">Where some of them see the point. Unplaced ones are left out.</param>
    /// <param name="guess">Gives the depth if the views leave it free, which is otherwise 1. It has no other effect.</param>
    /// <param name="cancellationToken">Stops a search with its best point and bound.</param>
    public Location Triangulate(
        ReadOnlySpan<Camera> cameras,
        ReadOnlySpan<Observation> track,
        Vector3D? guess = null,
        CancellationToken cancellationToken = default)
    {
        var request = new Request(Cost, DepthFloor, Options, Stopwatch.GetTimestamp(), cancellationToken);
        sights.Clear();
        for (int i = 0; i < track.Length; i++)
        {
            (int index, double x, double y) = track[i];
            if ((uint)index >= cameras.Length || cameras[index] is not { } camera)
                return Invalid($"observation {i}: there is no camera {index}");
            if (camera.IsPlaced && sights.Add(camera.Rotation, camera.Lens, camera.Centre, x, y, sign: 1) is { } fault)
                return Invalid($"observation {i}, in camera {camera.Name ?? $"{index}"}: {fault}");
        }

        return sights.Count == 0
            ? Invalid("no placed camera sees the point")
            : Finish(request, Solve(request, guess), "the cost falls towards x, a camera's centre, where the point cannot be");
    }

    /// <summary>Places a camera whose rotation is known. The result's point is its centre.</summary>
    /// <param name="rotation">The camera's rotation.</param>
    /// <param name="lens">Its lens.</param>
    /// <param name="landmarks">The points that it sees, and where.</param>
    /// <param name="cancellationToken">Stops a search with its best point and bound.</param>
    public Location LocateCamera(
        Rotation rotation, Lens lens, ReadOnlySpan<Landmark> landmarks, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(lens);
        var request = new Request(Cost, DepthFloor, Options, Stopwatch.GetTimestamp(), cancellationToken);
        if (lens.FocalX == 0 || lens.FocalY == 0)
            return Invalid("the camera is unplaced: it has no focal length");
        sights.Clear();
        for (int i = 0; i < landmarks.Length; i++)
        {
            if (sights.Add(rotation, lens, landmarks[i].Point, landmarks[i].X, landmarks[i].Y, sign: -1) is { } fault)
                return Invalid($"landmark {i}: {fault}");
        }

        return sights.Count == 0
            ? Invalid("the camera sees no point")
            : Finish(request, Solve(request, null), "the cost falls towards x, one of the points, where the camera cannot be");
    }

    private static Location Invalid(string message) => new(Status.Invalid) { Message = message };

    /// <summary>Tries the cheapest proof first: the local fit alone, then a search near it, then a search everywhere.</summary>
    private Location Solve(in Request request, Vector3D? guess)
    {
        if (FaultInSettings() is { } fault)
            return Invalid(fault);
        sights.MeasureFrom(sights.All[0].Centre);
        if (sights.Spread == 0)
            return Valued(open.SolveDirection(request, FreeDepth(guess)));
        if (!fit.TryRun())
            return Valued(open.Solve(request, null));

        var basin = new Basin(fit);
        Vector3D place = fit.ToWorld(fit.Unknowns);
        bool isFinite = fit.Unknowns.Z > 0;
        Location local = Valued(isFinite
            ? new(Status.Optimal) { Point = place, Bound = basin.Bound }
            : new(Status.Unattained) { Ray = place, Bound = basin.Bound });
        if (Cost == ReprojectionCost.L2 && Options.Method == Method.Auto && IsSettled(local))
            return local;
        Location? near = box.Solve(request, basin, local.Objective) is { } boxed ? Valued(boxed) : null;
        if (near is { } settled && IsSettled(settled))
            return settled;
        Location found = Valued(open.Solve(request, isFinite ? place : sights.Origin + 1e6 * sights.Spread * place));
        if (found.Status == Status.Limit)
            return Salvaged(found, near ?? local with { Bound = Cost == ReprojectionCost.L2 ? local.Bound : 0 });

        // A search ends within the gap, and the fit is exact: where it is at infinity and as good, it gives the better ray.
        return !isFinite && found.Status is Status.Optimal or Status.Unattained && local.Objective < found.Objective
            ? Valued(found with { Status = Status.Unattained, Point = null, Ray = place })
            : found;
    }

    private string? FaultInSettings() =>
        !(DepthFloor is >= 0 and < double.PositiveInfinity) ? "the depth floor must be 0 or more, and finite"
        : (uint)Cost > (uint)ReprojectionCost.LInfinity ? $"the cost {Cost} is unknown"
        : !(Options.Gap >= 0) ? "the gap must be 0 or more"
        : null;

    private double FreeDepth(Vector3D? guess) =>
        guess is { } point && sights.All[0].Depth.Dot(point - sights.Origin) is > 0 and < 1e100 and var depth ? depth : 1;

    /// <summary>Takes the objective from the place as it is returned, rounded to the world's coordinates.</summary>
    private Location Valued(in Location found)
    {
        double objective = found.Ray is { } ray ? sights.Cost(Cost, ray, weight: 0)
            : found.Point is { } point && found.Status != Status.Unattained ? sights.Cost(Cost, point)
            : found.Objective;
        Location valued = found with { Objective = objective, Bound = found.Bound > objective ? objective : found.Bound };
        return double.IsInfinity(objective) ? Imprecise(found with { Point = null, Ray = null, Objective = double.NaN })
            : found.Status is Status.Optimal or Status.Unattained && !(valued.Gap <= Options.Gap) ? Imprecise(valued)
            : valued;
    }

    private static Location Imprecise(in Location found) =>
        found with { Status = Status.Limit, Message = found.Status == Status.Limit ? found.Message : "double precision ran out before the gap was closed" };

    private bool IsSettled(in Location found) =>
        found.Status is Status.Optimal or Status.Unattained && KeepsFloor(found.Point);

    private bool KeepsFloor(Vector3D? place) => DepthFloor == 0 || place is not { } point || sights.LeastDepth(point) >= DepthFloor;

    /// <summary>A search that was stopped, with an earlier step's point and bound where they are better.</summary>
    private Location Salvaged(Location stopped, in Location earlier)
    {
        if (earlier.Point is not null && KeepsFloor(earlier.Point) && !(stopped.Objective <= earlier.Objective))
            stopped = stopped with { Point = earlier.Point, Objective = earlier.Objective };
        return Valued(stopped with { Bound = double.MaxNumber(stopped.Bound, earlier.Bound) });
    }

    private Location Finish(in Request request, in Location found, string atCentre) => found with
    {
        Views = sights.Count,
        Seconds = (Stopwatch.GetTimestamp() - request.Started) / (double)Stopwatch.Frequency,
        Message = found.Status == Status.Unattained
            ? found.Ray is null ? atCentre : "the cost falls all the way to infinity along the ray"
            : found.Message ?? (found.IsDepthFree ? "there is no baseline, so any depth along this direction is as good" : null),
    };
}

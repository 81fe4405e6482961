using System.Diagnostics;
using FracKernel.Problems;

namespace FracKernel.Applications;

/// <summary>
/// Finds the proved best place of a point seen by known cameras, or of a camera that sees known points. It keeps its memory, and
/// under <see cref="ReprojectionCost.L2"/> and <see cref="ReprojectionCost.L1"/> allocates nothing once warm, unless it has a
/// time limit. Use one for each thread.
/// </summary>
public sealed class Triangulator
{
    private readonly Sights sights = new();
    private PlaceFinder? finder;
    private bool isBusy;

    /// <summary>What is minimised.</summary>
    public ReprojectionCost Cost { get; init; }

    /// <summary>The least depth in every view, in the world's units. With 0, any positive depth will do.</summary>
    public double DepthFloor { get; init; }

    /// <summary>
    /// The gap and the limits of each solve. <see cref="Method.BranchAndBound"/> makes it search even where it need not.
    /// </summary>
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
        using var turn = new Turn(ref isBusy, nameof(Triangulator));
        var request = new Request(Cost, DepthFloor, Stopwatch.GetTimestamp(), cancellationToken);
        sights.Clear();
        for (int i = 0; i < track.Length; i++)
        {
            (int index, double x, double y) = track[i];
            if ((uint)index >= cameras.Length || cameras[index] is not { } camera)
                return Invalid($"observation {i}: there is no camera {index}");
            if (camera.IsPlaced && sights.Add(camera.Rotation, camera.Lens, camera.Center, x, y, sign: 1) is { } fault)
                return Invalid($"observation {i}, in camera {camera.Name ?? $"{index}"}: {fault}");
        }

        return sights.Count == 0
            ? Invalid("no placed camera sees the point")
            : Solve(request, guess, "the cost falls towards x, a camera's centre, where the point cannot be");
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
        using var turn = new Turn(ref isBusy, nameof(Triangulator));
        var request = new Request(Cost, DepthFloor, Stopwatch.GetTimestamp(), cancellationToken);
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
            : Solve(request, null, "the cost falls towards x, one of the points, where the camera cannot be");
    }

    private static Location Invalid(string message) => new(Status.Invalid) { Message = message };

    private Location Solve(in Request request, Vector3D? guess, string atCentre)
    {
        if (FaultInSettings() is { } fault)
            return Invalid(fault);
        Location found = (finder ??= new PlaceFinder(sights, Options)).Solve(request, guess);
        return found with
        {
            Views = sights.Count,
            Seconds = (Stopwatch.GetTimestamp() - request.Started) / (double)Stopwatch.Frequency,
            Message = found switch
            {
                { Status: Status.Unattained, Ray: null } => atCentre,
                { Status: Status.Unattained } => "the cost falls all the way to infinity along the ray",
                { Status: Status.Optimal, IsDepthFree: true } =>
                    "there is no baseline, so any depth along this direction is as good",
                _ => found.Message,
            },
        };
    }

    private string? FaultInSettings() =>
        DepthFloor is not (>= 0 and < double.PositiveInfinity) ? "the depth floor must be 0 or more, and finite"
        : (uint)Cost > (uint)ReprojectionCost.LInfinity ? $"the cost {Cost} is unknown"
        : !(Options.Gap >= 0) ? "the gap must be 0 or more"
        : null;
}

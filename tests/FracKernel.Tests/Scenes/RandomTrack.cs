using FracKernel.Applications;

namespace FracKernel.Tests.Scenes;

/// <summary>A track of some awkward kind, valued without the triangulator's code.</summary>
internal sealed record RandomTrack(Camera[] Cameras, Observation[] Observations)
{
    public static readonly Lens Pinhole = new(500, 520, 320, 240);

    public static Vector3D Draw(Random random, double size) =>
        size * new Vector3D(2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1);

    /// <summary>
    /// Cameras round a point, in a row or one behind another, with a baseline of any width; some tracks have outliers.
    /// </summary>
    public static RandomTrack Draw(Random random)
    {
        (int layout, double baseline) = (random.Next(4), Math.Pow(10, -3 * random.NextDouble()));
        (double noise, int outliers) = (random.Next(4) switch { 0 => 0, 1 => 20, _ => 1 }, Math.Max(0, random.Next(-2, 3)));
        Vector3D point = Draw(random, 0.5) + new Vector3D(0, 0, 5);
        var cameras = new Camera[random.Next(2, 7)];
        for (int i = 0; i < cameras.Length; i++)
        {
            Rotation rotation = layout == 1 ? Rotation.Identity : Rotation.FromVector(Draw(random, layout == 3 ? 2 : 0.3));
            Vector3D centre = layout switch
            {
                0 => Draw(random, baseline),
                1 => new(i * baseline, 0, 0),
                2 => new(0, 0, -i * baseline),
                _ => point - 4 * rotation.Forward + Draw(random, 1),
            };
            cameras[i] = Camera.At(centre, rotation, Pinhole);
        }

        // One track in five has an image twice.
        IEnumerable<int> seers =
            Enumerable.Range(0, cameras.Length).Concat(random.Next(5) == 0 ? [random.Next(cameras.Length)] : []);
        Observation[] track = [.. seers.Select(i => See(cameras, i, point, Draw(random, noise)))];
        for (int k = 0; k < outliers; k++)
            track[k] = See(cameras, k, point, Draw(random, 400));
        random.Shuffle(track);
        return new RandomTrack(cameras, track);
    }

    public static Observation See(Camera[] cameras, int camera, Vector3D point, Vector3D miss = default) =>
        cameras[camera].Project(point) is var (x, y) ? new(camera, x + miss.X, y + miss.Y) : default;

    public Location Solve(ReprojectionCost cost, SolverOptions? options = null, double floor = 0) =>
        new Triangulator { Cost = cost, Options = options ?? SolverOptions.Default, DepthFloor = floor }
            .Triangulate(Cameras, Observations);

    /// <summary>Infinite unless every depth is above the floor.</summary>
    public double CostAt(Vector3D point, ReprojectionCost cost, double floor = 0)
    {
        double[] misses = [.. Observations.SelectMany(seen => Cameras[seen.Camera].Project(point) is var (x, y)
            ? new[] { Math.Abs(x - seen.X), Math.Abs(y - seen.Y) }
            : [])];
        return !Cameras.All(camera => camera.Depth(point) > floor) ? double.PositiveInfinity
            : cost == ReprojectionCost.L2 ? misses.Sum(miss => miss * miss)
            : cost == ReprojectionCost.L1 ? misses.Sum()
            : misses.Max();
    }

    /// <summary>Points on each camera's ray, at depths from next to it to far away, and a little off it.</summary>
    public IEnumerable<Vector3D> Samples(Random random)
    {
        foreach (Observation seen in Observations)
        {
            (Camera camera, (double x, double y)) = (Cameras[seen.Camera], Pinhole.ToDirection(seen.X, seen.Y)!.Value);
            Vector3D ray = x * camera.Rotation.Right + y * camera.Rotation.Down + camera.Rotation.Forward;
            for (double depth = 1e-6; depth < 1e7; depth *= 3)
                yield return camera.Center + depth * (ray + Draw(random, Math.Pow(10, -random.Next(8))));
        }
    }
}

using BenchmarkDotNet.Attributes;
using FracKernel.Applications;
using FracKernel.Formats;

namespace FracKernel.Benchmarks;

/// <summary>
/// The mean time to prove one track, from distorted pixels to the result, going round all the tracks of a scene. That is the file
/// or folder whose full path is in FRACKERNEL_SCENE, or else a street of 49 cameras.
/// </summary>
[MemoryDiagnoser]
public class TriangulationBenchmarks
{
    private Camera[] cameras = [];
    private Observation[][] tracks = [];
    private Triangulator triangulator = null!;
    private int next;

    [ParamsAllValues]
    public ReprojectionCost Cost { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        (cameras, tracks) = Environment.GetEnvironmentVariable("FRACKERNEL_SCENE") is { } path ? Read(path) : Street();
        triangulator = new Triangulator { Cost = Cost };
        for (int track = 0; track < tracks.Length; track++)
        {
            if (Track() is { Status: not (Status.Optimal or Status.Unattained) } result)
                throw new InvalidOperationException($"Track {track} was not proved: {result}");
        }
    }

    [Benchmark]
    public Location Track() => triangulator.Triangulate(cameras, tracks[next = (next + 1) % tracks.Length]);

    private static (Camera[], Observation[][]) Read(string path)
    {
        var scene = SceneFile.Open(path);
        return ([.. scene.Cameras], [.. scene.ReadTracks().Select(track => track.Observations.ToArray())]);
    }

    /// <summary>
    /// Cameras that move along their axis, and points 5 to 45 steps ahead that 2 to 6 of them see to within a pixel.
    /// </summary>
    private static (Camera[], Observation[][]) Street()
    {
        var random = new Random(1);
        double Noise() => 2 * random.NextDouble() - 1;
        var lens = new Lens(400, 400) { K1 = -0.02 };
        Camera Place(int step) => Camera.At(new(Noise() / 9, 0, step), Rotation.FromVector(new(0, Noise() / 9, 0)), lens);
        Camera[] street = [.. Enumerable.Range(0, 49).Select(Place)];

        Observation[] Draw()
        {
            (int views, int last, double ahead) = (random.Next(2, 7), random.Next(5, 49), 25 + 20 * Noise());
            var point = new Vector3D(ahead * Noise(), ahead * Noise() / 2, last + ahead);
            Observation See(int camera) =>
                street[camera].Project(point) is var (x, y) ? new(camera, x + Noise(), y + Noise()) : default;
            return [.. Enumerable.Range(last - views + 1, views).Select(See)];
        }

        return (street, [.. Enumerable.Range(0, 4000).Select(_ => Draw())]);
    }
}

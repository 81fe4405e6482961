using System.CommandLine;
using System.Runtime.InteropServices;
using FracKernel.Applications;
using FracKernel.Formats;

namespace FracKernel.Cli.Scenes;

internal static class LocateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("locate", "Prove each camera's best position, given its rotation and a scene's points.");
        (var flags, var runner) = (new SceneFlags(command), new BatchRunner(command, terminal));
        command.SetAction(parsed =>
        {
            SceneFile scene = flags.Open(parsed, terminal);
            List<Landmark>[] seen = GroupByCamera(scene, terminal.Interruption);
            return runner.Run(parsed, new Batch<int>(flags.Source(parsed), Enumerable.Range(0, seen.Length), options =>
            {
                Triangulator triangulator = flags.Triangulator(parsed, options);
                return index =>
                {
                    Camera camera = scene.Cameras[index];
                    ReadOnlySpan<Landmark> landmarks = CollectionsMarshal.AsSpan(seen[index]);
                    Location location = triangulator.LocateCamera(camera.Rotation, camera.Lens, landmarks, terminal.Interruption);
                    return new Answer(location.ToResult(camera.Name ?? $"{index}"))
                    {
                        Keys = json => json.WriteNumber("views", location.Views),
                    };
                };
            })
            {
                Coordinates = SceneFlags.Coordinates,
                Columns = ["views"],
            });
        });
        return command;
    }

    /// <summary>Points that are stored as NaN have no known place, and are left out.</summary>
    private static List<Landmark>[] GroupByCamera(SceneFile scene, CancellationToken interruption)
    {
        List<Landmark>[] seen = [.. scene.Cameras.Select(_ => new List<Landmark>())];
        foreach (Track track in scene.ReadTracks().TakeWhile(_ => !interruption.IsCancellationRequested))
        {
            foreach (Observation observation in double.IsFinite(track.Point.Length) ? track.Observations : [])
                seen[observation.Camera].Add(new Landmark(track.Point, observation.X, observation.Y));
        }

        return seen;
    }
}

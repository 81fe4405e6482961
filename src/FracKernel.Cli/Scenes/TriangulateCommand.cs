using System.CommandLine;
using FracKernel.Applications;
using FracKernel.Formats;

namespace FracKernel.Cli.Scenes;

internal static class TriangulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("triangulate", "Prove the best point in front of the cameras, for each track of a scene.");
        (var flags, var outputs, var runner) =
            (new SceneFlags(command), new SceneOutputs(command), new BatchRunner(command, terminal));
        command.SetAction(parsed =>
        {
            SceneFile scene = flags.Open(parsed, terminal);
            string? asking = outputs.Check(parsed, flags.Source(parsed), scene);
            List<Vector3D?> points = [];
            IEnumerable<Track> tracks =
                scene.ReadTracks().DefaultIfEmpty().Select(track => track ?? throw new InputException("the scene has no points"));
            int code = runner.Run(parsed, new Batch<Track>(flags.Source(parsed), tracks, options =>
            {
                Triangulator triangulator = flags.Triangulator(parsed, options);
                return track => Solve(triangulator, scene, track, terminal.Interruption);
            })
            {
                Count = () => scene.ReadTracks().LongCount(),
                Coordinates = SceneFlags.Coordinates,
                Columns = ["views", "stored_error"],
                Observer = asking is null ? null : new(asking, (_, answer) => points.Add(ProvedPoint(answer.Result))),
            });
            if (!terminal.Interruption.IsCancellationRequested)
                outputs.Write(parsed, scene, points, terminal.Error);
            return code;
        });
        return command;
    }

    private static Answer Solve(Triangulator triangulator, SceneFile scene, Track track, CancellationToken interruption)
    {
        Location location =
            triangulator.Triangulate(scene.Cameras.AsSpan(), track.Observations.AsSpan(), track.Point, interruption);
        return new Answer(location.ToResult($"{track.Id}"))
        {
            Keys = json =>
            {
                json.WriteNumber("views", location.Views);
                if (scene.StoredError(track) is var error && double.IsFinite(error))
                    json.WriteNumber("stored_error", error);
                else
                    json.WriteNull("stored_error");
            },
        };
    }

    private static Vector3D? ProvedPoint(Result result) =>
        result is { Status: Status.Optimal, X: [var x, var y, var z] } ? new(x, y, z) : null;
}

using System.CommandLine;
using FracKernel.Applications;
using FracKernel.Formats;

namespace FracKernel.Cli.Scenes;

/// <summary>The flags that write triangulated points back as a scene or a cloud.</summary>
internal sealed class SceneOutputs
{
    private readonly Option<string?> refined = new("--refined")
    {
        HelpName = "PATH",
        Description = "Write the scene in its own format, with each optimal point in place of the stored one.",
    };
    private readonly Option<string?> ply =
        new("--ply") { HelpName = "FILE", Description = "Write the optimal points as a PLY cloud." };

    public SceneOutputs(Command command)
    {
        command.Add(refined);
        command.Add(ply);
    }

    /// <summary>Checks the paths before the work starts, and gives the first flag that is set, or null.</summary>
    public string? Check(ParseResult parsed, string source, SceneFile scene)
    {
        (string? copy, string? cloud, string? results) =
            (parsed.GetValue(refined), parsed.GetValue(ply), parsed.GetValue<string?>("--output"));
        if (copy is "-" or "/dev/stdout" || cloud is "-" or "/dev/stdout")
            throw new InputException("--refined and --ply take a path, not standard output");
        string?[] inputs = scene.Folder is null ? [source] : [.. Directory.GetFiles(scene.Folder).Where(IsPartOfModel)];
        if (results is not null)
            OutputPath.ForResults(results, inputs);
        if (cloud is not null)
            OutputPath.Check(cloud, [.. inputs, copy, results]);
        if (copy is not null && scene.Folder is not null)
            CheckFolder(Path.TrimEndingDirectorySeparator(copy), inputs, results);
        else if (copy is not null)
            OutputPath.Check(copy, [.. inputs, results]);
        return copy is not null ? refined.Name : cloud is not null ? ply.Name : null;
    }

    public void Write(ParseResult parsed, SceneFile scene, List<Vector3D?> points, TextWriter log)
    {
        int proved = points.Count(point => point is not null);
        if (parsed.GetValue(refined) is { } copy)
        {
            OutputPath.Guard(copy, () => scene.WriteRefined(copy, points));
            log.WriteLine($"{copy}: {proved:N0} points refined, {points.Count - proved:N0} kept as they were");
        }

        if (parsed.GetValue(ply) is { } cloud)
        {
            OutputPath.Guard(cloud, () => scene.WritePly(cloud, points));
            log.WriteLine($"{cloud}: {proved:N0} points written, {points.Count - proved:N0} left out");
        }
    }

    private static bool IsPartOfModel(string file) => Path.GetExtension(file) is ".txt" or ".bin";

    private static void CheckFolder(string folder, string?[] inputs, string? results)
    {
        if (File.Exists(folder))
            throw new InputException($"cannot write {folder}: it is a file, and a COLMAP model is a folder");
        if (!Directory.Exists(folder))
        {
            OutputPath.Check(folder, results);
            return;
        }

        foreach (string? input in inputs)
            OutputPath.Check(Path.Join(folder, Path.GetFileName(input)), inputs);
    }
}

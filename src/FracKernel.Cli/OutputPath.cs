using System.CommandLine;

namespace FracKernel.Cli;

/// <summary>The files that commands write. A path is checked before the work starts, and a failure names its file.</summary>
internal static class OutputPath
{
    public static Option<string?> Flag(Command command, string description)
    {
        var option = new Option<string?>("--output", "-o") { HelpName = "FILE", Description = description };
        command.Add(option);
        return option;
    }

    public static bool IsCsv(string? path) => path?.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Checks the value of <c>--output</c>, if there is one.</summary>
    public static string? ForResults(string? path, params string?[] inputs) => path switch
    {
        null => null,
        "-" or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1" =>
            throw new InputException("--output takes a file; for JSON on standard output, use --json"),
        _ when Path.GetExtension(path).ToLowerInvariant() is ".gz" or ".zip" or ".tsv" or ".xls" or ".xlsx" or ".svg" =>
            throw new InputException($"--output writes JSON or CSV, not {Path.GetExtension(path)}: use .jsonl, .json or .csv"),
        _ => Check(path, inputs),
    };

    /// <exception cref="InputException">No file can be at the path, or it is one of the other files.</exception>
    public static string Check(string path, params string?[] otherFiles)
    {
        string? fault = string.IsNullOrWhiteSpace(path) ? "the name is empty"
            : Directory.Exists(path) ? "it is a folder"
            : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? "its folder does not exist"
            : otherFiles.Any(other => other is not (null or "") && AreSame(path, other)) ? "this command already uses it"
            : null;
        return fault is null ? path : throw new InputException($"cannot write {path}: {fault}");
    }

    public static void Write(string path, string text) => Guard(path, () => File.WriteAllText(path, text));

    /// <summary>Runs a step of writing, and turns any failure into an <see cref="IOException"/> that names the file.</summary>
    public static void Guard(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new IOException($"cannot write {path}: {Cause(error)}", error);
        }
    }

    private static string Cause(Exception error) => error switch
    {
        UnauthorizedAccessException => "permission is denied",
        ArgumentOutOfRangeException => "the file has reached the largest size allowed",
        _ => error.Message.Split(" : '")[0].TrimEnd('.'),
    };

    // On Linux, /dev/stdin is a link to the file that standard input was redirected from.
    private static bool AreSame(string path, string other) => path != "/dev/null" && Resolve(path).Equals(
        Resolve(other == "-" ? "/dev/stdin" : other),
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    // The full path, with the links in each of its parts followed.
    private static string Resolve(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;
        var file = new FileInfo(Path.Join(Resolve(folder), Path.GetFileName(path)));
        return file.LinkTarget is null ? file.FullName : Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}

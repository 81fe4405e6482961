using System.CommandLine;
using System.IO.Compression;
using System.Text;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary><c>frackernel convert</c>: a problem in, the same problem in another format out.</summary>
internal static class ConvertCommand
{
    private const string Description = """
        Write a problem as .frac or JSON, with every name and number intact.

          frackernel convert problem.json problem.frac
          frackernel convert model.mps --objective "max profit / hours" --to jsonl >> batch.jsonl
        """;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("convert", Description);
        var input = new ProblemInput(command);
        var target = new Argument<string?>("OUTPUT")
        {
            Description = "A .frac, .json or .jsonl file, perhaps with .gz. [default: standard output]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var to = new Option<string>("--to")
        {
            HelpName = "F",
            Description = "frac, json, or jsonl for one line. [default: by OUTPUT's extension, else frac]",
        };
        command.Add(target);
        command.Add(to);
        command.SetAction(parsed =>
        {
            string? path = parsed.GetValue(target) is { } given and not ("-" or "/dev/stdout")
                ? OutputPath.Check(given, input.Paths(parsed))
                : null;
            Func<Problem, string> format = Writer(parsed.GetValue(to) ?? (path is null ? "frac" : Extension(path)));
            string text = format(input.Read(parsed, terminal));
            terminal.BeginWork();
            if (path is null)
                terminal.Output.Write(text);
            else
                Save(path, text);
            return ExitCode.Done;
        });
        return command;
    }

    private static bool IsPacked(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    private static string Extension(string path) => Path.GetExtension(IsPacked(path) ? path[..^3] : path).TrimStart('.');

    private static Func<Problem, string> Writer(string format) => format.ToLowerInvariant() switch
    {
        "frac" => ProblemText.Format,
        "json" => problem => ProblemJson.Format(problem),
        "jsonl" => problem => ProblemJson.Format(problem, oneLine: true),
        _ => throw new InputException($"convert writes frac, json or jsonl, which hold every problem, not '{format}'; see --to"),
    };

    /// <summary>A file that holds something is replaced only once the new one is whole.</summary>
    private static void Save(string path, string text)
    {
        bool replaces = File.Exists(path) && new FileInfo(path) is { Length: > 0, LinkTarget: null };
        string written = replaces ? $"{path}.{Environment.ProcessId}.tmp" : path;
        try
        {
            using (Stream file = File.Create(written))
            using (Stream output = IsPacked(path) ? new GZipStream(file, CompressionLevel.Optimal) : file)
                output.Write(Encoding.UTF8.GetBytes(text));
            if (replaces)
                File.Move(written, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (replaces)
                File.Delete(written);
            throw new IOException($"cannot write {path}: {error.Message}");
        }
    }
}

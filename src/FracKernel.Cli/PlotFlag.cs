using System.CommandLine;

namespace FracKernel.Cli;

/// <summary><c>--plot FILE.svg</c>.</summary>
internal sealed class PlotFlag
{
    private readonly Option<string?> option;

    public PlotFlag(Command command, string subject) =>
        command.Add(option = new("--plot") { HelpName = "FILE.svg", Description = $"Draw {subject}." });

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(option) is not null;

    /// <summary>Where the plot goes, or null for none. It may be none of <paramref name="otherFiles"/>.</summary>
    /// <exception cref="InputException">The plot could not be written there.</exception>
    public string? Path(ParseResult parsed, params string?[] otherFiles) => parsed.GetValue(option) switch
    {
        null => null,
        var path when path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) => OutputPath.Check(path, otherFiles),
        var path => throw new InputException($"--plot writes SVG, so its file must end in .svg, unlike '{path}'"),
    };
}

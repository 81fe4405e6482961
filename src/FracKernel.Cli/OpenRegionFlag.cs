using System.CommandLine;

namespace FracKernel.Cli;

/// <summary><c>--positive-denominators</c>, for the commands that are given problems as they are.</summary>
internal sealed class OpenRegionFlag
{
    private readonly Option<bool> option =
        new("--positive-denominators") { Description = "Keep to the open region where every denominator is positive." };

    public OpenRegionFlag(Command command) => command.Add(option);

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(option);
}

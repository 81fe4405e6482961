using System.CommandLine;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>The argument and flags with which a command is given one problem.</summary>
internal sealed class ProblemInput
{
    private readonly Argument<string> file = new("FILE") { Description = "A problem as JSON, or - for standard input." };

    public ProblemInput(Command command) => command.Add(file);

    /// <exception cref="ProblemFormatException">The input does not hold a problem.</exception>
    public Problem Read(ParseResult parsed, Terminal terminal)
    {
        using Stream input = terminal.Open(parsed.GetRequiredValue(file));
        return ProblemJson.Parse(Utf8Input.ReadAll(input).Span);
    }
}

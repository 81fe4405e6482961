using System.CommandLine;

namespace FracKernel.Cli;

/// <summary>A flag whose value the command reads for itself.</summary>
internal static class TextFlag
{
    public static Option<string> Create(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    /// <summary>The items between commas; none if the flag was not given.</summary>
    public static string[] Items(string? list) => list?.Split(',', StringSplitOptions.TrimEntries) ?? [];
}

using System.CommandLine;
using System.CommandLine.Parsing;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>Says what is wrong with a command line, in the user's terms rather than the parser's.</summary>
internal static class UsageFault
{
    public static string Explain(ParseResult parsed, Command root)
    {
        Command command = parsed.CommandResult.Command;
        string faults = UnknownFlag(parsed) ?? string.Join(' ', parsed.Errors.Select(Reword).Distinct());
        return command != root ? $"{faults} See frackernel {command.Name} --help."
            : parsed.UnmatchedTokens is not [var word, ..] ? $"{faults} See frackernel --help."
            : File.Exists(word) ? $"a command must come first, as in: frackernel solve {word}"
            : $"'{word}' is none of the commands: {string.Join(", ", root.Subcommands.Select(known => known.Name))}";
    }

    // The parser takes a mistyped flag for the file, and then blames the file.
    private static string? UnknownFlag(ParseResult parsed)
    {
        IEnumerable<string> words = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens, (_, token) => token.Value).Concat(parsed.UnmatchedTokens);
        if (words.FirstOrDefault(word => word is ['-', '-' or (>= 'a' and <= 'z'), ..])?.Split('=')[0] is not { } flag)
            return null;
        string[] known = [.. parsed.CommandResult.Command.Options.Select(option => option.Name), "--encoding", "--help"];
        return $"there is no flag {flag}; the nearest is {Words.Nearest(flag, known)}.";
    }

    private static string Reword(ParseError error)
    {
        bool wantsInteger = error.Message.Contains("System.Int", StringComparison.Ordinal);
        return error.SymbolResult switch
        {
            ArgumentResult { Parent: CommandResult, Tokens: [] } missing => $"{missing.Argument.Name} is missing.",
            ArgumentResult { Parent: CommandResult } given when wantsInteger => NotWhole(given.Argument, given),
            OptionResult given when wantsInteger => NotWhole(given.Option, given),
            _ => error.Message,
        };
    }

    private static string NotWhole(Symbol symbol, SymbolResult given) =>
        $"{symbol.Name} takes a whole number, not '{string.Join(' ', given.Tokens)}'.";
}

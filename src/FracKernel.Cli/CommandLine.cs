using System.CommandLine;
using System.CommandLine.Invocation;
using FracKernel.Cli.Scenes;
using FracKernel.Cli.Shapes;
using FracKernel.Cli.Tables;
using FracKernel.Cli.Verifying;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>Finds the command that the arguments name, and runs it.</summary>
internal static class CommandLine
{
    private const string Description = """
        Fractional programming with proved bounds: the global optimum of ratios over a polyhedron.

        Try:  frackernel solve examples/advertising.frac --plot advertising.svg
              frackernel batch examples/batch.jsonl --output results.csv
        """;

    /// <summary>The result of a command, or of one item, that the machine has no room for.</summary>
    public static Result OutOfMemory => new() { Status = Status.Limit, Message = "the machine's memory ran out" };

    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new Command("frackernel", Description)
        {
            new System.CommandLine.Help.HelpOption { Recursive = true },
            new VersionOption(),
            EncodingFlag.Create(terminal),
        };
        foreach (Command command in Commands(terminal))
        {
            // Setting a command up takes milliseconds, so those after the one named are spared.
            root.Add(command);
            if (arguments is [var name, ..] && name == command.Name)
                break;
        }

        ParseResult parsed = root.Parse(
            arguments is [] or ["help", ..] ? [.. arguments.Skip(1), "--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null });

        // The list of commands gives only each one's first paragraph.
        foreach (Command command in parsed.CommandResult.Command == root ? root.Subcommands : [])
            command.Description = command.Description?.ReplaceLineEndings("\n").Split("\n\n")[0];
        try
        {
            int code = parsed.Action is ParseErrorAction
                ? Refuse(UsageFault.Explain(parsed, root), arguments, terminal)
                : Invoke(parsed, arguments, terminal);
            terminal.Output.Flush();
            return code;
        }
        catch (IOException error)
        {
            terminal.Error.WriteLine($"frackernel: {error.Message}");
            return ExitCode.Failure;
        }
    }

    /// <summary>Says that a signal came before the input had been read.</summary>
    public static void ReportEarlyStop(string[] arguments, TextWriter output, TextWriter error) =>
        Report(new Result { Status = Status.Limit, Message = "stopped while reading the input" }, arguments, output, error);

    private static IEnumerable<Command> Commands(Terminal terminal)
    {
        yield return SolveCommand.Create(terminal);
        yield return BatchCommand.Create(terminal);
        yield return MergeCommand.Create(terminal);
        yield return new VerifyCommand(terminal).Command;
        yield return ConvertCommand.Create(terminal);
        yield return TriangulateCommand.Create(terminal);
        yield return LocateCommand.Create(terminal);
        yield return StarCoverCommand.Create(terminal);
        yield return BuildDirectionCommand.Create(terminal);
        yield return DeaCommand.Create(terminal);
        yield return ApproximateCommand.Create(terminal);
        yield return SharpeCommand.Create(terminal);
        yield return new ParetoCommand(terminal).Command;
        yield return GenerateCommand.Create(terminal);
        yield return InfoCommand.Create(terminal);
    }

    private static int Invoke(ParseResult parsed, string[] arguments, Terminal terminal)
    {
        try
        {
            return parsed.Invoke(
                new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception error) when (error is InputException or ProblemFormatException)
        {
            return Refuse(error.Message, arguments, terminal);
        }
        catch (OutOfMemoryException)
        {
            terminal.BeginWork();
            Report(OutOfMemory, arguments, terminal.Output, terminal.Error);
            return ExitCode.Limit;
        }
    }

    private static int Refuse(string message, string[] arguments, Terminal terminal)
    {
        terminal.BeginWork();
        Report(Result.Invalid(message), arguments, terminal.Output, terminal.Error);
        return ExitCode.Invalid;
    }

    // A script that asked for JSON gets a result even when nothing could be solved.
    private static void Report(Result result, string[] arguments, TextWriter output, TextWriter error)
    {
        if (arguments.Contains("--json"))
            output.WriteLine(ResultJson.Format(result));
        output.Flush();
        error.WriteLine($"frackernel: {result.Message}");
    }
}

using System.CommandLine;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary><c>frackernel batch</c>: one problem a line in, one result a line out.</summary>
internal static class BatchCommand
{
    private const string Description = """
        Solve one problem a line, on all cores, and print one result a line in input order.

        Results appear as they are ready. A bad line gets an invalid result and the rest go
        on; blank lines are skipped. Limits apply to each problem.

        Exit code: 2 if a line is invalid, else 4 if a problem hit a limit, else 0.
        """;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "Problems as JSON, one a line, or - for standard input." };
        var command = new Command("batch", Description) { file };
        var flags = new SolveFlags(command);
        command.SetAction(parsed =>
            Run(terminal, parsed.GetRequiredValue(file), flags.Options(parsed), flags.Threads(parsed), flags.Json(parsed)));
        return command;
    }

    private static int Run(Terminal terminal, string file, SolverOptions options, int threads, bool json)
    {
        using Stream input = terminal.Open(file);
        Func<(long Number, byte[] Text), (Status, string)> CreateWorker()
        {
            var solver = new Solver();
            return line =>
            {
                Result result = SolveCommand.ReadAndSolve(line.Text, line.Number, solver, options, terminal.Interruption).Result;
                return (result.Status,
                    json ? ResultJson.Format(result) : $"line {line.Number}: {ResultReport.FormatLine(result)}");
            };
        }

        var lines = Utf8Input.ReadLines(input).TakeWhile(_ => !terminal.Interruption.IsCancellationRequested);
        int code = ExitCode.Done;
        foreach ((Status status, string text) in OrderedPipeline.Map(lines, threads, CreateWorker, terminal.Output.Flush))
        {
            terminal.Output.WriteLine(text);
            code = ExitCode.After(code, status);
        }

        return terminal.Interruption.IsCancellationRequested ? ExitCode.After(code, Status.Limit) : code;
    }
}

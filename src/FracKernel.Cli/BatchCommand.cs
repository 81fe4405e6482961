using System.CommandLine;
using FracKernel.Cli.Batches;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary><c>frackernel batch</c>: one problem a line in, one result a line out.</summary>
internal static class BatchCommand
{
    private const string Description = """
        Solve one problem a line, on all cores, and print one result a line in input order.

        Results appear as they are ready. A bad line gets an invalid result and the rest go
        on; blank lines and comments are skipped. Limits apply to each problem.

        A long run that survives a kill:  frackernel batch in.jsonl --output out.jsonl --resume

        Exit code: 2 if a line is invalid, else 4 if a problem hit a limit, else 0.
        """;

    private const string OneALine = "batch takes a whole JSON problem on each line, and solve takes a file of one problem";

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "Problems as JSON, one a line, or - for standard input." };
        var command = new Command("batch", Description) { file };
        var runner = new BatchRunner(command, terminal);
        var openRegion = new OpenRegionFlag(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            bool isOpen = openRegion.IsGiven(parsed);
            using Stream input = terminal.Open(path);
            return runner.Run(parsed, new Batch<(long Number, byte[] Text)>(path, ProblemLines(input), options =>
            {
                var solver = new Solver();
                options = options with { PositiveDenominators = isOpen };
                return line => Describe(line.Number, Solve(line.Text, line.Number, solver, options, terminal.Interruption));
            })
            {
                Count = RunId.CanBeReread(path) ? () => CountLines(path, terminal) : null,
            });
        });
        return command;
    }

    public static IEnumerable<(long Number, byte[] Text)> ProblemLines(Stream input) =>
        Utf8Input.ReadLines(input).Where(line => !IsComment(line.Text.AsSpan().Trim(" \t"u8)));

    private static bool IsComment(ReadOnlySpan<byte> line) => line.StartsWith("#"u8) || line.StartsWith("//"u8)
        || (line.StartsWith("/*"u8) && line.IndexOf("*/"u8) == line.Length - 2);

    private static Result Solve(byte[] text, long line, Solver solver, SolverOptions options, CancellationToken interruption)
    {
        try
        {
            return solver.Solve(ProblemJson.Parse(text, line), options, interruption);
        }
        catch (ProblemFormatException error)
        {
            bool isObject = text.Contains((byte)'{') && text.Contains((byte)'}');
            return Result.Invalid(isObject ? error.Message : $"{error.Message}; {OneALine}", error.ProblemName);
        }
    }

    private static Answer Describe(long line, Result result) =>
        new(result) { Text = () => $"line {line}: {ResultReport.FormatLine(result)}" };

    private static long CountLines(string path, Terminal terminal)
    {
        using Stream input = terminal.Open(path);
        return ProblemLines(input).LongCount();
    }
}

using System.CommandLine;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary><c>frackernel solve</c>: one problem in, one result out.</summary>
internal static class SolveCommand
{
    private const string Description = """
        Solve one problem, and prove how far from the optimum the answer can be.

        To minimise (x + 2) / (3x + 1) + |(x - 1) / (x + 4)| for 0 <= x <= 5, write each
        form as its coefficients and then its constant:
          {"variables": [{"name": "x", "lower": 0, "upper": 5}],
           "ratios": [{"numerator": [1, 2], "denominator": [3, 1]},
                      {"numerator": [1, -1], "denominator": [1, 4], "transform": "abs"}]}

        Exit code: 0 optimal; 2 invalid input; 3 infeasible, unbounded, unattained or a
        vanishing denominator; 4 stopped by a limit or Ctrl-C, with the best point so far.
        """;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A problem as JSON, or - for standard input." };
        var command = new Command("solve", Description) { file };
        var flags = new SolveFlags(command);
        command.SetAction(parsed =>
        {
            using Stream input = terminal.Open(parsed.GetRequiredValue(file));
            (Problem? problem, Result result) =
                ReadAndSolve(Utf8Input.ReadAll(input).Span, 1, new Solver(), flags.Options(parsed), terminal.Interruption);
            terminal.Output.WriteLine(flags.Json(parsed) ? ResultJson.Format(result) : ResultReport.Format(result, problem));
            return ExitCode.Of(result.Status);
        });
        return command;
    }

    /// <summary>Text that holds no problem gets an invalid result.</summary>
    public static (Problem? Problem, Result Result) ReadAndSolve(
        ReadOnlySpan<byte> text, long firstLine, Solver solver, SolverOptions options, CancellationToken interruption)
    {
        try
        {
            Problem problem = ProblemJson.Parse(text, firstLine);
            return (problem, solver.Solve(problem, options, interruption));
        }
        catch (ProblemFormatException error)
        {
            return (null, Result.Invalid(error.Message, error.ProblemName));
        }
    }
}

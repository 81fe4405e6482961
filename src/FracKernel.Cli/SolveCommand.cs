using System.CommandLine;
using FracKernel.Cli.Progress;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary><c>frackernel solve</c>: one problem in, one result out.</summary>
internal static class SolveCommand
{
    private const string Description = """
        Solve one problem, and prove how far from the optimum the answer can be.

          frackernel solve examples/advertising.frac --plot advertising.svg
          echo "max (2x + y) / (x + y + 1) s.t. 0 <= x, y <= 4" | frackernel solve -

        Exit code: 0 optimal; 2 invalid input; 3 infeasible, unbounded, unattained or a
        vanishing denominator; 4 stopped by a limit or Ctrl-C, with the best point so far.
        """;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("solve", Description);
        var input = new ProblemInput(command);
        var runner = new SingleRunner(command, terminal, "both bounds converging, and the objective of 1 or 2 variables")
        {
            ExitCodeOf = ExitCode.Of,
            OtherInputs = input.Paths,
        };
        var openRegion = new OpenRegionFlag(command);
        command.SetAction(parsed => runner.Run(parsed, input.Paths(parsed)[0], options =>
        {
            try
            {
                options = options with { PositiveDenominators = openRegion.IsGiven(parsed) };
                return Solve(input.Read(parsed, terminal), options, runner.IsPlotted(parsed), terminal.Interruption);
            }
            catch (ProblemFormatException error)
            {
                return new Answer(Result.Invalid(error.Message, error.ProblemName));
            }
        }));
        return command;
    }

    private static Answer Solve(Problem problem, SolverOptions options, bool isPlotted, CancellationToken interruption)
    {
        History? history = isPlotted ? new(options.Progress) : null;
        Result result = new Solver().Solve(problem, options with { Progress = history ?? options.Progress }, interruption);
        bool hasFigures = !result.X.IsEmpty || double.IsFinite(result.Bound);
        return new Answer(result)
        {
            Text = () => ResultReport.Format(result, problem),
            Coordinates = () => problem.Variables.Select(variable => variable.Name),
            Plot = history is not null && hasFigures ? () => Plots.Solve(problem, result, history.Steps) : null,
        };
    }
}

using System.CommandLine;
using System.Globalization;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>
/// <c>frackernel pareto</c>: the efficient points of a problem whose ratios are objectives, or a test of one point.
/// </summary>
internal sealed class ParetoCommand
{
    private const string Description = """
        Trade several ratios off against each other: each ratio of the problem is an objective.

          frackernel pareto examples/product-mix.frac --output front.csv --plot front.svg
          frackernel pareto examples/product-mix.frac --test 20,20,20

        Exit code: 0 done; 2 invalid input; 3 infeasible, a vanishing denominator, or an objective
        with no best value; 4 stopped by a limit or Ctrl-C, with the points so far.
        """;

    private readonly Option<string>
        accuracy = TextFlag.Create("--accuracy", "A",
            "For two objectives: the front's accuracy, as a part of their ranges. [default: 0.01]"),
        points = TextFlag.Create("--points", "N", "For three or more objectives: how many points to spread out. [default: 50]"),
        test = TextFlag.Create("--test", "X", "Test one point, as in 1,0,2.5, and give an efficient one that dominates it.");

    private readonly Option<string?> output;
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly SolveFlags flags;
    private readonly PlotFlag plot;

    public ParetoCommand(Terminal terminal)
    {
        (this.terminal, input) = (terminal, new ProblemInput(Command));
        foreach (Option flag in (Option[])[accuracy, points, test])
            Command.Add(flag);
        output = OutputPath.Flag(Command, "Also write the points to FILE: as CSV if it ends in .csv, else as JSON.");
        (plot, flags) = (new PlotFlag(Command, "the front, in the first two objectives"), new SolveFlags(Command));
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("pareto", Description);

    private static double Number(Option flag, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new InputException($"{flag.Name}: '{ResultReport.Printable(text)}' is not a number");

    // Points are joined only where the front has no gaps: two objectives of continuous variables.
    private static string Draw(Problem problem, ParetoFront front) => Plots.Front(
        problem.Name ?? "Pareto front",
        ParetoTable.ObjectiveName(0),
        ParetoTable.ObjectiveName(1),
        [.. front.Points.Select(point => (point.Objectives[0], point.Objectives[1]))],
        joined: problem.Ratios.Length == 2 && !problem.Variables.Any(variable => variable.IsInteger));

    private int Run(ParseResult parsed)
    {
        string? outputPath = OutputPath.ForResults(parsed.GetValue(output), input.Paths(parsed));
        string? plotPath = plot.Path(parsed, input.Paths(parsed));
        Problem problem = input.Read(parsed, terminal);
        if (Misuse(parsed, problem) is { } misuse)
            throw new InputException(misuse);
        if (parsed.GetValue(test) is { } point)
        {
            double[] x = [.. point.Split(',').Select(text => Number(test, text))];
            Efficiency verdict = ParetoSolver.Test(problem, x, flags.Options(parsed), terminal.Interruption);
            Write(parsed, new ParetoTable(problem, verdict), verdict.Status == Status.Invalid ? null : outputPath);
            return ExitCode.Of(verdict.Status);
        }

        ParetoFront front = ParetoSolver.Front(problem, Options(parsed), terminal.Interruption);
        Write(parsed, new ParetoTable(problem, front), front.Status == Status.Invalid ? null : outputPath);
        if (plotPath is not null && front.Points.IsEmpty)
            terminal.Error.WriteLine($"frackernel: there are no points to plot, so {plotPath} was not written");
        else if (plotPath is not null)
            OutputPath.Write(plotPath, Draw(problem, front));
        return ExitCode.Of(front.Status);
    }

    private string? Misuse(ParseResult parsed, Problem problem)
    {
        bool IsGiven(Option<string> flag) => parsed.GetValue(flag) is not null;
        return IsGiven(test) && (IsGiven(accuracy) || IsGiven(points) || plot.IsGiven(parsed))
                ? "--test is about one point, so --accuracy, --points and --plot do not apply"
            : IsGiven(accuracy) && problem.Ratios.Length > 2
                ? $"--accuracy is for two objectives; for {problem.Ratios.Length}, use --points"
            : IsGiven(points) && problem.Ratios.Length == 2 ? "--points is for three or more objectives; for two, use --accuracy"
            : null;
    }

    private ParetoOptions Options(ParseResult parsed)
    {
        var options = new ParetoOptions { Solver = flags.Options(parsed) };
        if (parsed.GetValue(accuracy) is { } part)
            options = options with { Accuracy = Number(accuracy, part) };
        return parsed.GetValue(points) is not { } count ? options
            : double.IsInteger(Number(points, count)) ? options with { Points = (int)Number(points, count) }
            : throw new InputException($"--points takes a whole number, not '{count}'");
    }

    // The screen comes first, so that a file that cannot be written loses nothing.
    private void Write(ParseResult parsed, ParetoTable table, string? path)
    {
        terminal.Output.WriteLine(flags.Json(parsed) ? table.ToJson() : table.ToText());
        terminal.Output.Flush();
        if (path is not null)
            OutputPath.Write(path, OutputPath.IsCsv(path) ? table.ToCsv() : table.ToJson() + "\n");
    }
}

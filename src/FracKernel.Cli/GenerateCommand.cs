using System.CommandLine;
using FracKernel.Applications;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary><c>frackernel generate</c>: benchmark problems from a seed.</summary>
internal static class GenerateCommand
{
    private const string Description = """
        Write benchmark problems as JSON, one a line. The same arguments always give the same numbers.

          frackernel generate smooth 1000 3 | frackernel solve -
          frackernel generate ridges 1000 3 --seed 7 --count 50 > batch.jsonl
        """;

    public static Command Create(Terminal terminal)
    {
        string families = string.Join(", ", Words.All<BenchmarkFamily>());
        var family = new Argument<string>("FAMILY") { Description = $"One of {families}." };
        var ratios = new Argument<int>("RATIOS") { Description = "The number of ratios." };
        var variables = new Argument<int>("VARIABLES") { Description = "The number of variables." };
        var seed = new Option<long?>("--seed") { HelpName = "K", Description = "The first problem's seed. [default: 1]" };
        var count =
            new Option<long?>("--count") { HelpName = "N", Description = "Write N problems, with seeds in a row. [default: 1]" };
        var command = new Command("generate", Description) { family, ratios, variables, seed, count };
        command.SetAction(parsed =>
        {
            BenchmarkFamily kind = Words.Parse<BenchmarkFamily>(parsed.GetRequiredValue(family))
                ?? throw new InputException($"FAMILY is one of {families}, not '{parsed.GetValue(family)}'");
            (int m, int n, long problems) = (parsed.GetValue(ratios), parsed.GetValue(variables), parsed.GetValue(count) ?? 1);
            Check(m, n, problems);
            for (long k = 0; k < problems && !terminal.Interruption.IsCancellationRequested; k++)
            {
                Problem problem = BenchmarkProblem.Generate(kind, m, n, (parsed.GetValue(seed) ?? 1) + k);
                terminal.Output.WriteLine(ProblemJson.Format(problem, oneLine: true).AsSpan().TrimEnd());
            }

            return terminal.Interruption.IsCancellationRequested ? ExitCode.Limit : ExitCode.Done;
        });
        return command;
    }

    private static void Check(int ratios, int variables, long problems)
    {
        if (ratios < 1 || variables < 1 || problems < 1)
            throw new InputException("RATIOS, VARIABLES and --count must each be 1 or more");
        if (!BenchmarkProblem.Fits(ratios, variables))
        {
            throw new InputException(
                $"{ratios} ratios in {variables} variables are too many: the most is about 40 million numbers");
        }
    }
}

using System.CommandLine;
using FracKernel.Applications;
using FracKernel.Formats;

namespace FracKernel.Cli.Verifying;

/// <summary><c>frackernel verify</c>: problems and their results in, a verdict on each out.</summary>
internal sealed class VerifyCommand
{
    private const double UsualSeconds = 60;

    private const string Description = """
        Recheck a result, or those of a batch, in exact arithmetic, and say what was not checked.

          frackernel solve examples/fair-shares.json --output result.json
          frackernel verify examples/fair-shares.json result.json

        Give the flags that shaped the problem and the gap as they were given to solve.

        Exit code: 3 if a check failed, else 2 if an input is invalid, else 4 if a check was
        stopped, else 5 if --strict is given and a claim was not checked, else 0.
        """;

    private readonly Argument<string> resultFile = new("RESULT")
    {
        Description = "The result as JSON, or a batch's results, one a line; - for standard input.",
    };

    private readonly Option<bool> json = new("--json") { Description = "Print each verdict as one line of JSON." };
    private readonly Option<bool> strict = new("--strict")
    {
        Description = "Exit with 5 if a claim could not be checked, as the bound on a sum cannot.",
    };

    private readonly Option<string>
        gap = SolveFlags.Number("--gap", "G", "The gap that an optimal result must have. [default: 1e-6]"),
        timeLimit = SolveFlags.Number("--time-limit", "S", $"Stop checking a result after S seconds. [default: {UsualSeconds}]");

    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly OpenRegionFlag openRegion;

    public VerifyCommand(Terminal terminal)
    {
        (this.terminal, input) = (terminal, new ProblemInput(Command, "PROBLEM"));
        Command.Add(resultFile);
        foreach (Option flag in (Option[])[json, strict, gap, timeLimit])
            Command.Add(flag);
        openRegion = new OpenRegionFlag(Command);
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("verify", Description);

    private int Run(ParseResult parsed)
    {
        (string problemPath, string resultPath) = (input.Paths(parsed)[0], parsed.GetRequiredValue(resultFile));
        if (problemPath == "-" && resultPath == "-")
            throw new InputException("only one of PROBLEM and RESULT can be standard input");
        using Stream resultStream = terminal.Open(resultPath);
        using var results = new ResultSource(resultStream, resultPath);
        if (!results.IsBatch)
        {
            Verdict verdict = Judge(null, () => input.Read(parsed, terminal), results.Single(), parsed);
            terminal.Output.WriteLine(parsed.GetValue(json) ? verdict.Json() : verdict.Text());
            return Verdict.ExitCodeOf([verdict.Word], parsed.GetValue(strict));
        }

        if (input.GivenFlag(parsed) is { } flag)
            throw new InputException($"{flag} is for one problem, but {resultPath} holds the results of a batch");
        using Stream problems = terminal.Open(problemPath);
        return RunBatch(results.Pair(BatchCommand.ProblemLines(problems)), parsed);
    }

    private int RunBatch(IEnumerable<(long Item, Func<Problem> Read, Result? Result)> pairs, ParseResult parsed)
    {
        (var counts, long proved) = (new SortedDictionary<string, long>(), 0);
        foreach ((long item, Func<Problem> read, Result? result) in pairs)
        {
            Verdict verdict = Judge(item, read, result, parsed);
            terminal.Output.WriteLine(parsed.GetValue(json) ? verdict.Json() : verdict.Line());
            terminal.Output.Flush();
            counts[verdict.Word] = counts.GetValueOrDefault(verdict.Word) + 1;
            proved += verdict.HasProvedBound ? 1 : 0;
            if (terminal.Interruption.IsCancellationRequested)
                return Verdict.ExitCodeOf([.. counts.Keys, Words.Of(VerificationStatus.Limit)], isStrict: false);
        }

        string tally = string.Join(", ", counts.Select(pair => $"{pair.Value} {pair.Key}"));
        if (!parsed.GetValue(json))
            terminal.Output.WriteLine($"{tally}; bounds proved: {proved}");
        return Verdict.ExitCodeOf(counts.Keys, parsed.GetValue(strict));
    }

    private Verdict Judge(long? item, Func<Problem> read, Result? result, ParseResult parsed)
    {
        if (result is null)
            return new(item, null, Only(VerificationStatus.Failed, "this problem has no result"));
        try
        {
            Problem problem = read();
            if (result.Name is { } name && problem.Name is { } expected && name != expected)
                throw new ArgumentException($"the result is for \"{name}\", but the problem is \"{expected}\"");
            return new(item, result, Verifier.Verify(problem, result, Options(parsed), terminal.Interruption));
        }
        catch (ProblemFormatException) when (result.Status == Status.Invalid)
        {
            return new(item, result, Only(VerificationStatus.Passed, "the problem cannot be read, as the result says"));
        }
        catch (Exception error) when (error is ProblemFormatException or ArgumentException)
        {
            return item is null ? throw new InputException(error.Message) : new(item, result, null, error.Message);
        }
    }

    private static VerificationResult Only(VerificationStatus status, string message) =>
        new() { Checks = [new("status", status, message)] };

    private SolverOptions Options(ParseResult parsed) => new()
    {
        Gap = SolveFlags.Value(parsed, gap, SolverOptions.Default.Gap),
        TimeLimit = TimeSpan.FromSeconds(Math.Min(SolveFlags.Value(parsed, timeLimit, UsualSeconds), int.MaxValue)),
        PositiveDenominators = openRegion.IsGiven(parsed),
    };
}

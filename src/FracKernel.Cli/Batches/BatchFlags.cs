using System.CommandLine;

namespace FracKernel.Cli.Batches;

/// <summary>Which items a batch solves, and where their results go.</summary>
/// <param name="Output">The file for the results; null for standard output.</param>
/// <param name="Resumes">Whether the results in that file are kept.</param>
/// <param name="Shard">The items to solve; null for all.</param>
/// <param name="ExitsZero">Whether a finished run exits with 0, whatever its results.</param>
internal sealed record Plan(string? Output, bool Resumes, Shard? Shard, bool ExitsZero);

/// <summary><c>--output</c>, <c>--resume</c>, <c>--shard</c> and <c>--exit-zero</c>.</summary>
internal sealed class BatchFlags
{
    private const string Placeholder = "{shard}";

    private readonly Option<string?> output;
    private readonly Option<bool> resume =
        new("--resume") { Description = "Keep the results that --output already holds, and carry on after them." };
    private readonly Option<string?> shard = new("--shard")
    {
        HelpName = "I/N|auto",
        Description = "Solve only items I, I + N, ..., counting from 1. auto asks Slurm or mpirun, and adds I-of-N to the "
            + "name of --output. See frackernel merge.",
    };

    private readonly Option<bool> exitZero = new("--exit-zero")
    {
        Description = "Exit with 0 once every item has a result, even an invalid one. Use it under mpirun, which kills all "
            + "ranks when one fails.",
    };

    public BatchFlags(Command command)
    {
        output = OutputPath.Flag(command, "Write the results to FILE: as CSV if it ends in .csv, else as JSON, one a line.");
        command.Add(resume);
        command.Add(shard);
        command.Add(exitZero);
    }

    /// <summary><paramref name="observerFlag"/> names a flag in use that needs to see every result.</summary>
    /// <exception cref="InputException">The flags do not go together.</exception>
    public Plan Plan(ParseResult parsed, string source, string? observerFlag)
    {
        (string? path, bool resumes, string? choice) = (parsed.GetValue(output), parsed.GetValue(resume), parsed.GetValue(shard));
        if (resumes && path is null)
            throw new InputException("--resume needs --output FILE, which holds the results so far");
        if (resumes && !RunId.CanBeReread(source))
            throw new InputException("--resume must read the input twice, but it is empty or a pipe; name a file instead");
        if (observerFlag is not null && (resumes || choice is not null))
        {
            throw new InputException(
                $"{observerFlag} needs every result in one run, so it cannot go with {(resumes ? "--resume" : "--shard")}");
        }

        bool isAuto = "auto".Equals(choice, StringComparison.OrdinalIgnoreCase);
        Shard? chosen = choice is null ? null
            : isAuto ? Scheduler.ShardOf(Environment.GetEnvironmentVariable)
            : Shard.Parse(choice);
        if (chosen is not null && path is not null)
        {
            // Every task of a job runs the same command line, and each needs a file of its own.
            if (isAuto && !path.Contains(Placeholder, StringComparison.Ordinal))
                path = Path.ChangeExtension(OutputPath.ForResults(path), Placeholder + Path.GetExtension(path))!;
            path = path.Replace(Placeholder, $"{chosen.Index}-of-{chosen.Count}", StringComparison.Ordinal);
        }

        if (isAuto && source == "-" && Scheduler.IsOneOfSeveralRanks(Environment.GetEnvironmentVariable))
            throw new InputException("--shard auto needs a file here: mpirun gives standard input to its first rank only");
        return new Plan(OutputPath.ForResults(path, source), resumes, chosen, parsed.GetValue(exitZero));
    }
}

using System.Globalization;

namespace FracKernel.Cli.Batches;

/// <summary>Finds this process's shard in the environment that Slurm or mpirun gave it.</summary>
internal static class Scheduler
{
    // mpirun comes first: inside a Slurm job its ranks inherit Slurm's variables. SLURM_NTASKS would not do for srun, since
    // the job's script has it too, and runs only once.
    private static readonly (string Rank, string Size)[] Launchers =
    [
        ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
        ("PMI_RANK", "PMI_SIZE"),
        ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
    ];

    /// <summary>Where each task of an array starts several ranks, every rank of every task is a shard.</summary>
    /// <exception cref="InputException">The environment names no shard.</exception>
    public static Shard ShardOf(Func<string, string?> environment) =>
        (ArrayTask(Numbers(environment)), Rank(Numbers(environment))) switch
        {
            ({ } task, { } rank) => new Shard((task.Index - 1) * rank.Count + rank.Index, task.Count * rank.Count),
            var (task, rank) => task ?? rank
                ?? throw new InputException("--shard auto found no Slurm job array, srun or mpirun; give --shard I/N instead"),
        };

    public static bool IsOneOfSeveralRanks(Func<string, string?> environment) => Rank(Numbers(environment)) is { Count: > 1 };

    private static Func<string, int?> Numbers(Func<string, string?> environment) =>
        name => int.TryParse(environment(name), CultureInfo.InvariantCulture, out int value) ? value : null;

    private static Shard? ArrayTask(Func<string, int?> number)
    {
        if (number("SLURM_ARRAY_TASK_ID") is not { } id)
            return null;
        int step = Math.Max(1, number("SLURM_ARRAY_TASK_STEP") ?? 1);
        return (number("SLURM_ARRAY_TASK_MIN"), number("SLURM_ARRAY_TASK_MAX"), number("SLURM_ARRAY_TASK_COUNT"))
            is ({ } first, { } last, { } count)
            && last - first == (count - 1) * step && id >= first && id <= last && (id - first) % step == 0
                ? new Shard((id - first) / step + 1, count)
                : throw new InputException(
                    "--shard auto needs a job array that is one evenly spaced range, such as --array=1-8; or give --shard I/N");
    }

    private static Shard? Rank(Func<string, int?> number)
    {
        foreach ((string rankName, string sizeName) in Launchers)
        {
            if ((number(rankName), number(sizeName)) is ({ } rank, { } size))
            {
                return rank >= 0 && rank < size
                    ? new Shard(rank + 1, size)
                    : throw new InputException($"--shard auto found {rankName}={rank}, which does not fit {sizeName}={size}");
            }
        }

        return null;
    }
}

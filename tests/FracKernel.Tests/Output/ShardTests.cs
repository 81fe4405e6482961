using FracKernel.Cli;
using FracKernel.Cli.Batches;

namespace FracKernel.Tests.Output;

public sealed class ShardTests : IDisposable
{
    private const string Array = "SLURM_ARRAY_TASK_";
    private readonly Folder folder = new();

    public ShardTests() => folder.Write("in", Folder.Problems(10));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(12)]
    public void MergedShardsAreTheWholeRun(int count)
    {
        folder.Run("batch @in -o @whole");
        RunShards(count, "part");
        (int code, _, string error) = folder.Run("merge @part* -o @merged");
        Assert.Equal((0, ""), (code, error));
        Assert.Equal(folder.Timeless("whole"), folder.Timeless("merged"));
    }

    [Theory]
    [InlineData(".csv")]
    [InlineData(".jsonl")]
    public void EitherFormatMergesIntoCsv(string extension)
    {
        folder.Run("batch @in -o @whole.csv");
        RunShards(3, "part", extension);
        Assert.Equal(0, folder.Run("merge @part* -o @merged.csv").Code);
        string[] Timeless(string name) =>
            [.. folder.Lines(name).Select(line => string.Join(',', line.Split(',').Where((_, column) => column != 10)))];
        Assert.Equal(Timeless("whole.csv"), Timeless("merged.csv"));
    }

    [Fact]
    public void ShardsOnStandardOutputMergeToo()
    {
        folder.Write("a", folder.Run("batch - --json --shard 1/2", Folder.Problems(3)).Output);
        folder.Write("b", folder.Run("batch - --json --shard 2/2", Folder.Problems(3)).Output);
        (int code, string output, _) = folder.Run("merge @b @a");
        Assert.Equal(0, code);
        Assert.Matches("^.*\"p1\".*\n.*\"p2\".*\n.*\"p3\".*\n$", output);
    }

    [Fact]
    public void MissingItemsAndTheirShardsAreNamed()
    {
        RunShards(3, "part");
        string[] lines = folder.Lines("part1-of-3");
        folder.Write("part1-of-3", $"{lines[0]}\n{lines[1]}\n{lines[2][..80]}");
        (int code, string output, string error) = folder.Run("merge @part1-of-3 @part2-of-3");
        Assert.Equal((3, 5), (code, output.Count('\n')));
        Assert.Equal(
            $"""
            frackernel: the last line of {folder["part1-of-3"]} is torn, and was left out
            frackernel: missing 5 of 10 items: 3, 6-7, 9-10
            frackernel: shards to run again, with --resume: 1/3 (has 2 of 4), 3/3 (has 0 of 3)

            """, error);
    }

    [Fact]
    public void AnUnfinishedEndIsNotTakenForComplete()
    {
        RunShards(1, "part");
        folder.Write("start", folder.Lines("part1-of-1")[0] + "\n");
        (int code, _, string error) = folder.Run("merge @start");
        Assert.Equal((3, "frackernel: no shard has finished, so any items after 1 are missing\n"), (code, error));
    }

    [Fact]
    public void OfRepeatsTheOneWithoutALimitIsKept()
    {
        folder.Run("batch @in -o @hasty --node-limit 0");
        folder.Run("batch @in -o @patient --shard 2/2");
        (int code, string output, string error) = folder.Run("merge @hasty @patient -o @merged");
        Assert.Equal(4, code);
        Assert.EndsWith("10 results (5 optimal, 5 limit)\n", output);
        Assert.Contains("left out 5 repeated results", error);
    }

    [Fact]
    public void FilesThatDoNotBelongTogetherAreRefused()
    {
        RunShards(2, "part");
        folder.Write("other", Folder.Problems(11));
        folder.Run("batch @other --shard 2/2 -o @foreign");
        folder.Run("batch @in --shard 2/2 -o @table.csv");
        folder.Write("backwards", string.Join('\n', folder.Lines("part2-of-2")[..4].Reverse()));
        folder.Write("merged", "an earlier merge");
        folder.AssertRefuses("merge @part1-of-2 @foreign -o @merged", "another input");
        folder.AssertRefuses("merge @part1-of-2 @table.csv -o @merged", "differ in format");
        folder.AssertRefuses("merge @part1-of-2 @backwards -o @merged", "out of order");
        folder.AssertRefuses("merge @part1-of-2 @in -o @merged", "does not hold the results");
        folder.AssertRefuses("merge @part1-of-2 @part2-of-2 -o @part1-of-2", "already uses it");
        folder.AssertRefuses("batch @in --shard 1/3 -o @part1-of-2 --resume", "belong to --shard 1/2");
    }

    [Theory]
    [InlineData("1/4", "#ID=0 #MIN=0 #MAX=3 #COUNT=4 #STEP=1 SLURM_PROCID=0 SLURM_NTASKS=8")]
    [InlineData("3/3", "#ID=25 #MIN=5 #MAX=25 #COUNT=3 #STEP=10")]
    [InlineData("2/3", "OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=3 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1")]
    [InlineData("4/4", "PMI_RANK=3 PMI_SIZE=4")]
    [InlineData("4/6", "#ID=2 #MIN=1 #MAX=2 #COUNT=2 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=3")]
    [InlineData(null, "#ID=5 #MIN=1 #MAX=5 #COUNT=3 #STEP=1")]
    [InlineData(null, "SLURM_PROCID=0 SLURM_NTASKS=8")]
    [InlineData(null, "PMI_RANK=4 PMI_SIZE=4")]
    public void TheSchedulerNamesTheShard(string? expected, string variables)
    {
        Dictionary<string, string> environment = variables.Replace("#", Array, StringComparison.Ordinal).Split(' ')
            .Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        if (expected is null)
            Assert.Throws<InputException>(() => Scheduler.ShardOf(environment.GetValueOrDefault));
        else
            Assert.Equal(expected, Scheduler.ShardOf(environment.GetValueOrDefault).ToString());
    }

    private void RunShards(int count, string stem, string extension = "")
    {
        for (int index = 1; index <= count; index++)
            Assert.Equal(0, folder.Run($"batch @in --shard {index}/{count} -o @{stem}{{shard}}{extension}").Code);
    }
}

using System.Diagnostics;
using System.Text.Json.Nodes;
using FracKernel.Formats;
using FracKernel.Tests.Output;

namespace FracKernel.Tests.Cli;

/// <summary>What a newcomer types, and what a change of mind does.</summary>
public sealed class MistakeTests : IDisposable
{
    private readonly Folder folder = new();

    public MistakeTests() => folder.Write("in", Folder.Problems(1));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("solve --jsno @in", "there is no flag --jsno; the nearest is --json.")]
    [InlineData("batch @in --treads=2", "there is no flag --treads; the nearest is --threads.")]
    [InlineData("generate smooth", "RATIOS is missing. VARIABLES is missing.")]
    [InlineData("generate smooth 1e3 2", "RATIOS takes a whole number, not '1e3'.")]
    [InlineData("generate smooth 3 2 --count many", "--count takes a whole number, not 'many'.")]
    [InlineData("convert @in @nowhere/out.frac", "its folder does not exist")]
    public void RefusalNamesTheWordAtFault(string line, string cause) => folder.AssertRefuses(line, cause);

    [Fact]
    public void ConvertSparesItsInputBehindALink()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "links need a privilege");
        File.CreateSymbolicLink(folder["link.frac"], folder["in"]);
        folder.AssertRefuses("convert @in @link.frac", "already uses it");
    }

    [Fact]
    public void HelpIsAlsoACommand() => Assert.Equal(folder.Run("solve --help"), folder.Run("help solve"));

    [Fact]
    public void ObjectiveMayBeNamedAsAFunction() =>
        Assert.Equal(folder.Run("convert -", "min x / y"), folder.Run("convert -", "min f(x, y) = x / y"));

    [Theory]
    [InlineData("solve -", "min x s.t. x in [0,1]", "column 14: expected limits as inequalities")]
    [InlineData("solve -", "min x s.t. x ∈ [0,1]", "column 14: expected limits as inequalities")]
    [InlineData("solve -", "min (x s.t. x >= 0", "but found \"s.t.\"\n")]
    [InlineData("batch -", "{\n\"ratios\": []\n}", "solve takes a file of one problem")]
    public void InvalidResultSaysWhatToWrite(string line, string input, string advice) =>
        Assert.Contains(advice, folder.Run(line, input).Output, StringComparison.Ordinal);

    [Fact]
    public void BatchSkipsComments()
    {
        (int code, string output, _) =
            folder.Run("batch -", $"# one\n  // two\n/* three */\n/* four */ {Folder.Problem(4)} /* five */\n");
        Assert.Equal(0, code);
        Assert.StartsWith("line 4: p4: optimal", Assert.Single(output.TrimEnd().Split('\n')), StringComparison.Ordinal);
    }

    [Fact]
    public void JsonInShiftJisPointsToTheFlag()
    {
        File.WriteAllBytes(folder["in"], Utf8Input.FindEncoding("cp932")!.GetBytes(Folder.Problem(4).Replace("p4", "表示")));
        Assert.Contains("--encoding", folder.Run("solve @in").Output, StringComparison.Ordinal);
        Assert.StartsWith("表示: optimal", folder.Run("solve @in --encoding cp932").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void ExitZeroLeavesTheVerdictToMerge()
    {
        folder.Write("in", "oops\n" + Folder.Problems(3));
        Assert.Equal(0, folder.Run("batch @in --shard 1/2 -o @part1 --exit-zero").Code);
        Assert.Equal(2, folder.Run("batch @in --shard 1/2 -o @part1 --resume").Code);
        Assert.Equal(0, folder.Run("batch @in --shard 2/2 -o @part2").Code);
        (int code, _, string error) = folder.Run("merge @part1 @part2");
        Assert.Equal((2, ""), (code, error));
    }

    [Fact]
    public void RankExitsAsABatchDoes()
    {
        folder.Write("in", "oops\n" + Folder.Problems(3));
        ProcessStartInfo start = Program("batch", folder["in"], "--shard", "auto");
        (start.Environment["OMPI_COMM_WORLD_RANK"], start.Environment["OMPI_COMM_WORLD_SIZE"]) = ("0", "2");
        using Process process = Process.Start(start)!;
        Assert.Contains("line 3: p2", process.StandardOutput.ReadToEnd(), StringComparison.Ordinal);
        process.WaitForExit();
        Assert.Equal(2, process.ExitCode);
    }

    [Fact]
    public void FirstSignalEndsAWaitForInput()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "there is no SIGTERM");
        using Process process = Process.Start(Program("solve", "-", "--json"))!;

        // More than a pipe holds, so the program is reading by the time that this returns.
        process.StandardInput.Write(new string(' ', 1 << 21));
        Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]).Dispose();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal((4, "limit"), (process.ExitCode, (string?)JsonNode.Parse(output)!["status"]));
    }

    private static ProcessStartInfo Program(params string[] arguments) =>
        new("dotnet", [typeof(FracKernel.Cli.CommandLine).Assembly.Location, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
}

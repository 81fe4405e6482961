using System.Text.Json.Nodes;

namespace FracKernel.Tests.Output;

public sealed class ResumeTests : IDisposable
{
    private readonly Folder folder = new();

    public ResumeTests() => folder.Write("in", Folder.Problems(6));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("out.jsonl")]
    [InlineData("out.csv")]
    public void AnOutputCutAtAnyByteIsCompleted(string name)
    {
        folder.Write("in", Folder.Problem(4, "é\n\"日\",") + "\nnot a problem\n" + Folder.Problem(9));
        string command = $"batch @in --output @{name} --resume --threads 1";
        folder.Run(command);
        byte[] whole = File.ReadAllBytes(folder[name]);
        string[] Starts() => [.. folder.Lines(name).Select(line => line[..60])];
        string[] expected = Starts();

        // Every cut next to a line's end or inside a letter, and a sample of the rest.
        bool IsTelling(int cut) => cut % 29 == 0 || whole[cut - 1] is (byte)'\n' or > 127 || whole[cut] == '\n';
        foreach (int length in Enumerable.Range(0, whole.Length).Where(IsTelling).Append(whole.Length))
        {
            File.WriteAllBytes(folder[name], whole[..length]);
            (int code, _, string error) = folder.Run(command);
            Assert.Equal((2, ""), (code, error));
            Assert.Equal(expected, Starts());
            int kept = whole.AsSpan(0, length).LastIndexOf((byte)'\n') + 1;
            Assert.Equal(whole[..kept], File.ReadAllBytes(folder[name])[..kept]);
        }
    }

    // Users keep such files. These lines must never change; the checksums come from another implementation of CRC-32C.
    [Theory]
    [InlineData("out.jsonl", """
        {"item":1,"run":"v1-edec2fbe-32f4acea","shard":"1/2","name":"old","status":"optimal","objective":1,"bound":1,"gap":0,"x":[2],"nodes":1,"seconds":0.5}
        """)]
    [InlineData("out.csv", """
        item,name,status,objective,bound,gap,x,ray,message,nodes,seconds,more,shard,items,run
        1,"old","optimal",1,1,0,"[2]",,,1,0.5,,1 of 2,,v1-edec2fbe-32f4acea
        """)]
    public void VersionOneIsResumed(string name, string stored)
    {
        folder.Write("in", "a\nb\nc\n");
        folder.Write(name, stored + "\n");
        string summary = folder.Run($"batch @in -o @{name} --resume --shard 1/2").Output;
        Assert.EndsWith("(1 invalid, 1 optimal); 1 there already\n", summary);
        Assert.StartsWith(stored, File.ReadAllText(folder[name]));
    }

    [Theory]
    [InlineData("@other", "another input")]
    [InlineData("@in --gap 1e-3", "other flags")]
    [InlineData("@in --positive-denominators", "other flags")]
    [InlineData("@in --shard 1/2", "no shard")]
    [InlineData("-", "a pipe")]
    public void AnotherRunsOutputIsRefused(string arguments, string cause)
    {
        folder.Write("other", Folder.Problems(5) + Folder.Problem(7, "p6") + "\n");
        RunAndKeep(2);
        folder.AssertRefuses($"batch {arguments} -o @out --resume", cause);
    }

    [Fact]
    public void TheInputMayMoveAndTheLimitsMayChange()
    {
        string[] expected = RunAndKeep(2);
        File.Move(folder["in"], folder["moved"]);
        Assert.Equal(0, folder.Run("batch @moved -o @out --resume --time-limit 99 --threads 3 --gap 0.000001").Code);
        Assert.Equal(expected, folder.Timeless("out"));
    }

    [Theory]
    [InlineData("my notes")]
    [InlineData("{\"name\":\"a\",\"status\":\"optimal\"}\n")]
    public void AFileOfSomethingElseIsRefused(string text)
    {
        folder.Write("out", text);
        folder.AssertRefuses("batch @in -o @out --resume", "does not hold the results");
    }

    [Theory]
    [InlineData("\"item\":2,", "\"item\":3,", "item 3 where item 2")]
    [InlineData("\"p2\"", "\"p2", "line 2 is not a whole result")]
    [InlineData("\"p4\"", "\"p4", "last line is damaged")]
    [InlineData("\"v1-", "\"v2-", "a later frackernel")]
    public void AnEditedOutputIsRefused(string before, string after, string cause)
    {
        RunAndKeep(4);
        folder.Write("out", File.ReadAllText(folder["out"]).Replace(before, after, StringComparison.Ordinal));
        folder.AssertRefuses("batch @in -o @out --resume", cause);
    }

    [Fact]
    public void ForgettingResumeLosesNothingButAFinishedRunIsReplaced()
    {
        string[] expected = RunAndKeep(2);
        folder.AssertRefuses("batch @in -o @out", "add --resume");
        folder.Run("batch @in -o @out --resume");
        Assert.Equal(0, folder.Run("batch @in -o @out").Code);
        Assert.Equal(expected, folder.Timeless("out"));
    }

    [Theory]
    [InlineData("batch @in -o @in", "already uses it")]
    [InlineData("solve @in -o @in", "already uses it")]
    [InlineData("solve - --region @in -o @in", "already uses it")]
    [InlineData("slove @in", "'slove' is none of the commands: solve, batch")]
    [InlineData("@in", "as in: frackernel solve")]
    [InlineData("batch @in --resume", "needs --output")]
    [InlineData("batch - --resume -o @out", "a pipe")]
    [InlineData("batch @in -o @nowhere/out", "folder does not exist")]
    [InlineData("batch @in -o /dev/stdout", "use --json")]
    [InlineData("batch @in -o @out.xlsx", "JSON or CSV")]
    [InlineData("solve @in --plot @plot.png", "must end in .svg")]
    [InlineData("batch @in --shard 0/2", "from 1 to N")]
    public void BadFlagsAreRefusedBeforeAnyWork(string line, string cause) => folder.AssertRefuses(line, cause);

    [Fact]
    public void TwoRunsCannotShareAnOutput()
    {
        using var held = new FileStream(folder["out"], FileMode.Create, FileAccess.Write, FileShare.None);
        (int code, _, string error) = folder.Run("batch @in -o @out --resume");
        Assert.Equal((2, true), (code, error.Contains("another process", StringComparison.Ordinal)));
    }

    [Fact]
    public void AFullDiskIsNamedAndTheScreenStillGetsItsResult()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It writes to /dev/full.");
        (int code, string output, string error) = folder.Run("solve - --json -o /dev/full", Folder.Problem(4));
        Assert.Equal((1, 3), (code, Math.Round((double)JsonNode.Parse(output)!["objective"]!, 5)));
        Assert.StartsWith("frackernel: cannot write /dev/full: No space", error);
        Assert.Equal(1, folder.Run("batch @in -o /dev/full").Code);
    }

    // Returns the whole run's results.
    private string[] RunAndKeep(int lines)
    {
        folder.Run("batch @in -o @out");
        string[] whole = folder.Timeless("out");
        folder.Write("out", string.Concat(folder.Lines("out")[..lines].Select(line => line + "\n")));
        return whole;
    }
}

using System.CommandLine;
using FracKernel.Cli;
using FracKernel.Cli.Progress;

namespace FracKernel.Tests.Output;

/// <summary>The runners, driven by a command whose items are the numbers 1 to 20.</summary>
public sealed class RunnerTests : IDisposable
{
    private readonly Folder folder = new();
    private readonly CancellationTokenSource interruption = new();
    private readonly StringWriter output = new() { NewLine = "\n" };

    public RunnerTests() => folder.Write("in", "numbers");

    public void Dispose()
    {
        folder.Dispose();
        interruption.Dispose();
        output.Dispose();
    }

    [Fact]
    public void ACommandsKeysAndCoordinatesGetColumns()
    {
        Run(Numbers(Square) with { Coordinates = ["u", "v"], Columns = ["square"] }, "-o", folder["out.csv"]);
        string[] lines = folder.Lines("out.csv");
        Assert.StartsWith("item,name,status,objective,bound,gap,u,v,square,ray,", lines[0]);
        Assert.StartsWith("3,\"n3\",\"optimal\",,,,3,-3,9,,", lines[3]);
    }

    [Fact]
    public void AnObserverSeesEveryResultInOrderOrTheRunIsRefused()
    {
        List<int> seen = [];
        Batch<int> batch = Numbers(Square) with { Observer = new("--picture", (item, _) => seen.Add(item)) };
        Assert.StartsWith("--picture needs", Assert.Throws<InputException>(() => Run(batch, "--shard", "1/2")).Message);
        Assert.Throws<InputException>(() => Run(batch, "--resume", "-o", folder["out"]));
        Run(batch, "--threads", "4");
        Assert.Equal(Enumerable.Range(1, 20), seen);
    }

    [Fact]
    public void AnItemThatThrowsIsInvalidAndTheRestGoOn()
    {
        Assert.Equal(2, Run(Numbers(item => item == 2 ? throw new InvalidOperationException("why") : Square(item))));
        string[] lines = output.ToString().TrimEnd().Split('\n');
        Assert.Equal((20, "invalid: item 2 could not be solved: why"), (lines.Length, lines[1]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CtrlCPrintsTheSolveThatItCutShortButDoesNotStoreIt(bool isStored)
    {
        Answer Interrupt(int item)
        {
            if (item == 5)
                interruption.Cancel();
            return item == 5 ? new(new Result { Status = Status.Limit, Objective = 7 }) : Square(item);
        }

        Assert.Equal(4, Run(Numbers(Interrupt), ["--threads", "1", .. isStored ? ["-o", folder["out"]] : (string[])[]]));
        if (isStored)
            Assert.Equal(4, folder.Lines("out").Length);
        else
            Assert.Contains("(4, -4)\nlimit  objective 7\n", output.ToString());
    }

    [Fact]
    public void ProgressIsShownAndThenWipedFromUnderTheResults()
    {
        var screen = new StringWriter { NewLine = "\n" };
        TextWriter shared = TextWriter.Synchronized(screen);
        string Shown()
        {
            lock (shared)
                return screen.ToString();
        }

        Answer Slow(int item)
        {
            Assert.True(item != 11 || SpinWait.SpinUntil(() => Shown().Contains(" of 20", StringComparison.Ordinal), 30_000));
            return Square(item);
        }

        using (var status = new StatusLine(() => shared, () => 80, TimeSpan.Zero))
            Assert.Equal(0, Run(Numbers(Slow), new Terminal(Stream.Null, status.Above(shared), status, default)));

        // What a terminal makes of carriage returns.
        IEnumerable<string> visible = Shown().Split('\n').Select(line => line.Split('\r')
            .Aggregate((under, over) => over + under[Math.Min(over.Length, under.Length)..]).TrimEnd());
        Assert.Equal([.. Enumerable.Range(1, 20).Select(k => $"n{k}: optimal  x ({k}, -{k})"), ""], visible);
    }

    [Fact]
    public void MetersGiveTheGapAndTheTimeLeft()
    {
        var solve = new SolveMeter();
        solve.Report(new SolveProgress(4, 3, 1200, 0));
        Assert.Equal("best 4  bound 3  gap 2.5e-1  1,200 nodes", solve.Describe());

        var batch = new BatchMeter(() => 100, resumed: 400, () => 1000);
        string Line() => batch.Describe(TimeSpan.FromSeconds(10));
        SpinWait.SpinUntil(() => Line().Contains('['), 30_000);
        Assert.Equal("[########........]  500 of 1,000  0:50 left  10/s", Line());
    }

    private static Answer Square(int item) => new(new Result { Name = $"n{item}", Status = Status.Optimal, X = [item, -item] })
    {
        Keys = json => json.WriteNumber("square", item * item),
    };

    private Batch<int> Numbers(Func<int, Answer> solve) => new(folder["in"], Enumerable.Range(1, 20), _ => solve);

    private int Run(Batch<int> batch, params string[] flags) =>
        Run(batch, new Terminal(Stream.Null, output, TextWriter.Null, interruption.Token), flags);

    private static int Run(Batch<int> batch, Terminal terminal, params string[] flags)
    {
        var command = new Command("numbers");
        return new BatchRunner(command, terminal).Run(command.Parse(flags), batch);
    }
}

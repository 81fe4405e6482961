using FracKernel.Highs;
using FracKernel.Problems;

namespace FracKernel.Tests.Highs;

public class HighsModelTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void GivesThePointAndTheDuals()
    {
        using HighsModel model = Textbook();
        Assert.Equal(Outcome.Optimal, model.Run(Start()));
        (double[] x, double[] duals) = (new double[2], new double[2]);
        model.GetSolution(x, duals);
        Assert.Equal([1.6, 1.2], x, Near);
        Assert.Equal([-0.4, -0.2], duals, Near);
    }

    [Fact]
    public void FollowsChangesOfCostsBoundsAndRows()
    {
        using HighsModel model = Textbook();
        model.Run(Start());
        model.SetCosts([0, -1]);
        model.SetBounds([1, 0], [9, 9]);
        model.AddNewRows(Rows([1, 2, 4], [3, 1, 6], [1, 1, 2]));
        Assert.Equal(Outcome.Optimal, model.Run(Start()));
        double[] x = new double[2];
        model.GetSolution(x, new double[3]);
        Assert.Equal([1, 1], x, Near);
    }

    [Fact]
    public void ABasisSurvivesANewPass()
    {
        using HighsModel solved = Textbook(), cold = Textbook(), warm = Textbook();
        solved.Run(Start());
        warm.SetBasis(solved.GetBasis());
        Assert.Equal((Outcome.Paused, Outcome.Optimal), (cold.Run(Start(), pivots: 1), warm.Run(Start(), pivots: 1)));
    }

    [Fact]
    public void TellsInfeasibleFromUnbounded()
    {
        using var model = new HighsModel();
        model.Pass([-1, -1], [0, 0], [Infinity, Infinity], new RowList());
        Assert.Equal(Outcome.Unbounded, model.Run(Start()));
        model.Pass([-1, -1], [0, 0], [Infinity, Infinity], Rows([1, 1, -1]));
        Assert.Equal(Outcome.Infeasible, model.Run(Start()));
        double[] ray = new double[1];
        model.GetDualRay(ray);
        Assert.True(ray[0] < 0);
        model.Pass([0, 0], [2, 0], [1, 1], new RowList());
        Assert.Equal(Outcome.Infeasible, model.Run(Start()));
    }

    [Theory]
    [InlineData(double.NaN, 1, 1)]
    [InlineData(1e20, 1, 1)]
    [InlineData(1, double.NaN, 1)]
    [InlineData(1, 1e15, 1)]
    [InlineData(1, 1, double.NaN)]
    [InlineData(1, 1, -1e20)]
    public void NeverRunsWhatHighsWouldMisread(double cost, double entry, double limit)
    {
        using HighsModel model = Textbook();
        Assert.Throws<ArithmeticException>(() => model.Pass([cost, 1], [0, 0], [1, 1], Rows([entry, 1, limit])));
        Assert.Throws<HighsException>(() => model.Run(Start()));
        model.Pass([1, 1], [0, 0], [1, 1], Rows([1, 1, 1]));
        Assert.Equal(Outcome.Optimal, model.Run(Start()));
    }

    [Fact]
    public void ScreensChangesAndIndicesToo()
    {
        using HighsModel model = Textbook();
        Assert.Throws<ArithmeticException>(() => model.SetCosts([double.NaN, 1]));
        Assert.Throws<ArithmeticException>(() => model.SetBounds([double.NaN, 0], [1, 1]));
        var repeated = new RowList();
        repeated.Put([0, 0], [1, 1]);
        repeated.EndRow(0, 1);
        Assert.Throws<ArithmeticException>(() => model.Pass([1, 1], [0, 0], [1, 1], repeated));
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-13)]
    public void ATinyEntryCutsOffNoPoint(double entry)
    {
        // x <= entry * y lets x reach 1.
        using var model = new HighsModel();
        model.Pass([-1, 0], [0, 1 / entry], [5, 1 / entry], Rows([1, -entry, 0]));
        Assert.Equal(Outcome.Optimal, model.Run(Start()));
        double[] x = new double[2];
        model.GetSolution(x, new double[1]);
        Assert.Equal(1, x[0], 1e-9);
    }

    [Fact]
    public void AnIntegerRunGivesItsBoundOnlyForTheWholeProblem()
    {
        using var model = new HighsModel();
        model.Pass([-1, -1], [0, 0], [9, 9], Rows([1, 2, 4], [3, 1, 6]), [true, true]);
        Assert.Equal((Outcome.Optimal, -2), (model.Run(Start()), model.IntegerBound));
        model.Pass([-1, 0], [0, 0], [9, Infinity], Rows([1, -1e-13, 0]), [true, true]);
        model.Run(Start());
        Assert.Equal(-Infinity, model.IntegerBound);
    }

    [Fact]
    public void ALimitStopsAHardSearchAndDoesNotStick()
    {
        using var model = new HighsModel();
        PassMarketSplit(model);
        using var cancellation = new CancellationTokenSource(50);
        Assert.Equal(Outcome.Interrupted, model.Run(Start(null, cancellation.Token)));
        Assert.Equal(Outcome.Interrupted, model.Run(Start(new() { TimeLimit = TimeSpan.FromMilliseconds(600) })));
        Budget few = Start(new() { NodeLimit = 5 });
        Assert.Equal(Outcome.Interrupted, model.Run(few));
        Assert.Equal(5, few.Nodes);

        // HiGHS's own clock is by now past this limit.
        model.Pass([-1, -1], [0, 0], [9, 9], Rows([1, 2, 4], [3, 1, 6]));
        Assert.Equal(Outcome.Optimal, model.Run(Start(new() { TimeLimit = TimeSpan.FromMilliseconds(500) })));
    }

    [Fact]
    public void RunsOnAThreadWhoseSchedulerAnotherUserSized()
    {
        Outcome outcome = Outcome.Failed;
        var thread = new Thread(() =>
        {
            using HighsModel model = Textbook();
            using HighsHandle other = HighsNative.Create();
            _ = HighsNative.SetBoolOptionValue(other, "output_flag", 0) + HighsNative.SetIntOptionValue(other, "threads", 2);
            _ = HighsNative.Run(other);
            outcome = model.Run(Start());
        });
        thread.Start();
        thread.Join();
        Assert.Equal(Outcome.Optimal, outcome);
    }

    [Fact]
    public void InstancesRunSideBySide() => Parallel.For(0, 40, limit =>
    {
        using var model = new HighsModel();
        model.Pass([-2, -1], [0, 0], [99, 99], Rows([1, 1, limit + 0.5]), [true, true]);
        Assert.Equal((Outcome.Optimal, -2.0 * limit), (model.Run(Start()), model.IntegerBound));
    });

    [Fact]
    public void AMissingOrForeignLibrarySaysWhatToDo()
    {
        string foreign = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "*clrjit*")[0];
        string message = Assert.Throws<HighsException>(() => HighsLibrary.Open(["no-such-highs", foreign])).Message;
        Assert.Contains("no-such-highs: not found", message);
        Assert.Contains("no function Highs_versionMajor", message);
        Assert.Contains("set FRACKERNEL_HIGHS", message);
    }

    [Fact]
    public void VersionAndIntegerSizeAreChecked()
    {
        Assert.Null(HighsLibrary.FaultIn(new Version(1, 12), 4));
        Assert.Contains("version 1.5", HighsLibrary.FaultIn(new Version(1, 5), 4));
        Assert.Contains("version 2.0", HighsLibrary.FaultIn(new Version(2, 0), 4));
        Assert.Contains("64-bit", HighsLibrary.FaultIn(new Version(1, 12), 8));
    }

    [Fact]
    public void TheBuildHoldsEveryPlatformAndTheNotice()
    {
        Assert.All(["linux-x64", "linux-arm64", "osx-x64", "osx-arm64", "win-x64"], runtime =>
            Assert.Single(Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "runtimes", runtime, "native"), "*highs*")));
        Assert.Contains("MIT License", File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "HiGHS-LICENSE.txt")));
    }

    private static bool Near(double left, double right) => Math.Abs(left - right) <= 1e-12;

    private static Budget Start(SolverOptions? options = null, CancellationToken? token = null) =>
        Dinkelbach.Begin(options, token ?? CancellationToken.None);

    private static HighsModel Textbook()
    {
        var model = new HighsModel();
        model.Pass([-1, -1], [0, 0], [Infinity, Infinity], Rows([1, 2, 4], [3, 1, 6]));
        return model;
    }

    /// <summary>Rows a x + b y &lt;= c, each given as a, b, c.</summary>
    private static RowList Rows(params double[][] rows)
    {
        var list = new RowList();
        foreach (double[] row in rows)
        {
            list.Put([0, 1], row.AsSpan(0, 2));
            list.EndRow(-Infinity, row[2]);
        }

        return list;
    }

    // Cornuéjols and Dawande's equations, which branch and bound takes hours over.
    private static void PassMarketSplit(HighsModel model)
    {
        (Random random, RowList rows, int n) = (new(1), new(), 50);
        for (int k = 0; k < 6; k++)
        {
            double[] row = [.. Enumerable.Range(0, n).Select(_ => random.Next(1, 100))];
            rows.Put([.. Enumerable.Range(0, n)], row);
            rows.EndRow(Math.Floor(row.Sum() / 2), Math.Floor(row.Sum() / 2));
        }

        model.Pass(new double[n], new double[n], [.. Enumerable.Repeat(1.0, n)], rows, [.. Enumerable.Repeat(true, n)]);
    }
}

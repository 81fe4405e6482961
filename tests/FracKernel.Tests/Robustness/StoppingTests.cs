using FracKernel.Applications;
using FracKernel.Highs;
using static FracKernel.Applications.BenchmarkFamily;

namespace FracKernel.Tests.Robustness;

/// <summary>Counts the work that is done after a cancellation. .ci/limits.py measures the time.</summary>
public class StoppingTests
{
    private const string Cancelled = "the solve was cancelled";
    private static readonly CancellationToken Fired = new(canceled: true);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Ridges, 100, 5, Method.BranchAndBound)]
    [InlineData(Ridges, 20, 12, Method.OuterSpace)]
    [InlineData(MinMax, 100, 5, Method.Bisection)]
    [InlineData(MinMax, 100, 5, Method.Dinkelbach)]
    public void ASearchEndsWithinANodeOrTwo(BenchmarkFamily family, int ratios, int variables, Method method)
    {
        using var source = new CancellationTokenSource();
        var canceller = new Canceller(source, afterNodes: 1);
        Problem problem = BenchmarkProblem.Generate(family, ratios, variables);
        Result result = new Solver().Solve(problem, new() { Method = method, Progress = canceller }, source.Token);
        Assert.Equal(Cancelled, result.Message);
        Assert.InRange(result.Nodes - canceller.Nodes!.Value, 0, 2);
        Assert.True(result.Bound <= result.Objective);
    }

    [Theory]
    [InlineData(Method.BranchAndBound, Aggregate.Sum)]
    [InlineData(Method.OuterSpace, Aggregate.Sum)]
    [InlineData(Method.Auto, Aggregate.Max)]
    [InlineData(Method.Auto, Aggregate.Min)]
    public void ALongSetUpIsLeftAndTheSolverStaysFit(Method method, Aggregate aggregate)
    {
        Problem small = BenchmarkProblem.Generate(Smooth, 4, 3) with { Aggregate = aggregate };
        Problem large = small with { Ratios = [.. Enumerable.Range(0, 100_000).Select(i => small.Ratios[i % 4])] };
        (var solver, var options) = (new Solver(), new SolverOptions { Method = method });
        Assert.True(solver.Solve(large, options, Fired) is { Status: Status.Limit, Message: Cancelled, X: [], Nodes: 0 });
        Assert.NotEmpty(solver.Solve(small, options, Fired).X);
        Assert.Equal(new Solver().Solve(small, options, Token).Objective, solver.Solve(small, options, Token).Objective);
    }

    [Fact]
    public void SoIsThatOfASumOfSpans()
    {
        (double[] forms, double[] x, var solver) = ([.. Enumerable.Repeat(1.0, 400_000)], new double[1], new SumSolver());
        var problem = new SumProblem { Lower = [0], Upper = [1], Numerators = forms, Denominators = forms };
        Assert.Equal((Cancelled, double.NaN), (solver.Solve(problem, x, cancellationToken: Fired).Message, x[0]));
        Assert.Equal(200_000, solver.Solve(problem, x, cancellationToken: Token).Objective);
    }

    [Fact]
    public void ANodeLimitDoesNotCutTheSetUpShort() =>
        Assert.NotEmpty(new Solver().Solve(BenchmarkProblem.Generate(Poles, 100_000, 3), new() { NodeLimit = 0 }, Token).X);

    [Fact]
    public void ARunOfHighsThatDoesNotListenIsLeft()
    {
        using var gate = new SemaphoreSlim(0);
        var told = new TaskCompletionSource<bool>();
        void Run(Func<bool> mustStop)
        {
            gate.Wait();
            told.SetResult(mustStop());
        }

        Assert.False(SideRun.TryFinish(Run, Dinkelbach.Begin(null, Fired)));
        gate.Release();
        Assert.True(SpinWait.SpinUntil(() => told.Task.IsCompleted, TimeSpan.FromMinutes(1)) && told.Task is { Result: true });
    }

    [Fact]
    public void ALargePolygonGetsItsOwnAreaAsTheBound()
    {
        Polygon polygon = Polygon.Create(Enumerable.Range(0, 3000)
            .Select(k => new PlanePoint(k, k % 2 == 0 ? 9 : 99)).Concat([new(2999, 0), new(0, 0)]));
        Result result = StarCover.Find(polygon, null, Fired).Result;
        Assert.True(result is { Status: Status.Limit, X: [] } && result.Bound == polygon.Area);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(20_000, true)]
    public void ASparseProblemIsNotWrittenOutBeyondTheMemoryLimit(int free, bool isCurved)
    {
        Problem problem = Large.Diagonal(20_000, free);
        if (isCurved)
            problem = problem with { Ratios = [problem.Ratios[0] with { NumeratorCurvature = new(default, UnderRoot: true) }] };
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal("the memory limit was reached", new Solver().Solve(problem, null, Token).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
    }
}

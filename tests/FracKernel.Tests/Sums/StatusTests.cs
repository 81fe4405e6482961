using FracKernel.Tests.Support;
using static FracKernel.Tests.Support.SumCase;

namespace FracKernel.Tests.Sums;

public class StatusTests
{
    [Fact]
    public void OptimalPointIsAccurateAndNotOnlyItsValue()
    {
        // x + 2 / x is least at the square root of 2.
        (SumResult result, double[] x, double[] ray) = new SumCase([0.1], [10]).Add([1, 0], [0, 1]).Add([0, 2], [1, 0]).Solve();
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(Math.Sqrt(2), x[0], 1e-10);
        Assert.InRange(Math.Sqrt(8), result.Bound, result.Objective + 1e-15);
        Assert.Equal(double.NaN, ray[0]);
    }

    [Fact]
    public void InfeasibleHasNoPoint()
    {
        SumCase[] empty =
        [
            new SumCase([0, 0], [1, 1]).Row([1, 1], lower: 2.000001),
            new SumCase([1, 0], [0, 1]),
            new SumCase([0, 0], [1, 1]).Row([0, 0], lower: 1),
            new SumCase([0, 0], [Infinity, Infinity]).Row([1, -1], upper: 0).Row([1, -1], lower: 1),
            new SumCase([0, 0], [1e-12, 1e-12]).Row([1, 1], lower: 3e-12),
            new SumCase([0, 0], [Infinity, Infinity]).Row([-1, 3], upper: 0).Row([-0.1, 0.3], lower: 1),
            new SumCase([0, 0], [1e9, 1e9]).Row([1, -1], lower: 1e-6).Row([1, -1], upper: 0),
        ];
        Assert.All(empty.Select(problem => problem.Add([1, 0, 0], [0, 0, 1]).Solve()), answer =>
            Assert.Equal((Status.Infeasible, double.NaN, double.NaN), (answer.Result.Status, answer.Result.Bound, answer.X[0])));
    }

    [Fact]
    public void UnboundedGivesARayAndAStartFromWhichItImproves()
    {
        // x (3 / (y + 1) - 1) falls only where y > 2.
        var problem = new SumCase([0, 0], [Infinity, 2.5]).Add([3, 0, 0], [0, 1, 1]).Add([-1, 0, 0], [0, 0, 1]);
        (SumResult result, double[] x, double[] ray) = problem.Solve();
        Assert.Equal((Status.Unbounded, double.NaN), (result.Status, result.Bound));
        Assert.Equal([1, 0], ray);
        Assert.True(x[1] > 2);
    }

    [Theory]
    [InlineData(Transform.Identity)]
    [InlineData(Transform.Square)]
    public void UnattainedGivesTheLimitAndTheRay(Transform transform)
    {
        (SumResult result, _, double[] ray) =
            new SumCase([1], [Infinity]).Add([0, 1], [1, 0], 1, transform).Add([2, 2], [1, 1]).Solve();
        Assert.Equal(Status.Unattained, result.Status);
        Assert.InRange(result.Bound, 2 - 2e-6, 2);
        Assert.Equal([1], ray);
    }

    [Fact]
    public void UnattainedAlongACurveGivesTheLimitingRay()
    {
        // y / (x + 1) + 1 / (y + 1) tends to 0 along x = y^2, and along no straight line.
        (SumResult result, _, double[] ray) =
            new SumCase([0, 0], [Infinity, Infinity]).Add([0, 1, 0], [1, 0, 1]).Add([0, 0, 1], [0, 1, 1]).Solve();
        Assert.Equal(Status.Unattained, result.Status);
        Assert.InRange(result.Bound, -1e-6, 0);
        Assert.Equal([1, 0], ray, (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void TieBetweenAPointAndInfinityIsOptimal()
    {
        SumCase[] ties =
        [
            new SumCase([0, 0], [Infinity, Infinity]).Add([2, 0, 0], [1, 0, 1]).Add([-2, 0, 0], [1, 0, 2]),
            new SumCase([0, 0], [Infinity, Infinity]).Add([0, 8, -3], [8, 0, 3], 1, Transform.Abs),
            new SumCase([0, 0], [Infinity, Infinity]).Add([1, -1, 0], [2, 1, 4], 1, Transform.Square),
        ];
        Assert.All(ties.Select(problem => problem.Solve()), answer =>
        {
            Assert.Equal(Status.Optimal, answer.Result.Status);
            Assert.Equal(0, answer.Result.Objective, 1e-9);
            Assert.InRange(answer.X.Max(), 0, 1000);
        });
    }

    [Theory]
    [InlineData(1, -1, 0.5, 4)]
    [InlineData(1, 1, 0, 4)]
    [InlineData(-1, 0, 100, Infinity)]
    [InlineData(0, 0, 0, 4)]
    public void VanishingDenominatorIsShown(double a, double b, double c, double upper)
    {
        var problem = new SumCase([0, 0], [upper, 4]).Add([1, 0, 0], [1, 1, 1]).Add([0, 1, 1], [a, b, c], weight: 0);
        (SumResult result, double[] x, _) = problem.Solve();
        Assert.Equal((Status.DenominatorVanishes, 1), (result.Status, result.Ratio));
        Assert.True(problem.Contains(x));
        Assert.Equal(0, a * x[0] + b * x[1] + c, 1e-12);
    }

    [Theory]
    [InlineData("node")]
    [InlineData("time")]
    [InlineData("memory")]
    [InlineData("cancelled")]
    public void LimitKeepsAPointAndATrueBound(string cause)
    {
        SumCase problem = RandomSums.Hard(400, 4);
        SolverOptions options = cause switch
        {
            "node" => new() { NodeLimit = 9 },
            "time" => new() { TimeLimit = TimeSpan.Zero },
            "memory" => new() { MemoryLimit = 8000 },
            _ => new(),
        };
        double[] x = new double[4];
        SumResult result =
            new SumSolver().Solve(problem.Problem, x, options: options, cancellationToken: new(canceled: cause == "cancelled"));
        Assert.Equal(Status.Limit, result.Status);
        Assert.Contains(cause, result.Message, StringComparison.Ordinal);
        Assert.InRange(problem.Solve().Result.Objective, result.Bound, result.Objective + 1e-9);
        Assert.Equal(problem.Cost(x).ToDouble(), result.Objective, 1e-9);
    }

    [Fact]
    public void GapBelowRoundingIsALimit()
    {
        SumResult result = RandomSums.Hard(50, 2).Solve(new() { Gap = 0 }).Result;
        Assert.Equal(Status.Limit, result.Status);
        Assert.Contains("precision", result.Message, StringComparison.Ordinal);
        Assert.InRange(result.Gap, double.Epsilon, 1e-10);
    }

    [Fact]
    public void ProgressIsTrueAndCanCancel()
    {
        using var stop = new CancellationTokenSource();
        var listener = new Listener(stop);
        SumResult result = new SumSolver()
            .Solve(RandomSums.Hard(20_000, 8).Problem, new double[8], default, new() { Progress = listener }, stop.Token);
        Assert.Equal(Status.Limit, result.Status);
        Assert.Equal(3, listener.Reports.Count);
        Assert.All(listener.Reports.Zip(listener.Reports.Skip(1)), pair =>
            Assert.InRange(pair.Second.Bound, pair.First.Bound, result.Objective));
        Assert.Equal((result.Objective, result.Bound), (listener.Reports[^1].Objective, listener.Reports[^1].Bound));
    }

    [Fact]
    public void InvalidNamesTheCauseAndThePlace()
    {
        static SumCase Fine() => new SumCase([0], [1]).Add([1, 0], [1, 1]);
        (SumCase Problem, string Message)[] faults =
        [
            (Fine().Add([1, double.NaN], [0, 1]), "ratios[1].numerator: NaN is not a finite number"),
            (Fine().Add([1, 0], [1e200, 1]), "ratios[1].denominator: 1E+200 is larger than"),
            (Fine().Add([1, 0], [1, 1]).Add([1, 1e-200], [0, 1]), "ratios[2].numerator: 1E-200 is smaller than"),
            (Fine().Add([1, 0], [0, 1], Infinity), "ratios[1].weight: Infinity"),
            (Fine().Add([1, 0], [0, 1], 1, (Transform)5), "ratios[1].transform"),
            (Fine().Row([1], lower: Infinity), "constraints[0].lower"),
            (Fine().Add([1, 0], [1]), "Denominators has length 3, not 4"),
            (new SumCase([0], [1]), "ratios: there must be at least one"),
            (new SumCase([double.NaN], [1]).Add([1, 0], [0, 1]), "variables[0].lower"),
            (RandomSums.Hard(2, 11), "at most 10"),
        ];
        Assert.All(faults, fault =>
        {
            SumResult result = fault.Problem.Solve().Result;
            Assert.Equal(Status.Invalid, result.Status);
            Assert.Contains(fault.Message, result.Message, StringComparison.Ordinal);
        });
        Assert.Contains("gap", Fine().Solve(new() { Gap = -1 }).Result.Message, StringComparison.Ordinal);
    }

    /// <summary>Cancels at the second report.</summary>
    private sealed class Listener(CancellationTokenSource stop) : IProgress<SolveProgress>
    {
        public List<SolveProgress> Reports { get; } = [];

        public void Report(SolveProgress value)
        {
            Reports.Add(value);
            if (Reports.Count == 2)
                stop.Cancel();
        }
    }
}

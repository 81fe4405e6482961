using FracKernel.Examples;

namespace FracKernel.Tests.Nonlinear;

public class CallbackTests
{
    [Fact]
    public void EnergyEfficiencyMatchesWaterFilling()
    {
        // The best powers for any rate fill the channels to one level, so a scan of the levels finds the optimum.
        double[] gains = [12, 7.5, 4, 2.2, 0.9, 0.3];
        (double Rate, double Power) Fill(double level) =>
            (gains.Sum(gain => Math.Max(0, Math.Log2(gain * level))), gains.Sum(gain => Math.Max(0, level - 1 / gain)));
        double Best(double leastRate) => Enumerable.Range(1, 200_000).Select(k => Fill(k * 1e-5))
            .Where(fill => fill.Rate >= leastRate && fill.Power <= 4).Max(fill => fill.Rate / (1.5 + fill.Power));
        AssertMaximum(Best(8), EnergyEfficiency.Run(TextWriter.Null), 2e-5);
        AssertMaximum(Best(0), Solve(EnergyEfficiency.Problem(gains, 1.5, 4, leastRate: 0)));
        Assert.Equal(Status.Infeasible, Solve(EnergyEfficiency.Problem(gains, 1.5, 4, leastRate: 30)).Status);
    }

    [Fact]
    public void CapacityPerCostMatchesTheKnownChannels()
    {
        // Without noise and with costs 1 and 2 it is the logarithm of the golden ratio; slopes there are infinite at the edges.
        AssertMaximum(Math.Log2((1 + Math.Sqrt(5)) / 2), Solve(CapacityPerCost.Problem([[1, 0], [0, 1]], [1, 2])));
        double entropy = -0.1 * Math.Log2(0.1) - 0.9 * Math.Log2(0.9);
        AssertMaximum((1 - entropy) / 3, Solve(CapacityPerCost.Problem([[0.9, 0.1], [0.1, 0.9]], [3, 3])));
        Result example = CapacityPerCost.Run(TextWriter.Null);
        Assert.Equal(Status.Optimal, example.Status);
        Assert.True(example.X[0] > example.X[1] && example.X[1] > example.X[2]);
    }

    [Fact]
    public void ALargeChannelIsSolvedToATightGap()
    {
        var random = new Random(1);
        double[] Distribution(double[] weights) => Array.ConvertAll(weights, weight => weight / weights.Sum());
        double[][] channel = [.. Enumerable.Range(0, 40).Select(_ =>
            Distribution([.. Enumerable.Range(0, 30).Select(_ => Math.Pow(random.NextDouble(), 6))]))];
        ConvexProblem problem = CapacityPerCost.Problem(channel, [.. channel.Select(_ => random.Between(1, 2))]);
        Result result = problem.Solve(new() { Gap = 1e-9 }, TestContext.Current.CancellationToken);
        Assert.Equal((Status.Optimal, null), (result.Status, result.Message));

        // No distribution beats the best ratio of a symbol's divergence to its cost, and at the optimum the two are equal.
        double[] divergences = new double[40], costs = new double[40];
        problem.Ratios[0].Numerator(result.X.AsSpan(), divergences);
        problem.Ratios[0].Denominator(result.X.AsSpan(), costs);
        Assert.InRange(divergences.Zip(costs, (divergence, cost) => divergence / cost).Max() - result.Objective, 0, 1e-3);
    }

    [Fact]
    public void KinksNeedOnlyASubgradient()
    {
        // (|x - 1| + 1) / min(x + 1, 7 - 2x) is 1/2 from x = 1 only.
        Result result =
            Solve(OnInterval(x => (Math.Abs(x - 1) + 1, Math.Sign(x - 1)), x => x < 2 ? (x + 1, 1) : (7 - 2 * x, -2)));
        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(0.5, result.Bound, result.Objective);
    }

    [Fact]
    public void AConstraintWithoutAnInsideIsHeldToATolerance()
    {
        Oracle distance = Scalar(x => (Math.Abs(x - 2), Math.Sign(x - 2)));
        Result result = Solve(OnInterval(x => (x + 1, 1), _ => (2, 0)) with { ConvexConstraints = [distance] });
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(2, result.X[0], 1e-8);
    }

    [Fact]
    public void FaultsOfTheFunctionsAreNamed()
    {
        Assert.StartsWith(
            "ratios[0]: a tangent crosses", Solve(OnInterval(x => ((x - 1) * (x - 1) + 1, 2 - 2 * x), _ => (1, 0))).Message);
        Assert.StartsWith(
            "ratios[0]: a value or a slope is not finite", Solve(OnInterval(_ => (double.NaN, 0), _ => (1, 0))).Message);
        Assert.StartsWith("ratios[0]: the denominator is negative", Solve(OnInterval(_ => (1, 0), _ => (-1, 0))).Message);
        Assert.Equal(Status.DenominatorVanishes, Solve(OnInterval(_ => (1, 0), x => (x - 1.5, 1))).Status);
        Assert.StartsWith("variables[0]: it needs both bounds",
            Solve(OnInterval(_ => (1, 0), _ => (1, 0)) with { Variables = [new("x", 0)] }).Message);
        Assert.Throws<DivideByZeroException>(() => Solve(OnInterval(_ => throw new DivideByZeroException(), _ => (1, 0))));
    }

    [Fact]
    public void ALimitLeavesAFeasiblePoint()
    {
        ConvexProblem problem = EnergyEfficiency.Problem([5, 3, 2, 1], 1, 4, 5);
        Result whole = Solve(problem),
            stopped = problem.Solve(new() { NodeLimit = whole.Nodes / 2 }, TestContext.Current.CancellationToken);
        Assert.Equal((Status.Limit, "the node limit was reached"), (stopped.Status, stopped.Message));
        Assert.InRange(whole.Objective, stopped.Objective, stopped.Bound);
        Assert.True(problem.ConvexConstraints[0](stopped.X.AsSpan(), new double[4]) <= 0);
    }

    private static Result Solve(ConvexProblem problem) => problem.Solve();

    private static Oracle Scalar(Func<double, (double Value, double Slope)> function) => (x, slopes) =>
    {
        (double value, slopes[0]) = function(x[0]);
        return value;
    };

    private static ConvexProblem OnInterval(
        Func<double, (double, double)> numerator, Func<double, (double, double)> denominator) =>
        new() { Variables = [new("x", 0, 3)], Ratios = [(Scalar(numerator), Scalar(denominator))] };

    private static void AssertMaximum(double expected, Result result, double accuracy = 3e-6)
    {
        Assert.Equal((Status.Optimal, null), (result.Status, result.Message));
        Assert.Equal(expected, result.Objective, accuracy);
        Assert.True(result.Bound >= expected);
    }
}

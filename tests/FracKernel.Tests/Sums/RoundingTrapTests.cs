using FracKernel.Tests.Support;
using static FracKernel.Tests.Support.SumCase;

namespace FracKernel.Tests.Sums;

/// <summary>
/// Problems where rounding invites a false status or value. A limit is acceptable on some; a wrong answer never is.
/// </summary>
public class RoundingTrapTests
{
    [Fact]
    public void RowAllButParallelToARayStillBoundsItself()
    {
        static SumCase Wedge() => new SumCase([0, 0], [Infinity, Infinity]).Row([-1, 3], lower: 0).Row([-0.1, 0.3], lower: -1);
        Encloses(Wedge().Add([-0.1, 0.3, 0], [0, 0, 1]), -1);
        Assert.NotEqual(Status.DenominatorVanishes, Solve(Wedge().Add([1, 1, 1], [-0.1, 0.3, 2])).Status);
        Assert.Equal(Status.Unbounded, Solve(Wedge().Add([-1, 0, 0], [0, 0, 1])).Status);
    }

    [Theory]
    [InlineData(1e60, 1e-98)]
    [InlineData(1e160, 1)]
    [InlineData(1e-162, 1e-97)]
    public void CurvatureThatUnderflowsDoesNotRaiseTheBound(double unit, double weight) => Seeded.Check(40, random =>
    {
        // The cube of side `unit` is set by rows, whose two sides share its size so as to stay in range.
        int n = random.Next(1, 4);
        double root = Math.Sqrt(unit);
        static SumCase Free(int n) => new([.. Enumerable.Repeat(-Infinity, n)], [.. Enumerable.Repeat(Infinity, n)]);
        (SumCase plain, SumCase scaled) = (Free(n), Free(n));
        for (int j = 0; j < n; j++)
        {
            plain.Row([.. Enumerable.Range(0, n).Select(k => k == j ? 1.0 : 0)], 0, 1);
            scaled.Row([.. Enumerable.Range(0, n).Select(k => k == j ? 1 / root : 0)], 0, root);
        }

        double[] Scale(double[] form) => [.. form.Select((value, j) => j < n ? value / root : value * root)];
        for (int i = 0; i < 5; i++)
        {
            double[] f = [.. Enumerable.Range(0, n + 1).Select(_ => 2 * random.NextDouble() - 1)];
            double[] g = [.. Enumerable.Range(0, n).Select(_ => 2 * random.NextDouble() - 1), 0];
            g[n] = 0.05 - g.Where(value => value < 0).Sum();
            (int sign, var transform) = (random.Next(4) == 0 ? -1 : 1, (Transform)random.Next(2));
            plain.Add(f, g, sign, transform);
            scaled.Add(Scale(f), Scale(g), sign * weight, transform);
        }

        double best = Solve(plain).Objective;
        Assert.False(Solve(scaled).Bound / weight > best + 1e-9 * (1 + Math.Abs(best)));
    });

    [Fact]
    public void FarOriginDoesNotTiltARowMuch()
    {
        var problem =
            new SumCase([3e12, 1e12, 0], [Infinity, Infinity, Infinity]).Row([-1, 3, 0], lower: 0).Row([-0.1, 0.3, -1], lower: 0);
        Assert.Contains(
            Solve(problem.Add([-0.1, 0.30001, -1, 0], [0, 0, 0, 1])).Status, (Status[])[Status.Optimal, Status.Limit]);
    }

    [Fact]
    public void UnusedVariableDoesNotMakeAFarOptimumUnattained()
    {
        SumResult result =
            Solve(new SumCase([0, 0], [Infinity, Infinity]).Add([1, 0, 0], [0, 0, 1]).Add([0, 0, 1e10], [1, 0, 1]));
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(2e5 - 1, result.Objective, 1e-6);
    }

    [Fact]
    public void TieWithInfinitySurvivesAFarOrigin()
    {
        // The numerator is 8 z on the equation, so the ratio is 0 wherever z is, and tends to 0 as y grows.
        var problem = new SumCase(
            [-Infinity, 0, 0], [Infinity, Infinity, 0.75]).Row([8, -8, -8], -2, -2).Add([8, -8, 0, 2], [0, 16, 12, 2]);
        var origin = new Queue<double>([5e6, -5e6, 5e6]);
        Assert.Equal(Status.Optimal, Solve(problem.Moved(() => 1, origin.Dequeue)).Status);
    }

    [Fact]
    public void CornerFarFromAPoleIsNotARay() =>
        Encloses(new SumCase([0, 0], [1, Infinity]).Add([0, 2, 1], [1, 1, 1e-13]), 1 / (1 + 1e-13));

    [Fact]
    public void PointRoundedOutsideASteepRowDoesNotBeatTheOptimum()
    {
        const double Margin = 1.0 / (1L << 40);
        Encloses(new SumCase([0, 0], [1, 1]).Row([3, 7], upper: 1).Add([0, 0, -1], [-3, -7, 1 + Margin]), -1 / Margin);
        Encloses(new SumCase([1e12, 0], [Infinity, Infinity]).Row([-1, 1], lower: 0.1).Add([-1, 1, 0], [0, 0, 1]), 0.1);
        Encloses(new SumCase([0, 0], [1e15, Infinity]).Row([0, 1], upper: 1e15 + 1e5).Row([1, -1], lower: 0)
            .Add([1, -1, 0], [0, 0, 1]), 0);
    }

    [Fact]
    public void TermLostInsideOneFormIsNotReported() =>
        Encloses(new SumCase([1e40, 1, 1e40], [1e40, Infinity, 1e40]).Add([0.1, 1, -0.1, 0], [0, 0, 0, 1]), 1);

    [Fact]
    public void OverflowIsNotUnboundedness()
    {
        var problem = new SumCase([0, 0], [Infinity, Infinity]).Add([1e100, 0, 0], [1e-60, 0, 1], -1e-100, Transform.Square);
        Assert.NotEqual(Status.Unbounded, Solve(problem.Add([0, 0, 1], [0, 0, 1])).Status);
    }

    private static SumResult Solve(SumCase problem) => problem.Solve(new() { NodeLimit = 5000 }).Result;

    private static void Encloses(SumCase problem, double optimum)
    {
        SumResult result = Solve(problem);
        Assert.Contains(result.Status, (Status[])[Status.Optimal, Status.Limit]);
        Assert.False(result.Bound > optimum, result.ToString());
        Assert.False(result.Objective < optimum - 1e-7 * Math.Max(1, Math.Abs(optimum)), result.ToString());
    }
}

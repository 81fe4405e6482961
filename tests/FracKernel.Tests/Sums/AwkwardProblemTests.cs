using FracKernel.Tests.Support;
using static FracKernel.Tests.Support.SumCase;

namespace FracKernel.Tests.Sums;

/// <summary>Problems whose optimum is known in closed form, each awkward in its own way.</summary>
public class AwkwardProblemTests
{
    [Fact]
    public void SinglePointGivenInDecimals() =>
        Expect(new SumCase([0.1, 0.2], [1, 1]).Row([1, 1], upper: 0.3).Add([1, 0, 0], [0, 1, 0]), 0.5, [0.1, 0.2]);

    [Fact]
    public void EveryVariableFixed() =>
        Expect(new SumCase([2, 3], [2, 3]).Add([1, 1, 0], [1, 0, 0]).Add([3, -2, 0], [0, 0, 1]), 2.5, [2, 3]);

    [Fact]
    public void EveryTermZeroAtTheOnlyPoint() => Expect(new SumCase([2, 2], [2, 2]).Add([1, -1, 0], [1, 0, 0]), 0, [2, 2]);

    [Fact]
    public void ManyVariablesOfWhichFewAreFree()
    {
        double[] lower = [0.5, .. Enumerable.Repeat(2.0, 39)], upper = [9, .. lower[1..]], rest = [.. Enumerable.Repeat(1.0, 39)];
        Expect(new SumCase(lower, upper).Add([1, .. new double[40]], [0, .. rest, -77])
            .Add([0, .. rest, -74], [1, .. new double[40]]), 4, [2, .. lower[1..]]);
    }

    [Fact]
    public void EquationRepeatedInDecimalsKeepsItsWholeLine()
    {
        // As doubles, the two lines cross at one point.
        var problem = new SumCase([0, 0], [9, 9]).Row([0.1, 0.2], 0.3, 0.3).Row([0.3, 0.6], 0.9, 0.9).Add([1, 0, 0], [0, 1, 1]);
        Expect(problem, 0, [0, 1.5]);
        problem.Sense = Sense.Maximize;
        Expect(problem, 3, [3, 0]);
    }

    [Fact]
    public void ApexOfManyFacets()
    {
        var problem = new SumCase([-Infinity, -Infinity, 0], [Infinity, Infinity, Infinity]).Add([0, 0, -1, 0], [0.1, 0, 1, 2])
            .Add([0, 0, 0, 1], [0, 0, 1, 1]);
        for (int k = 0; k < 12; k++)
            problem.Row([Math.Cos(k * Math.PI / 6), Math.Sin(k * Math.PI / 6), 1], upper: 1);
        Expect(problem, 1.0 / 6, [0, 0, 1]);
    }

    [Fact]
    public void HundredsOfRowsInOrderRoundACircle()
    {
        var problem = new SumCase([-Infinity, -Infinity], [Infinity, Infinity]).Add([-1, 0, 0], [1, 0, 3])
            .Add([0, 1, 0], [0, 0, 1], 1, Transform.Square);
        for (int k = 0; k < 720; k++)
            problem.Row([Math.Cos(k * Math.PI / 360), Math.Sin(k * Math.PI / 360)], upper: 1);
        Expect(problem, -0.25, [1, 0]);
    }

    [Fact]
    public void RowsThatAreAllButParallel() =>
        Expect(new SumCase([-1, -1], [1, 1]).Row([1, 1 + 1e-11], upper: 0).Row([1, 1 - 1e-11], upper: 0)
            .Add([-1, -1, 0], [0, 0, 1]).Add([1, -1, -1], [0, 0, 1], 1, Transform.Square), 0, [0.5, -0.5]);

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e30)]
    [InlineData(Infinity)]
    public void BoundsFarFromTheOptimum(double far) => Expect(
        new SumCase([-far, -far], [far, far]).Row([1, -3], upper: -4)
            .Add([-1, 4, 5], [0, 0, 2], 3, Transform.Abs).Add([0, 2, 9], [0, 0, -1], 1, Transform.Square)
                .Add([0, 4, -5], [0, 0, 1]),
        -18.140625,
        [-19.5625, -5.1875]);

    [Fact]
    public void PoleABillionthFromTheRegion() =>
        Expect(new SumCase([1, 0], [3, 1]).Add([0, -1, 0], [1, 0, -1 + 1.0 / (1 << 30)])
            .Add([1, 0, 0], [0, 1, 1]), 0.5 - (1 << 30), [1, 1]);

    [Fact]
    public void LinearTermsThatCancelAlongARay()
    {
        // x - y + 4 / (x - y + 1) is least wherever x - y = 1.
        var problem = new SumCase([0, 0], [Infinity, Infinity]).Row([1, -1], lower: 0);
        Expect(problem.Add([1, 0, 0], [0, 0, 1]).Add([0, -3, 0], [0, 0, 3]).Add([0, 0, 4], [1, -1, 1]), 3);
    }

    [Fact]
    public void GrowingTermOutweighsAFallingOneWithAnotherDenominator() => Expect(
        new SumCase([0, 0], [Infinity, Infinity]).Add([1, 0, 0], [0, 0, 1], 1, Transform.Square).Add([-4, 0, 0], [0, 1, 1]), -4,
            [2, 0]);

    [Fact]
    public void OptimumAlongAKinkInFourVariables()
    {
        var problem = new SumCase([-1, -1, -1, -1], [1, 1, 1, 1]).Add([1, 1, 1, 1, -1], [0.1, 0, 0, 0, 1], 10, Transform.Abs);
        for (int j = 0; j < 4; j++)
            problem.Add([.. Enumerable.Range(0, 5).Select(k => k == j ? 1.0 : 0)], [0, 0, 0, 0, 1], 1, Transform.Square);
        Expect(problem, 0.25, [0.25, 0.25, 0.25, 0.25]);
    }

    [Fact]
    public void TinyObjectiveIsSolvedAsWellAsALargeOne() =>
        Expect(new SumCase([0.1], [10]).Add([1e-30, 0], [0, 1]).Add([0, 4e-30], [1, 0]), 4e-30, [2]);

    [Fact]
    public void RationalFitWithFreeCoefficients()
    {
        // (a + b t) / (1 + c t) through samples of (2 + 2 t) / (1 + t / 2), with the denominator kept positive.
        var problem = new SumCase([-Infinity, -Infinity, -Infinity], [Infinity, Infinity, Infinity]).Row([0, 0, 1], lower: -0.1);
        foreach (double t in (double[])[0, 2, 6])
            problem.Add([1, t, -t * (2 + 2 * t) / (1 + t / 2), -(2 + 2 * t) / (1 + t / 2)], [0, 0, t, 1], 1, Transform.Square);
        Expect(problem, 0, [2, 2, 0.5]);
    }

    private static void Expect(SumCase problem, double objective, double[]? point = null)
    {
        (SumResult result, double[] x, _) = problem.Solve(new() { NodeLimit = 20_000 });
        Assert.True(result.Status == Status.Optimal, result.ToString());
        Assert.Equal(objective, result.Objective, objective == 0 ? 1e-9 : 1e-8 * Math.Abs(objective));
        Assert.True(problem.AsCost(result.Bound) <= problem.AsCost(objective) + 1e-14 * Math.Abs(objective));
        Assert.True(problem.Contains(x, 1e-8));
        if (point is not null)
            Assert.Equal(point, x, (a, b) => Math.Abs(a - b) <= 1e-6);
    }
}

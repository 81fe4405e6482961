using FracKernel.Applications;
using FracKernel.Applications.Tables;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Shapes;

public class ApproximationTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // t^5 - T_5(t) / 16 is the best quartic, so the error is 1/16.
    [Fact]
    public void BestPolynomialDropsTheLastChebyshevTerm()
    {
        var fit = RationalApproximation.OnInterval(t => Math.Pow(t, 5), -1, 1, 4, 0, cancellationToken: Token);
        Assert.Equal(Status.Optimal, fit.Result.Status);
        Assert.InRange(1 / 16.0, fit.Result.Bound, fit.Result.Objective + 1e-15);
        Assert.Equal([0, 10 / 16.0, 0, 5 / 16.0, 0, 1], fit.Result.X, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    // The best quotient for an even function is even, so degree 3/3 gains nothing and has too few alternations to prove it.
    [Fact]
    public void DegenerateCaseIsProved()
    {
        RationalApproximation Fit(int degree) => RationalApproximation.OnInterval(Math.Abs, -1, 1, degree, degree, null, Token);
        (Result even, Result odd) = (Fit(2).Result, Fit(3).Result);
        Assert.Equal((Status.Optimal, Status.Optimal), (even.Status, odd.Status));
        Assert.Equal(even.Objective, odd.Bound, 1e-7);
    }

    // A constant over a q without a zero keeps one sign, so it cannot come nearer to both -2 and 2.
    [Fact]
    public void ZeroIsProvedBestWhereTheNumeratorCannotChangeSign()
    {
        Result result = RationalApproximation.OnPoints([(0, -2), (1, 0), (6, 0), (9, 2)], 0, 2, null, Token).Result;
        Assert.Equal((Status.Optimal, 2), (result.Status, result.Objective));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-12, 5e6)]
    public void SmallErrorIsFoundToItsOwnScale(double scale, double offset)
    {
        var points = Enumerable.Range(0, 65).Select(k => (offset + k, scale * Math.Exp(k / 32.0)));
        Result result = RationalApproximation.OnPoints(points, 3, 3, cancellationToken: Token).Result;
        Assert.InRange(result.Objective / scale, 4e-7, 4.3e-7);
        Assert.InRange(result.Bound / result.Objective, 1 - 2e-6, 1);
    }

    // The data come from a rival without a pole, so its error is one that no bound may exceed.
    [Fact]
    public void NoisyDataGetATrueErrorAndNoPole() => Seeded.Check(12, random =>
    {
        (double a, double b) = (random.NextDouble(), 0.9 * random.NextDouble());
        double Rival(double t) => (a + t) / (1 + b * t);
        (double T, double Value)[] points = [.. Enumerable.Range(0, 25).Select(_ => random.Next(-20, 21) / 20.0)
            .Select(t => (t, Rival(t) + 0.1 * random.NextDouble() - 0.05))];
        var fit = RationalApproximation.OnPoints(points, random.Next(1, 4), random.Next(1, 4), cancellationToken: Token);
        Assert.Equal(Status.Optimal, fit.Result.Status);
        Assert.Equal(points.Max(point => Math.Abs(fit.At(point.T) - point.Value)), fit.Result.Objective, 1e-13);
        Assert.True(fit.Result.Bound <= points.Max(point => Math.Abs(Rival(point.T) - point.Value)));
        double lowest = Enumerable.Range(0, 500)
            .Min(k => fit.Denominator.Select((q, j) => q * double.CosPi(j * k / 499.0)).Sum());
        Assert.InRange(fit.LeastDenominator, double.Epsilon, lowest + 1e-14);
    });

    // 1 / t fits these exactly, but has a pole between them.
    [Fact]
    public void PoleBetweenThePointsIsNotAllowed()
    {
        var fit = RationalApproximation.OnPoints([(-2, -0.5), (-1, -1), (1, 1), (2, 0.5)], 0, 1, cancellationToken: Token);
        Assert.Equal(Status.Optimal, fit.Result.Status);
        Assert.True(fit.Result.Bound > 0.9 && fit.LeastDenominator > 0);
    }

    // (s - 0.3)^2 - 1e-9 is negative only within 4e-5 of 0.3.
    [Fact]
    public void NarrowDipIsFound() =>
        Assert.True(Chebyshev.Least([0.59 - 1e-9, -0.6, 0.5], 1e-12) is { Value: < 0, Bound: <= -0.99e-9 });

    [Fact]
    public void BadInputIsAStatus()
    {
        Assert.Contains("2 different", RationalApproximation.OnPoints([(1, 1), (1, 2)], 1, 1, null, Token).Result.Message);
        Assert.Contains("degree", RationalApproximation.OnPoints([(0, 1), (1, 2)], -1, 1, null, Token).Result.Message);
        Assert.Contains("t = 0", RationalApproximation.OnInterval(Math.Log, 0, 1, 1, 1, cancellationToken: Token).Result.Message);
    }

    [Fact]
    public void CancellationLeavesATrueAnswer()
    {
        Result result = RationalApproximation.OnPoints([(0, 1), (1, 3), (2, 2)], 1, 0, null, new CancellationToken(true)).Result;
        Assert.Equal((Status.Limit, 3, 0), (result.Status, result.Objective, result.Bound));
    }
}

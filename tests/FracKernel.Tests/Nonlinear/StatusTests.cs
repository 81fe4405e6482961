using FracKernel.Formats;
using FracKernel.Nonlinear;

namespace FracKernel.Tests.Nonlinear;

/// <summary>
/// Problems whose answers are known on paper. Each is solved by the method that it gets, and by branch and bound.
/// </summary>
public class StatusTests
{
    [Theory]
    [InlineData("minimize (x^2 + 2) / x; x >= 0.1", 2.8284271247461903)]
    [InlineData("maximize x / (x^2 + 1)", 0.5)]
    [InlineData("minimize (x^2 + 4) / x; -5 <= x <= -1", -5.8)]
    [InlineData("maximize sqrt(x) / (x + 4); x >= 0", 0.25)]
    [InlineData("maximize (x + y) / (x^2 + y^2 + 2); 0 <= x, y <= 1e20", 0.5)]
    [InlineData("minimize (x^2 + y^2 + 2) / sqrt(x^2 + y^2 + 1); -1e9 <= x, y <= 1e9", 2)]
    [InlineData("minimize sqrt(x) / (x + 4); 0 <= x <= 9", 0)]
    [InlineData("maximize sqrt(x) / (x + y + 5); x - y >= 0; x + y >= 0; x <= 50", 1.4142135623730951)]
    [InlineData("minimize sqrt((x - 1)^2 + (y - 2)^2) / (x + 3); 0 <= x, y <= 5", 0)]
    [InlineData("maximize sqrt(x*y) / (x + y + 2); 0 <= x, y <= 3", 0.375)]
    [InlineData("minimize abs((x^2 - 2) / (x + 5)); 0 <= x <= 4", 0)]
    [InlineData("maximize abs((x - 1) / sqrt(x^2 + 1)); -3 <= x <= 3", 1.4142135623730951)]
    [InlineData("maximize ((x + y) / sqrt(x^2 + 4y^2 + 1))^2; 0 <= x, y <= 1", 0.75)]
    [InlineData("minimize max(sqrt(x^2 + y^2), sqrt((x - 6)^2 + (y - 8)^2))", 5)]
    [InlineData("minimize sqrt(x^2 + y^2) + sqrt((x - 1)^2 + y^2) + sqrt((x + 1)^2 + y^2); -3 <= x, y <= 4", 2)]
    [InlineData("minimize x^2 / (x + 1) - 0.75x; x >= 0", -0.25)]
    [InlineData("minimize x*y / (x^2 + y^2); x >= 1; y >= 0", 0)]
    [InlineData("minimize (x^2 + y^2) / (x*y); x, y >= 1", 2)]
    [InlineData("minimize -1 / ((x - 3000)^2 + 1) - 1 / (x^2 + 2)", -1.0000001111)]
    [InlineData("minimize (x - 5000000) / ((x - 5000000)^2 + 1); 4999990 <= x <= 5000010", -0.5)]
    [InlineData("minimize x^2 / (x - 0.5); -3 <= x <= 3; integer x", -2.5714285714285716)]
    [InlineData("minimize (x^2 + 2000) / x; x >= 1; integer x", 89.44444444444444)]
    [InlineData("minimize x*y / (z + 1); x + y + z = 0.3; x + y = 0.1; z = 0.2; x, y >= 0", 0)]
    [InlineData("maximize (x + y) / sqrt(x^2 + y^2); x / (y + 1) >= 2; 0 <= x <= 4; y >= 0", 1.212678125181665)]
    [InlineData("minimize 1 / ((x - y)^2 + 1) + (x*y + 1) / (x + 1); 2x <= 2; x >= 0; 0 <= y <= 1", 1)]
    [InlineData("maximize (-x - 3y) / sqrt(x^2 + 4y^2); x + y = 1; x, y >= 0", -1)]
    public void FindsTheOptimum(string text, double expected) => Assert.All(SolveBothWays(text), result =>
    {
        Assert.Equal((Status.Optimal, null), (result.Status, result.Message));
        Assert.Equal(expected, result.Objective, 1e-6 * Math.Max(1, Math.Abs(expected)));
        Assert.Equal(expected, result.Bound, 1e-6 * Math.Max(1, Math.Abs(expected)));
    });

    [Theory]
    [InlineData("minimize sqrt(x^2 + 1) / x; x >= 1", 1, 1)]
    [InlineData("minimize 1 / (x^2 + 1); x <= 0", 0, -1)]
    [InlineData("maximize x^2 / (x^2 + 1); x >= 0", 1, 1)]
    [InlineData("maximize sqrt(x) / sqrt(4x + 1); x >= 0", 0.5, 1)]
    [InlineData("minimize sqrt(x) / (x + 1); x >= 1", 0, 1)]
    [InlineData("maximize x / sqrt(x^2 + (y - 1)^2 + 1) + y / (y^2 + 1); x >= 0; 0 <= y <= 3", 1.5, 1)]
    [InlineData("maximize sqrt(2x + 2y) / sqrt(2x + 3y + 1); x + y >= 3; x >= 0; y >= 1", 1, 1)]
    [InlineData("maximize (x - 1) / sqrt(x^2 + 1); x >= 0; integer x", 1, 1)]
    public void TellsAValueThatIsOnlyApproached(string text, double limit, double firstOfRay) =>
        Assert.All(SolveBothWays(text), result =>
        {
            Assert.Equal((Status.Unattained, firstOfRay), (result.Status, result.Ray.FirstOrDefault()));
            Assert.Equal(limit, result.Bound, 2e-6);
        });

    [Theory]
    [InlineData("maximize x^2 / (x + 1); x >= 0", 1)]
    [InlineData("minimize x / sqrt(1 - x); x <= 0", -1)]
    [InlineData("minimize 3x - x^2 / 1000; x >= 0", 1)]
    [InlineData("maximize x / (y^2 + 1); x >= 0", 1)]
    [InlineData("maximize (x + y) / sqrt((x - y)^2 + 1); x, y >= 0", 1)]
    public void GivesTheRayOfAnUnboundedObjective(string text, double firstOfRay) => Assert.All(SolveBothWays(text), result =>
    {
        Assert.Equal(Status.Unbounded, result.Status);
        Assert.Equal(firstOfRay, result.Ray[0], 1e-6);
    });

    [Theory]
    [InlineData("minimize 1 / (x^2 - 2); 0 <= x <= 2", 1.4142135623730951)]
    [InlineData("minimize 1 / (x - 0.1)^2; 0 <= x <= 1", 0.1)]
    [InlineData("minimize x / sqrt(x^2 + y^2); -1 <= x, y <= 2", 0)]
    [InlineData("minimize 1 / sqrt(x); x >= 0", 0)]
    [InlineData("minimize x^2 / (x - 700); x >= 0", 700)]
    [InlineData("minimize 1 / (1000000 - x^2); x >= 0", 1000)]
    [InlineData("minimize 1 / (x^2 - 9); 0 <= x <= 7; integer x", 3)]
    [InlineData("minimize 1 / (x^2 - 1000000); x >= 0; integer x", 1000)]
    [InlineData("minimize 1 / ((x - 1000)^2 + (y - x)^2 - 0.5); x >= 0; integer x", 1000)]
    [InlineData("minimize (x^2 + y^2) / (x + y)^2; x >= 0; y >= 0", 0)]
    public void ShowsWhereADenominatorVanishes(string text, double first) => Assert.All(SolveBothWays(text), result =>
    {
        Assert.Equal((Status.DenominatorVanishes, 0), (result.Status, result.Ratio));
        Assert.Equal(first, result.X[0], 1e-7);
    });

    [Theory]
    [InlineData("minimize sqrt(x) / 2; -1 <= x <= 9", "ratios[0].numerator")]
    [InlineData("minimize sqrt(100 - x) / (x + 1); x >= 0", "ratios[0].numerator")]
    [InlineData("minimize x / (x + 2) + 1 / sqrt(x^2 - 0.01); -1 <= x <= 3", "ratios[1].denominator")]
    [InlineData("minimize sqrt((x - 1000000)^2 - 1); 999990 <= x <= 1000010", "ratios[0].numerator")]
    [InlineData("maximize sqrt(x - 1000000000000); 999999999990 <= x <= 1000000000010", "ratios[0].numerator")]
    [InlineData("minimize sqrt(x*y + 1) / 2; -2 <= x, y <= 2", "ratios[0].numerator")]
    public void ANegativeRadicandIsInvalid(string text, string place) => Assert.All(SolveBothWays(text), result =>
    {
        Assert.Equal(Status.Invalid, result.Status);
        Assert.StartsWith($"{place}: what is under the square root is negative", result.Message);
    });

    [Theory]
    [InlineData("minimize x^2 / (y + 1); x + y >= 3; 0 <= x, y <= 1")]
    [InlineData("minimize x*y; x - y >= 1; y - x >= 1")]
    [InlineData("minimize x*y; 2x + 2y = 3; 0 <= x, y <= 9; integer x, y")]
    public void AnEmptyRegionIsInfeasible(string text) =>
        Assert.All(SolveBothWays(text), result => Assert.Equal(Status.Infeasible, result.Status));

    [Fact]
    public void AFlatValleyIsATieAndAFallingOneIsNot()
    {
        Result flat = Solve(Parse("minimize -sqrt(x + y + 9) / (3x + 3y + 20); x + y >= 1; y >= 0"));
        Assert.Equal(Status.Optimal, flat.Status);
        Assert.Equal(-Math.Sqrt(10) / 23, flat.Objective, 1e-9);
        Result falling = Solve(Parse("minimize ((x - 2y - 3)^2 + 1) / (x + y + 1); x, y >= 0"));
        Assert.Equal(Status.Unattained, falling.Status);
        Assert.Equal([1, 0.5], falling.Ray, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData("minimize -x / ((x - y)^2 + x / 64 + 1); x, y >= 0", -64)]
    [InlineData("minimize -x / ((x - y)^2 + 0.000001x + 1); x, y >= 0", -1e6)]
    [InlineData("minimize -x / ((x - 2y - 1)^2 + x / 131072 + 1); x >= 0", -131072)]
    public void AGentleSlopeAlongAValleyIsNotLost(string text, double infimum)
    {
        Result result = new Solver().Solve(Parse(text), new() { NodeLimit = 3000 }, TestContext.Current.CancellationToken);
        Assert.NotEqual(Status.Unbounded, result.Status);
        Assert.False(result.Bound > infimum * (1 - 1e-9), $"{result}");
    }

    [Fact]
    public void ABoundThatItsOwnPointBeatsIsWithdrawn()
    {
        Result result = new Verdict(-5, [1], 0, new(1e-6, 1)).ToResult(1, new());
        Assert.Equal((Status.Limit, double.NaN), (result.Status, result.Bound));
    }

    [Fact]
    public void AStiffRayleighQuotientIsProved()
    {
        Result result = Solve(Parse("minimize (x^2 + 1e12 y^2) / (x^2 + y^2)"));
        Assert.Equal((Status.Optimal, 1), (result.Status, result.Objective));
    }

    [Fact]
    public void ACancelledSolveSaysSo()
    {
        Result result =
            new Solver().Solve(Parse("minimize x*y / (x + y + 9); -1 <= x, y <= 2"), null, new CancellationToken(true));
        Assert.Equal((Status.Limit, "the solve was cancelled"), (result.Status, result.Message));
    }

    [Fact]
    public void AChangeOfUnitsLeavesThePointAlone() =>
        Assert.All(SolveBothWays("maximize 1e-12 x / (x^2 + 9); 0 <= x <= 10"), result =>
        {
            Assert.Equal(3, result.X[0], 1e-6);
            Assert.Equal(1e-12 / 6, result.Bound, 1e-18);
        });

    [Fact]
    public void AGapOfZeroEndsWithTrueBounds() =>
        Assert.All(SolveBothWays("minimize (x^2 + y^2 + 2) / (x + y); 0.1 <= x, y <= 3", gap: 0), result =>
        {
            Assert.Equal(Status.Limit, result.Status);
            Assert.InRange(result.Bound, 2 - 1e-11, 2);
        });

    [Theory]
    [InlineData("minimize x^2 / (x + 1); 0 <= x <= 1", Method.Martos, "martos does not apply: it is for linear ratios")]
    [InlineData("minimize x*y / (x + 1); 0 <= x, y <= 1", Method.Dinkelbach, "dinkelbach does not apply: it is not one ratio")]
    public void AMethodThatDoesNotApplySaysWhy(string text, Method method, string message) =>
        Assert.Contains(
            message, new Solver().Solve(Parse(text), new() { Method = method }, TestContext.Current.CancellationToken).Message);

    [Fact]
    public void TheMaximumProbabilityModelHasItsClosedForm()
    {
        // For independent profits and a target of 0, the best ratio of mean to deviation is the length of (mean / deviation).
        const int n = 200;
        double[] means = [.. Enumerable.Range(0, n).Select(j => Math.Sin(j))], variances = new double[n * n];
        for (int j = 0; j < n; j++)
            variances[j * n + j] = 1 + j % 7;
        Result result = Solve(new Problem
        {
            Sense = Sense.Maximize,
            Variables = [.. means.Select((_, j) => new Variable($"x{j}", Lower: 0))],
            Ratios = [Curved.Ratio((new(means, 0), null), (default, new(variances, UnderRoot: true)))],
            Constraints = [new(new(Array.ConvertAll(means, _ => 1.0), 0), 1, 1)],
        });
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(
            Math.Sqrt(means.Select((mean, j) => mean > 0 ? mean * mean / (1 + j % 7) : 0).Sum()), result.Objective, 1e-9);
    }

    [Fact]
    public void AStringsLowestModeIsProved()
    {
        const int n = 120;
        double[] Band(double diagonal, double beside) =>
            [.. Enumerable.Range(0, n * n).Select(place =>
                Math.Abs(place / n - place % n) switch { 0 => diagonal, 1 => beside, _ => 0 })];
        Result result = Solve(new Problem
        {
            Variables = [.. Enumerable.Range(0, n).Select(j => new Variable($"x{j}"))],
            Ratios = [Curved.Ratio((default, new(Band(2, -1))), (default, new(Band(1, 0))))],
        });
        double expected = 4 * Math.Pow(Math.Sin(Math.PI / (2 * n + 2)), 2);
        Assert.Equal(expected, result.Objective, 1e-15);
        Assert.InRange(result.Bound, expected * (1 - 1e-6), expected);
    }

    [Fact]
    public void AModelExpressesProductsAndRoots()
    {
        var model = new Model();
        ModelVariable x = model.AddVariable("x", 0, 10);
        RatioSum early = 2 * x.Sqrt() / (x + 4) + (x - 1) * (3 - x) / (x.Square() + 1) - 0 * x * x;
        ModelVariable y = model.AddVariable("y", -1, 1);
        CurvedExpression risk = (y * y / 4 + 1).Sqrt();
        Result result = model.Maximize(early + 1 / risk, cancellationToken: TestContext.Current.CancellationToken);
        Result expected = Solve(Parse("maximize 2 sqrt(x) / (x + 4) + (4x - x^2 - 3) / (x^2 + 1) + 1; 0 <= x <= 10"));
        Assert.Equal(expected.Objective, result.Objective, 1e-9);
        Assert.Equal(1, risk.ValueIn(result), 1e-9);
        Assert.Throws<NotSupportedException>(() => x * y / (x + 1) <= 1);
    }

    private static Problem Parse(string text) =>
        ProblemText.Parse(
            text.Split("; ", 2) is [var objective, var rows] ? $"{objective}\nsubject to\n{rows.Replace("; ", "\n")}" : text);

    private static Result Solve(Problem problem) => new Solver().Solve(problem);

    private static Result[] SolveBothWays(string text, double gap = 1e-6) => Array.ConvertAll(
        [Method.Auto, Method.BranchAndBound],
        method => new Solver().Solve(Parse(text), new() { Method = method, Gap = gap, NodeLimit = 100_000 }));
}

using System.Text;
using System.Text.Json.Nodes;
using FracKernel.Applications;
using FracKernel.Formats;

namespace FracKernel.Tests.Verifying;

public class VerifierTests
{
    private const string MinMax = "min max((x + 1) / (y + 2), (y + 3) / (x + 1)) s.t. x + 2y <= 4; 0 <= x, y <= 3";
    private const string FreeRatio = "max (0.3x + 0.7y) / (0.1x + 0.2y + 1) s.t. 0.1x + 0.3y <= 1; x - 0.7y <= 2; -0.3x <= 0.1y";
    private const string Endless = "min (y - x) / (y + 1) s.t. x >= 0; y >= 0; y <= x";
    private const string Approached = "min (x + 2y + 3) / (x + y + 1) s.t. x >= 0; y >= 0";
    private const string Pole = "min 1 / (x + 9) + 1 / (x - 1) s.t. 0 <= x <= 2";

    [Theory]
    [InlineData(MinMax, "")]
    [InlineData(FreeRatio, "")]
    [InlineData("max (2x + y) / (x + y + 1) s.t. 0.1 <= x / (x + y) <= 0.3; 1 <= x + y <= 4; x >= 0; y >= 0", "")]
    [InlineData("max min(abs((x - 1) / (x + 3)), 2 ((x - 2) / (-x - 4))^2) s.t. -2 <= x <= 3", "")]
    [InlineData("min min((x + 1) / (x + 2), abs((x - 5) / (x + 9))) s.t. 0 <= x <= 3", "")]
    [InlineData("min x / (x + 1) s.t. x + y <= 1; x + y >= 2", "")]
    [InlineData(Endless, "")]
    [InlineData("min (1 - x^2) / sqrt(x^2 + 1) s.t. x >= 0", "denominators")]
    [InlineData(Pole, "")]
    [InlineData("min x / 1 s.t. 1 / x <= 3; -1 <= x <= 1", "")]
    [InlineData(Approached, "unattained")]
    [InlineData("min max(((2x + 4) / x)^2, -1) s.t. x >= 1", "unattained")]
    [InlineData("min x + 4 / (x + 1) s.t. 0 <= x <= 9", "bound")]
    [InlineData("max (x + y) / sqrt(x^2 + x*y + 2y^2) s.t. 1 <= x, y <= 3", "denominators bound")]
    [InlineData("max (3x + 1) / (x + 2) s.t. 2x <= 7; x >= 0; integer x", "bound")]
    public void TrueResultPassesAndSaysWhatIsLeft(string text, string left)
    {
        Problem problem = ProblemText.Parse(text);
        VerificationResult report = Verify(problem, Solve(problem));
        Assert.Equal(left, Names(report, status => status != VerificationStatus.Passed));
        Assert.Equal(left is "" ? VerificationStatus.Passed : VerificationStatus.Unchecked, report.Status);
    }

    [Theory]
    [InlineData(MinMax, """{"x": [3, 0.5000001]}""", "point")]
    [InlineData(MinMax, """{"x": [3.0000001, 0]}""", "point")]
    [InlineData(MinMax, """{"x": [1]}""", "point")]
    [InlineData(MinMax, """{"x": [1, 1]}""", "value")]
    [InlineData(MinMax, """{"x": null}""", "status")]
    [InlineData(MinMax, """{"bound": 1}""", "status")]
    [InlineData(MinMax, """{"bound": 1, "status": "limit"}""", "status")]
    [InlineData(MinMax, """{"bound": 2, "status": "limit", "gap": null}""", "status")]
    [InlineData(MinMax, """{"x": [1, 1], "objective": 2, "bound": 2}""", "dual bound")]
    [InlineData(MinMax, """{"x": [1, 1], "objective": 2, "bound": 2, "dual": null}""", "bound")]
    [InlineData(MinMax, """{"dual": {"weights": [1, 0], "signs": [1, 1], "multipliers": [0]}}""", "dual")]
    [InlineData(MinMax, """{"dual": {"weights": [0, 0], "signs": [1, 1], "multipliers": [0]}}""", "dual")]
    [InlineData(MinMax, """{"dual": {"weights": [0.5, 0.5], "signs": [9, 9], "multipliers": [0]}}""", "dual")]
    [InlineData(MinMax, """{"dual": {"weights": [0.5, 0.5], "signs": [1, 1], "multipliers": [-9]}}""", "dual")]
    [InlineData(MinMax, """{"dual": {"weights": [1], "signs": [1], "multipliers": []}}""", "dual")]
    [InlineData(FreeRatio, """{"dual": {"weights": [1], "signs": [1], "multipliers": [1, 0.1, 0]}}""", "dual")]
    [InlineData(MinMax, """{"status": "infeasible", "x": null, "objective": null}""", "infeasible")]
    [InlineData(Endless, """{"ray": [1, 0]}""", "ray")]
    [InlineData(Endless, """{"ray": [0, 0]}""", "ray")]
    [InlineData(Endless, """{"ray": [1, 1]}""", "approach")]
    [InlineData(Endless, """{"ray": null}""", "status")]
    [InlineData(Approached, """{"ray": [1, 1]}""", "approach")]
    [InlineData(Approached, """{"status": "unbounded", "bound": null}""", "approach")]
    [InlineData(Pole, """{"ratio": 0}""", "zero")]
    [InlineData(Pole, """{"ratio": 2}""", "zero")]
    [InlineData(Pole, """{"x": [1.001]}""", "zero")]
    [InlineData("min 1 / x s.t. 1e-9 <= x <= 1",
        """{"status": "denominator_vanishes", "ratio": 0, "x": [1e-9], "objective": null}""", "zero")]
    [InlineData("min 1 / (x - 1) s.t. 0 <= x <= 2",
        """{"status": "optimal", "x": [2], "objective": 1, "bound": 1}""", "denominators")]
    [InlineData("max x / 1 s.t. 0 <= x <= 3.5; integer x", """{"x": [3.5], "objective": 3.5, "bound": 3.5}""", "point")]
    [InlineData("max x / 1 s.t. 0 <= x <= 9; x / (x + 1) <= 0.5", """{"x": [2], "objective": 2, "bound": 2}""", "point")]
    [InlineData("min sqrt(x + 1) / sqrt(x^2 + 1) s.t. x = 2", """{"objective": 0.7745966, "bound": 0.7745966}""", "value")]
    [InlineData("min 1e-20 (x + 1) / (x + 2) s.t. x = 2", """{"objective": 0, "bound": 0}""", "value")]
    public void TamperedResultFails(string text, string changes, string failures)
    {
        Problem problem = ProblemText.Parse(text);
        JsonNode result = JsonNode.Parse(ResultJson.Format(Solve(problem)))!;
        foreach ((string key, JsonNode? value) in JsonNode.Parse(changes)!.AsObject())
            result[key] = value?.DeepClone();
        VerificationResult report = Verify(problem, ResultJson.Parse(Encoding.UTF8.GetBytes(result.ToJsonString())));
        Assert.StartsWith(failures, Names(report, status => status == VerificationStatus.Failed), StringComparison.Ordinal);
    }

    [Fact]
    public void ProvedBoundIsNeverPastTheOptimum()
    {
        // The double nearest to 1/10 is above it, and the one nearest to 1/3 is below.
        static double Proved(int denominator, DualSolution? dual) => Verify(
            ProblemText.Parse($"min x / (y + {denominator}) s.t. 1 <= x <= 2; -1 <= y <= 0"),
            new() { Status = Status.Optimal, X = [1, 0], Objective = 1.0 / denominator, Bound = 1.0 / denominator, Dual = dual })
            .ProvedBound;
        Assert.Equal(Math.BitDecrement(0.1), Proved(10, new([1], [1], [])));
        Assert.InRange(Proved(10, null), 0.1 - 1e-12, Math.BitDecrement(0.1));
        Assert.Equal((1.0 / 3, 1.0 / 3), (Proved(3, new([1], [1], [])), Proved(3, null)));
    }

    [Fact]
    public void TermsThatCancelAreAddedExactly()
    {
        Problem problem = ProblemText.Parse("min 1e60 / (x + 2) + 1 / (x + 3) - 2e60 / (2x + 4) s.t. x = 1");
        Result result = new() { Status = Status.Limit, X = [1], Objective = 0.25 };
        Assert.Equal(VerificationStatus.Passed, Verify(problem, result).Status);
        Assert.Equal(VerificationStatus.Failed, Verify(problem, result with { Objective = 0 }).Status);
    }

    [Theory]
    [InlineData("min max(x / 1, 4 / x)", "")]
    [InlineData("min 1 / x s.t. x <= 0", "")]
    [InlineData("max 1 / x s.t. x <= 1", "edge")]
    public void OpenRegionIsCheckedAsSuch(string text, string left)
    {
        (Problem problem, var options) = (ProblemText.Parse(text), new SolverOptions { PositiveDenominators = true });
        Result result = Solve(problem, options);
        Assert.Equal(left, Names(Verify(problem, result, options), status => status != VerificationStatus.Passed));
        Assert.Equal(VerificationStatus.Failed, Verify(problem, result).Status);
    }

    internal static Result Solve(Problem problem, SolverOptions? options = null) =>
        new Solver().Solve(problem, options, TestContext.Current.CancellationToken);

    internal static VerificationResult Verify(Problem problem, Result result, SolverOptions? options = null) =>
        Verifier.Verify(problem, result, options, TestContext.Current.CancellationToken);

    private static string Names(VerificationResult report, Func<VerificationStatus, bool> counts) =>
        string.Join(' ', report.Checks.Where(check => counts(check.Status)).Select(check => check.Name));
}

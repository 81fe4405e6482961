using FracKernel.Applications;
using FracKernel.Formats;

namespace FracKernel.Tests.Sums;

public class BenchmarkProblemTests
{
    [Theory]
    [MemberData(nameof(Families))]
    public void EveryFamilyHasAnOptimumAndRepeats(BenchmarkFamily family)
    {
        Problem problem = BenchmarkProblem.Generate(family, 30, 3, seed: 5);
        Assert.Equal(Status.Optimal, new Solver().Solve(problem, null, TestContext.Current.CancellationToken).Status);
        Assert.Equal(ProblemJson.Format(problem), ProblemJson.Format(BenchmarkProblem.Generate(family, 30, 3, seed: 5)));
        Assert.NotEqual(
            problem.Ratios[0].Denominator.Constant, BenchmarkProblem.Generate(family, 30, 3).Ratios[0].Denominator.Constant);
    }

    // SplitMix64's published outputs from the state 0 begin e220a8397b1dcdaf, 6e789e6aa1b965f4.
    [Fact]
    public void NumbersAreThoseOfSplitMix64() => Assert.Equal(
        -1 + 2 * Math.ScaleB(0x6E789E6AA1B965F4UL >> 11, -53),
        BenchmarkProblem.Generate(BenchmarkFamily.Smooth, 1, 1, seed: 0).Ratios[0].Numerator.Constant);

    public static TheoryData<BenchmarkFamily> Families() => [.. Enum.GetValues<BenchmarkFamily>()];
}

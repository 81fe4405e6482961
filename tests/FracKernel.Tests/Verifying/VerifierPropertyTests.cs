using FracKernel.Applications;
using FracKernel.Formats;
using FracKernel.Tests.Nonlinear;
using FracKernel.Tests.Parametric;
using FracKernel.Tests.Support;
using static FracKernel.Tests.Verifying.VerifierTests;

namespace FracKernel.Tests.Verifying;

/// <summary>The verifier and the solver agree on random problems, and the verifier finds a bound that has been moved.</summary>
public class VerifierPropertyTests
{
    [Fact]
    public void TinyLinearProblems() => Fuzz.ForSeeds(Fuzz.Count, seed => Check(RandomProblems.Tiny(seed), isProvable: true));

    [Fact]
    public void OtherUnits() => Fuzz.ForSeeds(Fuzz.Count / 3, seed =>
        Check(RandomProblems.InOtherUnits(RandomProblems.Tiny(seed), seed, worth: 1), isProvable: true));

    [Fact]
    public void Squares() => Fuzz.ForSeeds(Fuzz.Count / 3, seed =>
    {
        Problem problem = RandomProblems.Tiny(seed);
        Check(problem with { Ratios = problem.Ratios.SetItem(0, problem.Ratios[0] with { Transform = Transform.Square }) }, true);
    });

    [Fact]
    public void FreeVariablesWithRealCoefficients() => Fuzz.ForSeeds(Fuzz.Count / 15, seed =>
    {
        // With bounds as slanted rows, no dual in double precision holds exactly.
        Problem problem = RandomProblems.MinMax(seed, 1 + seed % 9, 2 + seed % 7);
        int n = problem.Variables.Length;
        Constraint Slanted(int j) => new(new(Enumerable.Range(0, n).Select(k => k == j ? 1 : -0.01).ToArray(), 0), Lower: 0);
        Check(problem with
        {
            Variables = [.. problem.Variables.Select(variable => new Variable(variable.Name))],
            Constraints = [.. problem.Constraints, .. Enumerable.Range(0, n).Select(Slanted)],
        }, isProvable: true);
    });

    [Fact]
    public void Integers() => Fuzz.ForSeeds(Fuzz.Count / 3, seed => Check(RandomProblems.Tiny(seed, integers: true)));

    [Fact]
    public void Sums() =>
        Fuzz.ForSeeds(Fuzz.Count / 3, seed => Check(RandomProblems.Tiny(seed) with { Aggregate = Aggregate.Sum }));

    [Fact]
    public void CurvedForms() => Seeded.Check(20, random => Check(Curved.Any(random, random.Next(1, 3), isInteger: false)));

    private static void Check(Problem problem, bool isProvable = false)
    {
        Result result = Solve(problem, new() { NodeLimit = 20_000 });
        VerificationResult report = Verify(problem, result);
        Assert.True(report.Status <= VerificationStatus.Unchecked,
            $"{report.Checks.MaxBy(check => check.Status)} {ProblemJson.Format(problem, true)} {ResultJson.Format(result)}");
        if (!isProvable || result.Status != Status.Optimal)
            return;
        double scale = Math.Max(1, Math.Abs(result.Bound));
        Assert.Equal(VerificationStatus.Passed, report.Status);
        Assert.Equal(result.Bound, report.ProvedBound, 1e-9 * scale);
        Assert.Equal(result.Bound, Verify(problem, result with { Dual = null }).ProvedBound, 1e-9 * scale);

        double past = result.Objective + (problem.Sense == Sense.Minimize ? 1e-7 : -1e-7) * scale;
        VerificationCheck moved = Verify(problem, result with { Bound = past }).Checks.Single(check => check.Name == "bound");
        Assert.Equal(VerificationStatus.Failed, moved.Status);
    }
}

using FracKernel.Tests.Support;

namespace FracKernel.Tests.Sums;

public class PropertyTests
{
    private static readonly SolverOptions Patient = new() { NodeLimit = 200_000 };

    [Fact]
    public void BoundedProblemsAreProved() => Seeded.Check(400, random =>
    {
        (SumCase problem, double[] inside) = RandomSums.Bounded(random);
        (SumResult result, double[] x, _) = problem.Solve(Patient);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(result.Gap, 0, 1e-6);
        CheckEnclosure(problem, result, x, inside, random);
    });

    [Fact]
    public void UnboundedRegionsGiveTrueEvidence() => Seeded.Check(400, random =>
    {
        (SumCase problem, double[] inside) = RandomSums.Unbounded(random);
        (SumResult result, double[] x, double[] ray) = problem.Solve(Patient with { NodeLimit = 5000 });
        CheckEnclosure(problem, result, x, inside, random);
        if (result.Status is Status.Optimal or Status.Limit)
            return;

        // The ray is rounded, so it is followed no further than its last bit allows.
        double[] Along(double step) => [.. x.Zip(ray, (start, direction) => start + step * (1 + x.Max()) * direction)];
        Assert.True(problem.Contains(Along(1e9), 1e-8));
        Assert.False(problem.Cost(Along(1e9)) >= problem.Cost(x));
        if (result.Status == Status.Unbounded)
            Assert.True(problem.Cost(Along(1e9)) <= problem.Cost(Along(1e8)) - 1e3);
        else
            Assert.Equal(problem.AsCost(result.Bound), problem.Cost(Along(1e9)).ToDouble(), 1e-4 * (1 + Math.Abs(result.Bound)));
    });

    [Fact]
    public void UnitsAndOriginChangeNothing() => Seeded.Check(200, random =>
    {
        SumCase problem = RandomSums.Bounded(random).Problem;
        SumCase moved = random.Next(2) == 0
            ? problem.Moved(() => Math.Pow(10, 18 * random.NextDouble() - 9), () => 0)
            : problem.Moved(() => 1, () => random.Next(-6_000_000, 6_000_000));
        AssertSameOptimum(problem.Solve().Result, moved.Solve().Result);
    });

    [Fact]
    public void OrderSignsAndVectorWidthChangeNothing() => Seeded.Check(150, random =>
    {
        SumCase problem = RandomSums.Bounded(random).Problem;
        SumResult before = problem.Solve().Result;
        problem.Terms.Reverse();
        problem.Rows.Reverse();
        var first = problem.Terms[0];
        problem.Terms[0] = first with { F = [.. first.F.Select(a => -3 * a)], G = [.. first.G.Select(c => -3 * c)] };
        AssertSameOptimum(before, problem.Solve(lanes: 1 << random.Next(4)).Result);
    });

    [Fact]
    public void UsedSolverGivesTheSameBitsAsANewOne()
    {
        var used = new SumSolver();
        Seeded.Check(200, random =>
        {
            SumCase problem = RandomSums.Any(random);
            (SumResult fresh, double[] freshX, _) = problem.Solve(Patient with { NodeLimit = 2000 });
            double[] x = new double[problem.Variables];
            Assert.Equal(fresh with { Seconds = 0 },
                used.Solve(problem.Problem, x, options: Patient with { NodeLimit = 2000 }) with { Seconds = 0 });
            Assert.Equal(freshX, x);
        });
    }

    [Fact]
    public void WarmSolverAllocatesNothing()
    {
        var solver = new SumSolver();
        var options = new SolverOptions { NodeLimit = 2000, TimeLimit = TimeSpan.FromMinutes(1) };
        Seeded.Check(120, random =>
        {
            SumCase source = random.Next(3) == 0 ? RandomSums.Hard(300, 3, random.Next()) : RandomSums.Any(random);
            (double[] x, double[] ray) = (new double[source.Variables], new double[source.Variables]);
            SumProblem problem = source.Problem;
            solver.Solve(problem, x, ray, options);
            long before = GC.GetAllocatedBytesForCurrentThread();
            solver.Solve(problem, x, ray, options);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        });
    }

    private static void AssertSameOptimum(SumResult expected, SumResult actual)
    {
        Assert.Equal(Status.Optimal, actual.Status);
        Assert.Equal(expected.Objective, actual.Objective, 2e-6 * Math.Max(1, Math.Abs(expected.Objective)));
    }

    /// <summary>x is feasible and has the stated value, and a random descent finds nothing beyond the bound.</summary>
    private static void CheckEnclosure(SumCase problem, SumResult result, double[] x, double[] inside, Random random)
    {
        Assert.True(problem.Contains(x, 1e-8));
        Assert.Equal(
            problem.Cost(x).ToDouble(), problem.AsCost(result.Objective), 1e-13 * Math.Max(1, Math.Abs(result.Objective)));
        for (int trial = 0; trial < 60 && double.IsFinite(result.Bound); trial++)
        {
            double step = Math.ScaleB(1, random.Next(-12, 8));
            double[] near = [.. (trial % 2 == 0 ? x : inside)
                .Select((value, j) => Math.Clamp(value + step * random.Next(-2, 3), problem.Lower[j], problem.Upper[j]))];
            if (!problem.Contains(near))
                continue;
            Assert.True(problem.Cost(near) >= problem.AsCost(result.Bound));
            inside = problem.Cost(near) <= problem.Cost(inside) ? near : inside;
        }
    }
}

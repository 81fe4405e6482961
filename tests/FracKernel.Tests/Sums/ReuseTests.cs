using FracKernel.Tests.Support;

namespace FracKernel.Tests.Sums;

public class ReuseTests
{
    private static readonly SolverOptions Brief = new() { NodeLimit = 2000 };

    [Fact]
    public void UsedSolverGivesTheSameBitsAsANewOne()
    {
        var used = new SumSolver();
        Seeded.Check(200, random =>
        {
            SumCase problem = RandomSums.Any(random);
            (SumResult fresh, double[] freshX, _) = problem.Solve(Brief);
            double[] x = new double[problem.Variables];
            Assert.Equal(fresh with { Seconds = 0 }, used.Solve(problem.Problem, x, options: Brief) with { Seconds = 0 });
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
}

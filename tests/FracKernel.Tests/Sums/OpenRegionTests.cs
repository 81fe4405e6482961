using FracKernel.Tests.Support;
using static FracKernel.Tests.Support.SumCase;

namespace FracKernel.Tests.Sums;

public class OpenRegionTests
{
    private static readonly SolverOptions Open = new() { PositiveDenominators = true, NodeLimit = 20_000 };

    public static TheoryData<bool> Aggregates => [false, true];

    [Fact]
    public void KeepsToThePositiveSideOfAPole()
    {
        (SumResult result, double[] x, _) = Solve(new SumCase([-5], [5]).Add([1, 0], [0, 1]).Add([0, 4], [1, 0]), largest: false);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(2, x[0], 1e-8);
        (result, x, _) = Solve(new SumCase([-5], [5]).Add([1, 0], [0, 1]).Add([0, 9], [1, 0]), largest: true);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(3, x[0], 1e-6);
    }

    [Theory]
    [MemberData(nameof(Aggregates))]
    public void IsInfeasibleWhereTheDenominatorsOnlyTouch(bool largest)
    {
        Assert.Equal(
            Status.Infeasible, Solve(Plane().Add([0, 1, 0], [1, 0, 0]).Add([0, 1, 0], [-1, 0, 0]), largest).Result.Status);
        Assert.Equal(
            Status.Infeasible, Solve(Plane().Add([0, 1, 0], [0, 0, -1]).Add([0, 1, 0], [0, 0, 1]), largest).Result.Status);
    }

    [Theory]
    [MemberData(nameof(Aggregates))]
    public void GivesTheLimitPointOfAValueApproachedAtTheEdge(bool largest)
    {
        // The first term is zero on a ray from (1, 2), and the second falls to 3 towards that point.
        SumCase problem = Plane().Add([1, -0.3, -0.4], [0, 1, -2], 50, Transform.Abs).Add([0, 1, 1], [0, 0, 1]);
        (SumResult result, double[] x, double[] ray) = Solve(problem, largest);
        Assert.Equal(Status.Unattained, result.Status);
        Assert.InRange(3, result.Bound, result.Objective + 1e-9);
        Assert.InRange(result.Gap, 0, 1e-6);
        Assert.Equal([1, 2], x, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(double.NaN, ray[0]);
    }

    [Theory]
    [MemberData(nameof(Aggregates))]
    public void GivesTheRayOfAValueApproachedAtInfinity(bool largest)
    {
        (SumResult result, _, double[] ray) =
            Solve(Plane().Add([1, -2, 0], [0, 1, 0], 1e3, Transform.Square).Add([0, 1, 1], [0, 1, 0]), largest);
        Assert.Equal(Status.Unattained, result.Status);
        Assert.Equal(1, result.Bound, 2e-6);
        Assert.Equal([1, 0.5], ray, (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Theory]
    [MemberData(nameof(Aggregates))]
    public void ATieWithTheEdgeIsOptimal(bool largest)
    {
        SumCase problem = Plane().Add([1, -1, 0], [0, 1, 0], 1, Transform.Square).Add([1, -3, 0], [0, 1, 0], 1, Transform.Square);
        (SumResult result, double[] x, _) = Solve(problem, largest);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(largest ? 1 : 2, result.Objective, 3e-6);
        Assert.InRange(x[1], 1e-6, 1e6);
    }

    // The largest term is 4 at (2, 5), and tends to 4 as y grows.
    [Fact]
    public void ATieWithInfinityGivesAPointNearby()
    {
        SumCase problem = new SumCase([0, -2], [2, Infinity]).Add([-1, -1, 2], [-2, 1, 1])
            .Add([1, -2, 0], [0, 1, -1], 1, Transform.Square).Add([-2, 0, 0], [2, 2, 2], 1, Transform.Abs);
        (SumResult result, double[] x, _) = Solve(problem, largest: true);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(4, result.Objective, 1e-6);
        Assert.InRange(x[1], 3, 1000);
    }

    [Theory]
    [MemberData(nameof(Aggregates))]
    public void IsUnboundedTowardsAPole(bool largest)
    {
        (SumResult result, double[] x, _) = Solve(new SumCase([-1], [3]).Add([0, -1], [1, -1]).Add([1, -4], [2, -2]), largest);
        Assert.Equal((Status.Unbounded, 1), (result.Status, x[0]));
    }

    [Theory]
    [MemberData(nameof(Aggregates))]
    public void NoSampleBeatsTheBound(bool largest)
    {
        int settled = 0, tried = 0;
        Seeded.Check(80, random =>
        {
            int n = random.Next(1, largest ? 4 : 3);
            double reach = random.Next(2) == 0 ? 4 : Infinity;
            var problem = new SumCase([.. Enumerable.Repeat(-reach, n)], [.. Enumerable.Repeat(reach, n)]);
            double[] Draw(int count, double size) =>
                [.. Enumerable.Range(0, count).Select(_ => size * (2 * random.NextDouble() - 1))];
            for (int i = random.Next(2, 7); i > 0; i--)
                problem.Add(Draw(n + 1, 1), [.. Draw(n, 1), random.NextDouble()], 1, (Transform)random.Next(largest ? 0 : 1, 3));
            (SumResult result, double[] x, _) = Solve(problem, largest);
            (tried, settled) = (tried + 1, settled + (result.Status == Status.Limit ? 0 : 1));
            Assert.Contains(result.Status, (Status[])[Status.Optimal, Status.Unattained, Status.Unbounded, Status.Limit]);
            if (result.Status == Status.Optimal)
                Assert.Equal(result.Objective, ValueAt(problem, x, largest), 1e-6 * Math.Max(1, Math.Abs(result.Objective)));
            for (int sample = 0; sample < 200; sample++)
            {
                double[] y = [.. x.Zip(Draw(n, Math.Pow(10, random.Next(-6, 3))), (a, b) => Math.Clamp(a + b, -reach, reach))];
                Assert.False(ValueAt(problem, y, largest) < result.Bound - 1e-9 * (1 + Math.Abs(result.Bound)));
            }
        });
        Assert.InRange(settled, 0.98 * tried, tried);
    }

    [Fact]
    public void TheSolverTakesTheOptionForEveryKindOfProblem()
    {
        static LinearForm Line(double slope, double constant) => new(new[] { slope }, constant);
        var problem = new Problem
        {
            Variables = [new("x", -5, 5)],
            Ratios = [new(Line(1, 0), Line(0, 1)), new(Line(0, 4), Line(1, 0))],
        };
        Result Solve(Problem variant) => new Solver().Solve(variant, Open);
        Assert.Equal(Status.DenominatorVanishes, new Solver().Solve(problem, null, TestContext.Current.CancellationToken).Status);
        Assert.Equal(4, Solve(problem).Objective, 1e-5);
        Assert.Equal(2, Solve(problem with { Aggregate = Aggregate.Max }).Objective, 1e-5);
        Assert.Equal(2, Solve(problem with { Aggregate = Aggregate.Min, Sense = Sense.Maximize }).Objective, 1e-5);
        Assert.Equal(0.8, Solve(problem with { Ratios = [problem.Ratios[1]] }).Objective, 1e-5);

        // Other kinds are solved where the rows keep the denominators off zero, and refused where they do not.
        Problem whole = problem with { Aggregate = Aggregate.Max, Variables = [new("x", 1, 5, IsInteger: true)] };
        Assert.Equal(2, Solve(whole).Objective, 1e-5);
        Assert.Equal(Status.Infeasible, Solve(whole with { Variables = [new("x", -5, -1, IsInteger: true)] }).Status);
        Result refused = Solve(whole with { Variables = [new("x", -5, 5, IsInteger: true)] });
        Assert.Equal(Status.Invalid, refused.Status);
        Assert.StartsWith("ratios[1].denominator", refused.Message);
    }

    private static SumCase Plane() => new([-Infinity, -Infinity], [Infinity, Infinity]);

    private static (SumResult Result, double[] X, double[] Ray) Solve(SumCase problem, bool largest)
    {
        (double[] x, double[] ray) = (new double[problem.Variables], new double[problem.Variables]);
        return (new SumSolver().Solve(problem.Problem with { TakesLargest = largest }, x, ray, Open), x, ray);
    }

    /// <summary>Infinite where a denominator is not positive.</summary>
    private static double ValueAt(SumCase problem, double[] x, bool largest)
    {
        double At(double[] form) => form[^1] + x.Zip(form, (a, b) => a * b).Sum();
        IEnumerable<double> terms = problem.Terms.Select(term => (At(term.F) / At(term.G)) is var r && At(term.G) <= 0 ? Infinity
            : term.Transform == Transform.Identity ? r : term.Transform == Transform.Abs ? Math.Abs(r) : r * r);
        return largest ? terms.Max() : terms.Sum();
    }
}

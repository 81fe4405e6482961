using FracKernel.Global;
using FracKernel.Polytopes;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Sums;

/// <summary>Sums of enough ratios to be folded into polynomials, and to be shared between threads.</summary>
public class FoldTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void FoldedBoundsHoldDownToTheLastBits(int lanes) => Seeded.Check(8, random =>
    {
        int n = random.Next(1, lanes > 2 ? 3 : 4);
        SumCase problem = Smooth(random, lanes * Monomials.Count(n, n == 1 ? 8 : 4) + 3, n);
        if (random.Next(2) == 0)
            problem = problem.Moved(() => 0.1 + random.NextDouble(), () => 5e6 * random.NextDouble());
        (Cone cone, Chart chart, ChartTerms terms) = BoundTests.InChart(problem, lanes);
        var (cells, bounder, outline) = (new CellStore(), new CellBound(terms), new Outline());
        Cell cell = cells.Reset(cone, chart);
        outline.Set(cells.Vertices(cell), n);
        var folds = new FoldSet(terms, outline);
        folds.Begin();
        for (int depth = 0; cells.TryHalve(cell, depth % n, out Cell below, out Cell above); depth++)
        {
            cell = random.Next(3) == 0 ? below : above;
            if (depth == 4 * n)
                folds.AddAround(cells.Vertices(cell)[..n]);
            Assert.NotEqual(0, folds.Count);
            if (depth is 0 or 5 or 30 or 45 or 130)
                BoundTests.CheckCell(problem, chart, cells, cell, bounder, random, folds.Nearest(cells.Vertices(cell)[..n]), 2);
        }
    });

    [Fact]
    public void FoldingChangesNoAnswer() => Seeded.Check(40, random =>
    {
        int n = random.Next(1, 5);
        SumCase problem = Smooth(random, random.Next(600, 3000), n);
        for (int near = random.Next(3); near > 0; near--)
            problem.Add(Form(random, n, 0), [1, .. new double[n - 1], 1.001], 0.01, (Transform)random.Next(3));

        // With as many absolute values of zero beside them, the ratios are not folded.
        SumCase unfolded = new([.. Enumerable.Repeat(-1.0, n)], [.. Enumerable.Repeat(1.0, n)]);
        foreach (var term in problem.Terms)
            unfolded.Add(term.F, term.G, term.Weight, term.Transform);
        for (int i = 0; i < problem.Terms.Count; i++)
            unfolded.Add([.. new double[n], 0], [.. new double[n], 1], 1, Transform.Abs);
        SolverOptions options = new() { Gap = random.Next(2) == 0 ? 1e-6 : 1e-9 };
        (SumResult folded, SumResult direct) = (problem.Solve(options).Result, unfolded.Solve(options).Result);
        Assert.Equal(direct.Status, folded.Status);
        Assert.True(folded.Bound <= direct.Objective && direct.Bound <= folded.Objective, $"{folded} against {direct}");
    });

    [Fact]
    public void FoldsLastToTheEndOfASearch() => Seeded.Check(12, random =>
    {
        SumCase problem = Smooth(random, 20_000, 3);
        (Cone cone, Chart chart, ChartTerms terms) = BoundTests.InChart(problem, lanes: 4);
        var outline = new Outline();
        var (folds, incumbent) = (new FoldSet(terms, outline), new Incumbent(terms.Source, new Membership(new Planes())));
        incumbent.Reset([0, 0, 0, 1], gap: 1e-6, floor: 1);
        var frontier = new Frontier(terms, outline, folds);
        int unfolded = 0;
        for (frontier.Begin(cone, chart, incumbent); frontier.HasWork && !frontier.IsStuck; frontier.Branch())
        {
            Assert.InRange(folds.Count, 0, 12);
            unfolded += folds.Count == 0 ? 1 : 0;
        }

        // The last cells may be too small for a fold's rounding.
        Assert.InRange(unfolded, 0, 5);
    });

    [Theory]
    [InlineData(40_000, 2, 1)]
    [InlineData(40_000, 2, 0.01)]
    [InlineData(400, 6, 1)]
    public void ThreadsGiveTheSameProofEveryTime(int ratios, int variables, double margin)
    {
        SumCase problem = Smooth(new Random(4), ratios, variables, margin);
        SumResult alone = problem.Solve().Result;
        SumResult[] shared =
            [.. Enumerable.Range(0, 2).Select(_ => problem.Solve(new() { Threads = 3 }).Result with { Seconds = 0 })];
        Assert.Equal(Status.Optimal, shared[0].Status);
        Assert.Equal(shared[0], shared[1]);
        Assert.True(shared[0].Bound <= alone.Objective && alone.Bound <= shared[0].Objective);
    }

    private static double[] Form(Random random, int n, double constant) =>
        [.. Enumerable.Range(0, n).Select(_ => (2 * random.NextDouble() - 1) / n), constant];

    private static SumCase Smooth(Random random, int ratios, int n, double margin = 1)
    {
        var problem = new SumCase([.. Enumerable.Repeat(-1.0, n)], [.. Enumerable.Repeat(1.0, n)]);
        for (int i = 0; i < ratios; i++)
        {
            double[] denominator = Form(random, n, 0);
            denominator[n] = denominator.Sum(Math.Abs) * (1 + margin * (0.5 + random.NextDouble()));
            problem.Add(Form(random, n, 2 * random.NextDouble() - 1), [.. denominator.Select(c => c / denominator[n])]);
        }

        return problem;
    }
}

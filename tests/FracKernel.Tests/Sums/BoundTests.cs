using FracKernel.Global;
using FracKernel.Polytopes;
using FracKernel.Problems;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Sums;

/// <summary>No bound may exceed the objective, evaluated in exact rational arithmetic, at any point that it covers.</summary>
public class BoundTests
{
    public static MatrixTheoryData<int, double> WidthsAndMargins => new([1, 2, 4, 8], [1, 1.0 / (1 << 30)]);

    [Theory]
    [MemberData(nameof(WidthsAndMargins))]
    public void CellBoundsHoldDownToTheLastBits(int lanes, double margin) => Seeded.Check(25, random =>
    {
        SumCase problem = RandomSums.Bounded(random, margin, flat: false).Problem;
        if (random.Next(2) == 0 && margin == 1)
            problem = problem.Moved(() => 0.1 + random.NextDouble(), () => 5e6 * random.NextDouble());
        (Cone cone, Chart chart, ChartTerms terms) = InChart(problem, lanes);
        var (cells, bounder) = (new CellStore(), new CellBound(terms));

        // Dive towards a side, where the poles are, until the cell is too small to cut.
        Cell cell = cells.Reset(cone, chart);
        for (int depth = 0; depth < 200; depth++)
        {
            if (depth < 6 || depth % 7 == 0)
                CheckCell(problem, chart, cells, cell, bounder, random);
            int axis = depth % cells.Dimension;
            if (!cells.TryHalve(cell, axis, out Cell below, out Cell above))
                break;
            cell = (axis + problem.Terms.Count) % 2 == 0 == random.Next(8) > 0 ? below : above;
        }
    });

    [Fact]
    public void PieceBoundsHoldOutToInfinity() => Seeded.Check(300, random =>
    {
        SumCase problem = RandomSums.Unbounded(random).Problem;
        SumWorkspace work = Prepare(problem, lanes: 4);
        Cone cone = work.Region.Cones[0];
        for (int depth = 0; depth < 14 && !cone.IsEmpty; depth++)
        {
            work.Table.Load(cone);
            double bound = work.PieceBound.Compute();
            for (int trial = 0; trial < 4 && double.IsFinite(bound); trial++)
            {
                Rational[] y = [.. Enumerable.Repeat<Rational>(0, cone.Size)];
                for (int v = 0; v < cone.Count; v++)
                    y = [.. y.Zip(Scaled(cone[v].ToArray(), Math.ScaleB(1, random.Next(-8, 9))), (a, b) => a + b)];
                Assert.True(problem.Cost(y) >= bound, $"{problem.Cost(y).ToDouble()} is below the bound {bound}");
            }

            if (!work.Cuts.TryChoose(double.IsInfinity(bound), depth, out int first, out int second))
                break;
            cone = cone.CutCopy(random.Next(2) == 0 ? first : second);
        }
    });

    internal static (Cone Cone, Chart Chart, ChartTerms Terms) InChart(SumCase problem, int lanes)
    {
        SumWorkspace work = Prepare(problem, lanes);
        Cone cone = work.Region.Cones.Single();
        var charts = new ChartBuilder(work.Space.Planes, work.Budget);
        Assert.True(charts.TryBuild(cone, work.Landmarks.Normaliser(cone), focus: []));
        var terms = new ChartTerms(work.Terms);
        terms.Load(charts.Chart);
        return (cone, charts.Chart, terms);
    }

    internal static void CheckCell(
        SumCase problem, Chart chart, CellStore cells, Cell cell, CellBound bounder, Random random,
        Fold? fold = null, int trials = 6)
    {
        int n = cells.Dimension;
        double[] vertices = cells.Vertices(cell).ToArray();
        bounder.Frame.SetCell(vertices, n, cell.Count);
        double bound = bounder.Compute(double.PositiveInfinity, fold);
        double cutoff = bound + random.NextDouble() * (bounder.Model.Value - bound);
        SurvivingBox? box = bounder.Survivors(cutoff);
        double[] plane = new double[n + 1];
        bounder.CuttingPlane(cutoff, plane);
        for (int trial = 0; trial < trials && double.IsFinite(bound); trial++)
        {
            // A vertex, a point between two, or one among several.
            int[] chosen = [.. Enumerable.Range(0, 1 << (trial % 3)).Select(_ => random.Next(cell.Count))];
            Rational[] z = [.. Enumerable.Range(0, n)
                .Select(j => chosen.Aggregate((Rational)0, (sum, v) => sum + vertices[2 * n * v + j]) / chosen.Length)];
            Rational cost = problem.Cost(ToCone(chart, z, problem.Variables + 1));
            Assert.True(cost >= bound, $"{cost.ToDouble()} is below the bound {bound}");
            if (box is not null && !(cost >= cutoff))
            {
                Assert.True(
                    z.Zip(plane).Aggregate((Rational)plane[n], (sum, pair) => sum + pair.First * pair.Second).ToDouble() <= 0);
            }

            for (int j = 0; j < n && box is not null && !(cost >= cutoff); j++)
            {
                double slack = (1e-6 + 2 * bounder.Frame.Blur) * bounder.Frame.Radius[j];
                Assert.InRange((z[j] - bounder.Frame.Centre[j]).ToDouble(), box.Low[j] - slack, box.High[j] + slack);
            }
        }
    }

    private static Rational[] ToCone(Chart chart, Rational[] z, int size)
    {
        Rational[] y =
            [.. Enumerable.Range(0, size).Select(j => chart.Axes.IndexOf(j) is var k and >= 0 ? z[k] : j == chart.Pivot ? 1 : 0)];
        foreach ((int target, int source, double factor) in Enumerable.Reverse(chart.Shears.ToArray()))
            y[target] -= factor * y[source];
        return y;
    }

    private static IEnumerable<Rational> Scaled(double[] vector, double factor) =>
        vector.Select(value => (Rational)(value * factor));

    private static SumWorkspace Prepare(SumCase problem, int lanes)
    {
        var work = new SumWorkspace(new Budget(), lanes);
        Assert.True(work.Region.TryBuild(problem.Problem, Leniency.SpareRays, work.Budget));
        work.Load(problem.Problem);
        var check = new DenominatorCheck(work.Terms);
        check.Run(work.Region.Cones[0]);
        Assert.Equal(-1, check.Vanishing);
        return work;
    }
}

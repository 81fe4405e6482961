using FracKernel.Polytopes;
using FracKernel.Problems;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Polytopes;

public class RegionTests
{
    [Fact]
    public void CornersAreThoseThatEnumerationFinds() => Seeded.Check(150, random =>
    {
        SumCase problem = RandomSums.Bounded(random).Problem;
        Cone cone = Build(problem).Cones.Single();
        var found = Enumerable.Range(0, cone.Count).Select(v => Key(cone[v].ToArray().Select(y => y / cone[v][^1])));
        Assert.Equal(Enumerate(problem).Order(), found.Distinct().Order());
    });

    [Fact]
    public void EveryEdgeLeadsBackAlongTheFacetsItKeeps() => Seeded.Check(300, random =>
    {
        foreach (Cone cone in Build(RandomSums.Any(random)).Cones)
        {
            for (int v = 0; v < cone.Count; v++)
            {
                foreach (int w in Neighbours(cone, v).Where(w => w != v))
                {
                    Assert.Contains(v, Neighbours(cone, w));
                    Assert.Equal(cone.Degree - 1, cone.Facets(v).ToArray().Intersect(cone.Facets(w).ToArray()).Count());
                }
            }
        }
    });

    [Fact]
    public void RegionWithALineIsSplitBySign()
    {
        var strip = new SumCase([-SumCase.Infinity, -SumCase.Infinity], [SumCase.Infinity, SumCase.Infinity]).Row([1, -1], 0, 1);
        Assert.Equal([true, true], Build(strip).Cones.Select(cone => cone.RayCount > 0 && !cone.IsEmpty));
    }

    private static int[] Neighbours(Cone cone, int vertex) =>
        cone.Links.Slice((2 * vertex + 1) * cone.Degree, cone.Degree).ToArray();

    private static ExactRegion Build(SumCase problem)
    {
        var region = new ExactRegion(new ConeSpace());
        Assert.True(region.TryBuild(problem.Problem, Leniency.SpareRays, new Budget()));
        return region;
    }

    private static string Key(IEnumerable<double> point) =>
        string.Join(' ', point.Select(value => Math.Round(value + 1e-10, 6) + 0.0));

    /// <summary>Solves every choice of n limits as equations, and keeps the feasible points.</summary>
    private static HashSet<string> Enumerate(SumCase problem)
    {
        int n = problem.Variables;
        var limits = Enumerable.Range(0, n)
            .Select(j => (A: Enumerable.Range(0, n).Select(k => j == k ? 1.0 : 0).ToArray(), Lower: problem.Lower[j],
                Upper: problem.Upper[j]))
            .Concat(problem.Rows).ToArray();
        double[][] planes = [.. limits.SelectMany(
            row => new[] { row.Lower, row.Upper }.Where(double.IsFinite).Select(b => (double[])[.. row.A, b]))];
        return [.. Choices(planes, n).Select(Intersect)
            .Where(x => limits.All(
                row => row.A.Zip(x, (a, b) => a * b).Sum() is var value && value > row.Lower - 1e-9 && value < row.Upper + 1e-9))
            .Select(x => Key(x.Append(1)))];
    }

    private static IEnumerable<double[][]> Choices(double[][] planes, int count) => count == 0
        ? [[]]
        : planes.SelectMany((plane, k) => Choices(planes[(k + 1)..], count - 1).Select(rest => (double[][])[plane, .. rest]));

    private static double[] Intersect(double[][] rows)
    {
        for (int j = 0; j < rows.Length; j++)
        {
            int pivot = Enumerable.Range(j, rows.Length - j).MaxBy(i => Math.Abs(rows[i][j]));
            (rows[j], rows[pivot]) = (rows[pivot], rows[j]);
            double[] lead = [.. rows[j].Select(a => Math.Abs(rows[j][j]) < 1e-9 ? double.NaN : a / rows[j][j])];
            rows = [.. rows.Select((row, i) => i == j ? lead : [.. row.Zip(lead, (a, b) => a - row[j] * b)])];
        }

        return [.. rows.Select(row => row[^1])];
    }
}

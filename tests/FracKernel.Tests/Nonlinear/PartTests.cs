using FracKernel.Nonlinear;
using FracKernel.Problems;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Nonlinear;

/// <summary>Seeded checks of the parts that the property tests do not reach.</summary>
public class PartTests
{
    [Fact]
    public void ABoxOfAnySizeIsBoundedFromBelow() => Seeded.Check(1500, random =>
    {
        int n = random.Next(1, 4);
        Problem problem = Curved.Any(random, n, isInteger: false) with { Sense = Sense.Minimize };
        problem = problem.Aggregate == Aggregate.Min ? problem with { Aggregate = Aggregate.Max } : problem;
        Interval[] sides =
            [.. Curved.Vector(random, n, 1).Select(middle => Interval.About(middle, Math.Pow(10, -3 * random.NextDouble())))];
        var budget = new Budget();
        var region = new Polyhedron(
            sides, [.. problem.Constraints.Select(row => DenseRow.Of(row, n))], new bool[n], new double[n], budget);
        var relaxation = new Relaxation(n, budget);
        double bound =
            relaxation.Bound(new NearChart(Goal.Of(problem), region), sides, double.NegativeInfinity, double.PositiveInfinity);
        IEnumerable<double[]> points = Enumerable.Range(0, 30)
            .Select(_ => Array.ConvertAll(sides, side => side.Lower + side.Width * Math.Clamp(random.Between(-0.5, 1.5), 0, 1)))
            .Append(relaxation.Point);
        Assert.All(points.Where(x => Curved.IsFeasible(problem, x)), x => Assert.True(bound <= Curved.Value(problem, x) + 1e-10));
    });

    [Fact]
    public void AStoppedSearchStillHasTrueBounds() => Seeded.Check(100, random =>
    {
        Problem problem = Curved.Any(random, 3, isInteger: random.Next(3) == 0);
        Result stopped = new Solver().Solve(problem, new() { NodeLimit = random.Next(1, 40) });
        Assert.True(stopped.Status is Status.Limit or Status.Optimal);
        if (!stopped.X.IsEmpty)
            Curved.AssertTrue(problem, stopped, [[.. Optimal(problem).X]]);
    });

    [Fact]
    public void CallbacksAgreeWithTheSameFormsAsData() => Seeded.Check(40, random =>
    {
        Problem problem = Curved.Convex(random, random.Next(1, 9), random.Next(1, 4), _ => false);
        Result expected = Optimal(problem), result = new ConvexProblem
        {
            Sense = problem.Sense,
            Variables = problem.Variables,
            Constraints = problem.Constraints,
            Ratios = [.. problem.Ratios.Select(term =>
                (ToOracle(term.Numerator, term.NumeratorCurvature), ToOracle(term.Denominator, term.DenominatorCurvature)))],
        }.Solve();
        Assert.Equal((Status.Optimal, null), (result.Status, result.Message));
        AssertSame(expected.Objective, result.Objective);
        Curved.AssertTrue(problem, result, [[.. expected.X]]);
        Curved.AssertTrue(problem, expected, [[.. result.X]]);
    });

    [Fact]
    public void ARayleighQuotientIsItsBestOnTheFacesOfACube() => Seeded.Check(25, random =>
    {
        int n = random.Next(1, 4);
        Term term = Curved.Ratio((default, new(Curved.Vector(random, n * n))),
            (default, Curved.Bowl(random, n, n + 3, 1 - 2 * random.Next(2), 0, false).Item2));
        Problem problem = new()
        {
            Sense = (Sense)random.Next(2),
            Variables = [.. Enumerable.Range(0, n).Select(j => new Variable($"x{j}"))],
            Ratios = [term with { Weight = random.Between(-2, 2), Transform = (Transform)random.Next(3) }],
        };
        Problem Face(int face) =>
            problem with { Variables = [.. Enumerable.Range(0, n).Select(j => new Variable($"x{j}", j == face ? 1 : -1, 1))] };
        Result[] faces = [.. Enumerable.Range(0, n).Select(face => Optimal(Face(face)))];
        Result result = Optimal(problem);
        AssertSame(problem.Sense == Sense.Minimize ? faces.Min(face => face.Objective) : faces.Max(face => face.Objective),
            result.Objective);
        Assert.Equal(1, result.X.Sum(entry => entry * entry), 1e-14);
        Curved.AssertTrue(problem, result, faces.Select(face => face.X.ToArray()));
    });

    [Fact]
    public void LeastSquaresWithARoundedSingularMatrixIsNeverUnattained() => Seeded.Check(100, random =>
    {
        int n = random.Next(2, 5);
        Problem problem = new()
        {
            Variables = [.. Enumerable.Range(0, n).Select(j => new Variable($"x{j}"))],
            Ratios = [Curved.Ratio(Curved.Bowl(random, n, random.Next(1, n), 1, random.Next(2), false), (new(default, 1), null))],
        };
        Result result = new Solver().Solve(problem, new() { NodeLimit = 300 });
        Assert.True(result.Status is Status.Optimal or Status.Limit, $"{result.Status}");
    });

    private static Result Optimal(Problem problem)
    {
        Result result = new Solver().Solve(problem, new() { NodeLimit = 500_000 });
        Assert.Equal((Status.Optimal, null), (result.Status, result.Message));
        return result;
    }

    private static void AssertSame(double expected, double actual) =>
        Assert.Equal(expected, actual, 2e-6 * Math.Max(1, Math.Abs(expected)));

    private static Oracle ToOracle(LinearForm linear, Curvature? curvature) => (x, slopes) =>
    {
        double value = Curved.Half(linear, curvature, x.ToArray());
        for (int j = 0, n = x.Length; j < n; j++)
        {
            slopes[j] = linear.Coefficients[j];
            for (int k = 0; k < n && curvature is not null; k++)
                slopes[j] += 2 * curvature.Matrix.Span[j * n + k] * x[k];
            slopes[j] /= curvature?.UnderRoot == true ? 2 * value : 1;
        }

        return value;
    };
}

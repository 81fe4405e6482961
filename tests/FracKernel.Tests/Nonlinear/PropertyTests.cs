using FracKernel.Nonlinear;
using FracKernel.Problems;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Nonlinear;

public class PropertyTests
{
    private static readonly SolverOptions Boxes = new() { Method = Method.BranchAndBound };

    [Fact]
    public void NoGridPointBeatsAProvedOptimum() => Seeded.Check(150, random =>
    {
        int n = random.Next(1, 4);
        Problem problem = Curved.Any(random, n, isInteger: false);
        Curved.AssertTrue(problem, Optimal(problem), Curved.Grid(problem, n == 1 ? 400 : n == 2 ? 20 : 7));
    });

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
    public void UnitsDoNotChangeTheAnswer() => Seeded.Check(80, random =>
    {
        int n = random.Next(1, 4);
        Problem problem = random.Next(2) == 0
            ? Curved.Any(random, n, false)
            : Curved.Convex(random, n, random.Next(1, 3), _ => false);
        double[] units = [.. Curved.Vector(random, n, 8).Select(power => Math.Pow(10, power))];
        double weight = Math.Pow(10, random.Between(-12, 12));
        LinearForm Linear(LinearForm form) =>
            new(form.Coefficients.ToArray().Zip(units, (slope, unit) => slope / unit).ToArray(), form.Constant);
        double[] Matrix(Curvature part) =>
            [.. part.Matrix.ToArray().Select((entry, place) => entry / units[place / n] / units[place % n])];
        Curvature? Square(Curvature? part) => part is null ? null : part with { Matrix = Matrix(part) };
        Result scaled = Optimal(problem with
        {
            Variables = [.. units.Select(unit => new Variable("x", -2 * unit, 2 * unit))],
            Constraints = [.. problem.Constraints.Select(row => row with { Form = Linear(row.Form) })],
            Ratios = [.. problem.Ratios.Select(term => term with
            {
                Numerator = Linear(term.Numerator),
                Denominator = Linear(term.Denominator),
                Weight = weight * term.Weight,
                NumeratorCurvature = Square(term.NumeratorCurvature),
                DenominatorCurvature = Square(term.DenominatorCurvature),
            })],
        }, mayRunOutOfPrecision: weight > 1e6);
        AssertSame(Optimal(problem).Objective, scaled.Objective / weight);
    });

    [Fact]
    public void IntegerProblemsMatchEnumeration() => Seeded.Check(150, random =>
    {
        Problem problem = Curved.Any(random, random.Next(1, 5), isInteger: true);
        IEnumerable<double> values = Curved.Grid(problem, 4).Select(x => Curved.Value(problem, x));
        Result result = Optimal(problem);
        AssertSame(problem.Sense == Sense.Minimize ? values.Min() : values.Max(), result.Objective);
        Curved.AssertTrue(problem, result, Curved.Grid(problem, 4));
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
    public void TheParametricMethodsAgreeWithBranchAndBound() => Seeded.Check(60, random =>
    {
        int integers = random.Next(-2, 3);
        Problem problem = Curved.Convex(random, random.Next(1, 4), random.Next(1, 4), j => j < integers);
        Result boxes = Optimal(problem, Boxes);
        foreach (Method method in (Method[])[Method.Normalized, Method.Dinkelbach, Method.Bisection])
        {
            Result result = Optimal(problem, new() { Method = method });
            AssertSame(boxes.Objective, result.Objective);
            Curved.AssertTrue(problem, result, [[.. boxes.X]]);
            Curved.AssertTrue(problem, boxes, [[.. result.X]]);
        }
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
    public void LinearRatiosInDisguiseMatchTheLinearMethods() => Seeded.Check(60, random =>
    {
        Problem shape = Curved.Any(random, 2, isInteger: false);
        Term Next() => new(new(Curved.Vector(random, 2), 1), new(Curved.Vector(random, 2), 8.5), random.Between(-1, 1));
        Problem linear = shape with { Ratios = [Next(), Next(), Next()] };
        Problem disguised =
            linear with { Ratios = [.. linear.Ratios.Select(term => term with { NumeratorCurvature = new(default) })] };
        AssertSame(Optimal(linear).Objective, Optimal(disguised).Objective);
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

    private static Result Optimal(Problem problem, SolverOptions? options = null, bool mayRunOutOfPrecision = false)
    {
        Result result = new Solver().Solve(problem, (options ?? SolverOptions.Default) with { NodeLimit = 500_000 });

        // An optimum of 0 among huge terms cannot be proved to an absolute gap.
        if (!mayRunOutOfPrecision || result.Message != Messages.OutOfPrecision)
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

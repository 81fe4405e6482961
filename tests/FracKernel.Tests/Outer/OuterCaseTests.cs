using FracKernel.Outer;
using FracKernel.Tests.Parametric;

namespace FracKernel.Tests.Outer;

/// <summary>Problems whose answers are known by hand, and the limits of a search.</summary>
public class OuterCaseTests
{
    [Fact]
    public void BudgetOverFortyChannelsMatchesWaterFilling()
    {
        // min sum c / x under sum x <= 40 has x in proportion to sqrt(c).
        var model = new Model();
        ModelVariable[] x = [.. Enumerable.Range(1, 40).Select(j => model.AddVariable($"x{j}", 0.01))];
        model.Add(x.Aggregate((LinearExpression)0, (sum, next) => sum + next) <= 40);
        Result result =
            Least(model, x.Select((variable, j) => (RatioSum)((j + 1) / variable)).Aggregate((sum, next) => sum + next));
        AssertOptimal(Math.Pow(Enumerable.Range(1, 40).Sum(c => Math.Sqrt(c)), 2) / 40, result);
    }

    [Fact]
    public void UnboundedIntegersHaveEveryStatus()
    {
        var model = new Model();
        (ModelVariable x, ModelVariable y) = (model.AddInteger("x", 1), model.AddInteger("y", 1));
        AssertOptimal(19.0 / 3 + 4.5, Least(model, 10 / x + 5 / y + x + y));
        AssertOptimal(0, Least(model, ((x - 3) / (x + 1)).Abs() + ((y - 2 * x) / (y + x)).Square()));

        Result approached = Least(model, (x + 1) / x + (y + 4) / (y + 1) + y / (LinearExpression)1);
        Assert.Equal((Status.Unattained, 1.0, 0.0), (approached.Status, approached.Ray[0], approached.Ray[1]));
        Assert.Equal(4.5, approached.Bound, 1e-5);

        Result endless = Least(model, -1 * (x / (y + 1)) - 1 / x);
        Assert.Equal((Status.Unbounded, 1.0, 0.0), (endless.Status, endless.Ray[0], endless.Ray[1]));
        Result pole = Least(model, 1 / x + 1 / (y - 3));
        Assert.Equal((Status.DenominatorVanishes, 1), (pole.Status, pole.Ratio));
        model.Add((2 * x + 2 * y).EqualTo(7));
        Assert.Equal(Status.Infeasible, Least(model, 1 / x + 1 / y).Status);
    }

    [Fact]
    public void ASquareHoldsBackALinearTermThatFallsWithoutLimit()
    {
        var model = new Model();
        ModelVariable x = model.AddInteger("x");
        AssertOptimal(-12, Least(model, (x / (LinearExpression)1).Square() - 7 * x));
    }

    [Fact]
    public void ManyVariablesCanApproachTheirBoundAlongARay()
    {
        Problem problem = OuterSums.Dense(4, 15) with { Constraints = [] };
        problem = problem with
        {
            Ratios = [.. problem.Ratios.Select(term => term with { Numerator = term.Numerator.WithConstant(5) })],
        };
        Result result = Solve(problem);
        Assert.Equal(Status.Unattained, result.Status);
        Assert.Equal(result.Bound, OuterSums.ValueAt(problem, [.. result.Ray.Select(step => 1e12 * step)]), 1e-5);
    }

    [Fact]
    public void ChoicesAmongSizesAgreeWithEnumeration() => Fuzz.ForSeeds(40, seed =>
    {
        var random = new Random(seed);
        (double[] sizes, double[] costs) = ([2, 3, 7, 12], [.. Enumerable.Range(0, 4).Select(_ => (double)random.Next(-20, 90))]);
        (var model, int room, bool mayBeNone) = (new Model(), random.Next(12, 40), seed % 2 == 0);
        (LinearExpression total, List<RatioSum> terms) = (0, []);
        foreach (double cost in costs)
        {
            (ModelVariable size, ModelVariable[] picks) =
                (model.AddVariable("size"), [.. sizes.Select(_ => model.AddBinary("pick"))]);
            LinearExpression count = picks[0] + picks[1] + picks[2] + picks[3];
            model.Add(mayBeNone ? count <= 1 : count.EqualTo(1));
            model.Add(picks.Zip(sizes).Aggregate(-1 * size, (sum, pair) => sum + pair.Second * pair.First).EqualTo(0));
            total += size;
            terms.Add(cost / (size + 1));
        }

        model.Add(total <= room);
        IEnumerable<(double Size, double Cost)> plans = [(0, 0)];
        foreach (double cost in costs)
            plans = plans.SelectMany(_ => mayBeNone ? [0, .. sizes] : sizes, (a, b) => (a.Size + b, a.Cost + cost / (b + 1)));
        AssertOptimal(plans.Where(plan => plan.Size <= room).Min(plan => plan.Cost),
            Least(model, terms.Aggregate((sum, next) => sum + next)));
    });

    [Fact]
    public void EveryLimitLeavesTrueBounds()
    {
        Problem problem = OuterSums.Dense(9, 24);
        Result whole = Solve(problem);
        Assert.Equal(Status.Optimal, whole.Status);
        SolverOptions[] limits = [new() { NodeLimit = 2 }, new() { MemoryLimit = 1 }, new() { TimeLimit = TimeSpan.Zero }];
        foreach (SolverOptions options in limits)
        {
            Result part = Solve(problem, options);
            Assert.Equal(Status.Limit, part.Status);
            Assert.False(part.Bound > whole.Objective || part.Objective < whole.Bound);
        }

        Assert.Equal("the solve was cancelled", new Solver().Solve(problem, null, new CancellationToken(canceled: true)).Message);
    }

    [Fact]
    public void AutoChoosesByTheNumbersOfRatiosAndVariables()
    {
        Assert.True(OuterSolver.IsPreferred(OuterSums.Dense(100, 11)));
        Assert.True(OuterSolver.IsPreferred(OuterSums.Dense(5, 9)));
        Assert.False(OuterSolver.IsPreferred(OuterSums.Dense(100, 9)));
        Assert.False(OuterSolver.IsPreferred(OuterSums.Dense(2, 3)));
        Assert.Equal(Status.Invalid, OuterSums.Solve(OuterSums.Dense(3, 3) with { Aggregate = Aggregate.Max }).Status);
    }

    [Fact]
    public void EnvelopesStayUnderTheRatioAndMeetItAtTheCorners() => Fuzz.ForSeeds(Fuzz.Count, seed =>
    {
        var random = new Random(seed);
        (double F, double G)[] points =
            [.. Enumerable.Range(0, 12).Select(_ => (4 * random.NextDouble() - 2, Math.Pow(10, -3 * random.NextDouble())))];
        var outline = new Outline(points.Min(point => point.G), points.Max(point => point.G));
        for (int side = 0; side < 20; side++)
        {
            (int sign, double slope) = (side % 2 * 2 - 1, Math.Tan(3 * random.NextDouble() - 1.5));
            outline = outline.Above(sign, new Line(slope, points.Min(point => sign * point.F - slope * point.G) - 1e-14));
        }

        foreach ((double f, double g) in points)
        {
            Plane plane = new Envelope(outline, 1, f, g, double.NegativeInfinity).Plane;
            Assert.All(points, point => Assert.True(plane.At(point.F, point.G) <= point.F / point.G + 1e-9));
        }

        double corner = outline.Side(1).Lines[0].At(outline.Least), ratio = corner / outline.Least;
        double envelope = new Envelope(outline, 1, corner, outline.Least, double.NegativeInfinity).Value;
        Assert.InRange(ratio - envelope, -1e-9, 1e-3 * (outline.GreatestRatio - outline.LeastRatio));
    });

    [Fact]
    public void SquaresMixWithOtherTermsUnderMaxAndMin() => Fuzz.ForSeeds(Fuzz.Count, seed =>
    {
        // Over a few integer points, the optimum is found by looking at them all.
        var random = new Random(seed);
        Term Draw(Transform transform) => new(
            OuterSums.Form(random.Next(-4, 5), random.Next(-4, 5), random.Next(-9, 9)),
            OuterSums.Form(random.Next(3), random.Next(3), 1),
            random.GetItems([1, -1, 0.25, 3], 1)[0],
            transform);
        var problem = new Problem
        {
            Sense = (Sense)(seed % 2),
            Aggregate = seed % 4 < 2 ? Aggregate.Max : Aggregate.Min,
            Variables = [new("x", 0, 4, true), new("y", 0, 4, true)],
            Ratios = [Draw(Transform.Square), Draw(Transform.Identity), Draw((Transform)random.Next(3))],
        };
        IEnumerable<double> values = Enumerable.Range(0, 25)
            .Select(k => problem.Ratios.Select(term => OuterSums.ValueAt(problem with { Ratios = [term] }, [k % 5, k / 5])))
            .Select(terms => problem.Aggregate == Aggregate.Max ? terms.Max() : terms.Min());
        AssertOptimal(problem.Sense == Sense.Minimize ? values.Min() : values.Max(), Solve(problem));
    });

    private static Result Solve(Problem problem, SolverOptions? options = null) => new Solver().Solve(problem, options);

    private static Result Least(Model model, Objective objective) => model.Minimize(objective);

    private static void AssertOptimal(double expected, Result result)
    {
        Assert.True(result.Status == Status.Optimal, $"{result.Status}: {result.Objective}, {result.Bound} for {expected}");
        Assert.Equal(expected, result.Objective, 1e-6 * Math.Max(1, Math.Abs(expected)));
        Assert.InRange(
            expected, Math.Min(result.Bound, result.Objective) - 1e-9, Math.Max(result.Bound, result.Objective) + 1e-9);
    }
}

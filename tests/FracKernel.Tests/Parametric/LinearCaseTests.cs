using FracKernel.Formats;
using FracKernel.Parametric;

namespace FracKernel.Tests.Parametric;

/// <summary>Problems whose answers can be worked out by hand, one for each kind of trouble.</summary>
public class LinearCaseTests
{
    private readonly Model model = new();

    [Fact]
    public void AnInfimumAlongACurveIsUnattained()
    {
        (ModelVariable x, ModelVariable y) = (model.AddVariable("x", 1), model.AddVariable("y", 1));
        Result result = Expect(Status.Unattained, 0, Sense.Minimize, Objective.Max(1 / y, y / x));
        Assert.Equal([1, 0], result.Ray, (left, right) => Math.Abs(left - right) < 1e-4);
    }

    [Fact]
    public void AFallAlongACurveIsUnbounded()
    {
        (ModelVariable x, ModelVariable y) = (model.AddVariable("x", 1), model.AddVariable("y", 1));
        Assert.Equal([1, 0], Expect(Status.Unbounded, null, Sense.Minimize, Objective.Max(-y, -x / y)).Ray);
    }

    [Theory]
    [InlineData(0.5, Status.Unattained, 1)]
    [InlineData(1, Status.Unattained, 1)]
    [InlineData(1.001, Status.Optimal, 1.001)]
    public void PointsThatDriftAwayAreNoOptimum(double constant, Status status, double value)
    {
        ModelVariable x = model.AddVariable("x", 1);
        Expect(status, value, Sense.Minimize, Objective.Max((x + 1) / x, constant));
    }

    [Fact]
    public void ATieWithInfinityIsOptimal()
    {
        (ModelVariable x, ModelVariable y) = (model.AddVariable("x", 0), model.AddVariable("y", 0, 3));
        Assert.Equal(0, Expect(Status.Optimal, 2, Sense.Minimize, (2 * x + y + 2) / (x + 1)).X[1]);
    }

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e15)]
    [InlineData(1e30)]
    public void HugeBoundsDoNoHarm(double huge)
    {
        (ModelVariable x, ModelVariable y) = (model.AddVariable("x", -huge, huge), model.AddVariable("y", 0, huge));
        Expect(
            Status.Optimal, 0.5, Sense.Minimize, Objective.Max(((x - 0.1) / (y + 1)).Abs(), ((x - 2.1) / (y + 1)).Abs(), y / 2));
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e9)]
    [InlineData(1e12)]
    public void ABigMOpensNothingForFree(double m)
    {
        (ModelVariable x, ModelVariable y, ModelVariable open) =
            (model.AddVariable("x", 0, 50), model.AddVariable("y", 0, 9), model.AddBinary("open"));
        model.Add(x <= m * open);
        model.Add((x + y).Between(10, 20));
        Expect(Status.Optimal, 6, Sense.Minimize, (x + 2 * y + 100 * open) / (x + y));
    }

    [Fact]
    public void UnboundedIntegersGetEveryStatus()
    {
        (ModelVariable x, ModelVariable y) = (model.AddInteger("x", 0), model.AddInteger("y", 0));
        model.Add((2 * x - 3 * y).Between(1, 2));
        Expect(Status.Unattained, 1.5, Sense.Minimize, (x + 4) / (y + 1));
        Expect(Status.Optimal, 5, Sense.Maximize, (x + 4) / (y + 1));
        Expect(Status.Optimal, 0.5, Sense.Minimize, (x - 1.5 * y) / (LinearExpression)1);
        Expect(Status.Unbounded, null, Sense.Maximize, x / (2 * x - 3 * y));
        Expect(Status.Optimal, -2, Sense.Minimize, 2 / (2 * x - 9));
        Expect(Status.DenominatorVanishes, null, Sense.Minimize, 1 / (x - 4));
        Expect(Status.Optimal, -1, Sense.Minimize, 1 / (x - 3));
    }

    [Fact]
    public void DecimalsThatAlmostAddUpAreFeasible()
    {
        (ModelVariable x, ModelVariable y) = (model.AddVariable("x", 0.1, 0.1), model.AddVariable("y", 0.2, 1));
        model.Add((x + y).EqualTo(0.3));
        Expect(Status.Optimal, 0.5, Sense.Minimize, x / y);
    }

    [Fact]
    public void AnIntegerPointOnADecimalRowFarFromTheOriginIsFeasible()
    {
        (ModelVariable x, ModelVariable y) = (model.AddInteger("x", 450_000, 450_009), model.AddInteger("y", 450_000, 450_009));
        model.Add((0.1 * x + 0.7 * y).EqualTo(360_001.7));
        Assert.Equal([450_003, 450_002], Expect(Status.Optimal, 1, Sense.Minimize, (x - 450_000) / (y - 449_999)).X);
    }

    [Fact]
    public void AnExactFitInLargeUnitsIsProved()
    {
        ModelVariable x = model.AddVariable("x", 0, 1e9);
        Assert.Equal(0, Expect(Status.Optimal, 0, Sense.Minimize, 1e12 * ((x - 4) / (x + 1)).Abs()).Bound);
    }

    [Fact]
    public void AFlatEndlessLatticeIsNotSearchedForever()
    {
        (ModelVariable a, ModelVariable b) = (model.AddInteger("a", 0), model.AddInteger("b", 0));
        (ModelVariable c, ModelVariable d) = (model.AddInteger("c", 450_000, 450_015), model.AddInteger("d", 450_000));
        Problem problem = model.ToProblem(Sense.Minimize, Objective.Max(
            ((0.1 * b + 3.5 * c - 2.4 * d - 495_000) / (1.7 * a + 0.2 * b + 0.5 * d - 224_999.4)).Abs(),
            (0.8 * d - 3.8 * a - 2.8 * c + 900_000) / (3.5 * a + 1.4 * b + 1.6),
            (3.5 * a - 3 * b + 1.1) / (3.2 * a + 0.8)));
        Result result = Evidence.Solve(problem);
        Assert.Equal((Status.Optimal, 0), (result.Status, result.Bound));
        Assert.InRange(result.Nodes, 0, 200_000);
    }

    [Fact]
    public void SquaresAreSolvedThroughTheirRoots()
    {
        ModelVariable x = model.AddVariable("x", 0, 4);
        Ratio first = ((x - 1) / (x + 1)).Square(), second = 4 * ((x - 3) / (x + 1)).Square();
        Expect(Status.Optimal, 0.16, Sense.Minimize, Objective.Max(first, second));
        Expect(Status.Optimal, 36, Sense.Maximize, Objective.Max(first, second));

        // The two terms meet at the root of x^3 + x^2 + 3x - 1.
        Assert.Equal(0.29559774, Evidence.Solve(model.ToProblem(Sense.Minimize, Objective.Max(first, x))).Objective, 1e-6);
    }

    [Theory]
    [InlineData(Method.CharnesCooper, "charnes-cooper")]
    [InlineData(Method.Martos, "martos")]
    [InlineData(Method.Dual, "dual")]
    [InlineData(Method.PrimalDual, "primal-dual")]
    public void AMethodRefusesByName(Method method, string name)
    {
        ModelVariable x = model.AddInteger("x", 1, 4);
        Assert.All(new Objective[] { 1 / x, 1 / x + x / (x + 1) }, objective =>
            Assert.StartsWith(
                $"the method {name} does not apply", Evidence.Solve(model.ToProblem(Sense.Minimize, objective), method).Message));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void ANodeLimitLeavesTrueBounds(int nodes)
    {
        Problem problem = RandomProblems.MinMax(1, 200, 8);
        Result stopped =
            new Solver().Solve(problem, new() { NodeLimit = nodes, Method = Method.Dinkelbach }, CancellationToken.None);
        Assert.Equal((Status.Limit, "the node limit was reached", nodes), (stopped.Status, stopped.Message, stopped.Nodes));
        Assert.False(stopped.Bound > Evidence.Solve(problem).Objective);
        Evidence.Check(problem, stopped);
    }

    [Fact]
    public void TimeAndCancellationStopAHardIntegerProblem()
    {
        var random = new Random(1);
        ModelVariable[] picks = [.. Enumerable.Range(0, 50).Select(j => model.AddBinary($"x{j}"))];
        LinearExpression Weighed() => picks.Aggregate((LinearExpression)0, (sum, pick) => sum + random.Next(1, 100) * pick);
        Problem problem = model.ToProblem(
            Sense.Minimize, Objective.Max(Enumerable.Range(0, 7).Select(_ => ((Weighed() - 1200.5) / (Weighed() + 1)).Abs())));
        using var cancellation = new CancellationTokenSource(300);
        Result cancelled = new Solver().Solve(problem, null, cancellation.Token);
        Result timed = new Solver().Solve(problem, new() { TimeLimit = TimeSpan.FromSeconds(0.3) }, CancellationToken.None);
        Assert.Equal(("the solve was cancelled", "the time limit was reached"), (cancelled.Message, timed.Message));
        Assert.All([cancelled, timed], result =>
            Assert.True(result is { Status: Status.Limit, X.Length: 50 } && !(result.Bound > result.Objective)));
        Evidence.Check(problem, timed);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(300)]
    public void ALargeSparseProblemWithFreeVariablesIsProved(int ratios)
    {
        // Stocks are free, and follow from what is made.
        var random = new Random(ratios);
        const int Periods = 1500;
        ModelVariable[] made = [.. Enumerable.Range(0, Periods).Select(t => model.AddVariable($"made{t}", 0, 10))];
        ModelVariable[] stock = [.. Enumerable.Range(0, Periods).Select(t => model.AddVariable($"stock{t}"))];
        for (int t = 0; t < Periods; t++)
            model.Add((stock[t] - (t > 0 ? 0.9 * stock[t - 1] : 0) - made[t]).EqualTo(-8 * random.NextDouble()));
        Ratio Cost(int[] periods) => periods.Aggregate(
            (LinearExpression)90, (sum, t) => sum + random.NextDouble() * made[t] - 0.1 * random.NextDouble() * stock[t])
            / periods.Aggregate((LinearExpression)1, (sum, t) => sum + random.NextDouble() * made[t]);
        Problem problem =
            model.ToProblem(Sense.Minimize, Objective.Max(Enumerable.Range(0, Periods).Chunk(Periods / ratios).Select(Cost)));
        Result result = Evidence.Solve(problem);
        Assert.True(result.Status == Status.Optimal, $"{result}");
        Evidence.Check(problem, result);
        Evidence.CheckDual(problem, result);
    }

    [Fact]
    public void ARowHoldsUpItsDenominatorAmongNearlyParallelOnes()
    {
        // Every denominator is 0.01 or more by its own row, and they are all 1 at the origin, so the least largest is 1.
        const int Degree = 8;
        var random = new Random(1);
        double[] Chebyshev(double t) => [.. Enumerable.Range(1, Degree).Select(j => Math.Cos(j * Math.Acos(t)))];
        double[][] rows = [.. Enumerable.Range(0, 162).Select(k =>
            Chebyshev(double.CosPi((k / 3 + 0.5) / 54) + Math.Pow(10, -4 - 4 * random.NextDouble())))];
        Result result = Evidence.Solve(new Problem
        {
            Aggregate = Aggregate.Max,
            Variables = [.. Enumerable.Range(0, Degree).Select(j => new Variable($"q{j}"))],
            Ratios = [.. rows.Select(row => new Term(new LinearForm(new double[Degree], 1), new LinearForm(row, 1)))],
            Constraints = [.. rows.Select(row => new Constraint(new LinearForm(row, 0), Lower: -0.99))],
        });
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(1, result.Objective, 1e-3);
    }

    [Fact]
    public void AFenceLeavesEachIntegerPointInOneBox()
    {
        (ModelVariable x, ModelVariable y) = (model.AddInteger("x"), model.AddInteger("y", 0));
        Problem problem = model.ToProblem(Sense.Minimize, x + y);
        var region = new Region(problem, new Frame(problem));
        var fence = new Fence(region, [3.5, 0]);
        var open = new Stack<IntegerNode>([new IntegerNode(region.Lower, region.Upper, 0, 0)]);
        List<IntegerNode> boxes = [];
        while (open.TryPop(out IntegerNode node))
        {
            bool isNear = Math.Max(Math.Max(node.Lower[0], -node.Upper[0]), node.Lower[1]) < 3000;
            if (!(isNear && fence.IsNeeded(node) && fence.Split(node, open)))
                boxes.Add(node);
        }

        bool Holds(IntegerNode box, int u, int v) =>
            box.Lower[0] <= u && u <= box.Upper[0] && box.Lower[1] <= v && v <= box.Upper[1];
        Assert.All(Enumerable.Range(-2500, 5000), u =>
            Assert.False(fence.IsNeeded(Assert.Single(boxes, box => Holds(box, u, Math.Abs(7 * u) % 2500)))));
    }

    /// <summary>Solves by every method that applies, with both solvers, and gives the automatic result.</summary>
    private Result Expect(Status status, double? value, Sense sense, Objective objective)
    {
        Problem problem = model.ToProblem(sense, objective);
        foreach (Method method in Evidence.Methods.Where(method => Scope.Refusal(problem, method) is null))
        {
            foreach (Result result in (Result[])[Evidence.Solve(problem, method),
                Evidence.Solve(problem, method, alwaysHighs: true)])
            {
                Assert.True(result.Status == status, $"{method}: {ResultJson.Format(result with { Trace = [] })}");
                Evidence.Check(problem, result);
                if (value is { } optimum)
                {
                    Assert.InRange(
                        NormalForm.SenseOf(problem) * (optimum - result.Bound) / Math.Max(1, Math.Abs(optimum)), -1e-12, 1e-6);
                }
            }
        }

        return Evidence.Solve(problem);
    }
}

namespace FracKernel.Tests.Parametric;

/// <summary>The results of Frenk and Schaible's section 6, on random problems.</summary>
public class TheoryTests
{
    private const int Seeds = 60;

    [Theory]
    [InlineData(Method.Dinkelbach)]
    [InlineData(Method.Normalized)]
    public void PrimalLevelsFall(Method method) => Fuzz.ForSeeds(Seeds, seed =>
    {
        Result result = Evidence.Solve(Random(seed), method);
        Assert.All(result.Trace.Zip(result.Trace.Skip(1)), pair => Assert.True(pair.Second.Level < pair.First.Level));
        Assert.All(result.Trace.SkipLast(1), step => Assert.True(step is { Value: <= 1e-12, Subgradient: < 0 }));
        Assert.All(result.Trace, step => Assert.True(step.Level >= result.Bound - 1e-6));
    });

    [Fact]
    public void DualLevelsRise() => Fuzz.ForSeeds(Seeds, seed =>
    {
        Result result = Evidence.Solve(Random(seed), Method.Dual);
        Assert.All(result.Trace.Zip(result.Trace.Skip(1)), pair => Assert.True(pair.Second.Level > pair.First.Level));
        Assert.All(result.Trace.SkipLast(1), step => Assert.True(step.Value >= -1e-12 && step.Level <= result.Objective));
        Assert.True(result.Trace.Length > 0 || result.Gap <= 1e-6);
    });

    [Fact]
    public void TheyMeetAndEveryStepEnclosesTheOptimum() => Fuzz.ForSeeds(Seeds, seed =>
    {
        double optimum = Exact(Random(seed)).Objective;
        foreach (Method method in (Method[])[Method.Dinkelbach, Method.Dual, Method.PrimalDual, Method.Bisection])
        {
            Result result = Evidence.Solve(Random(seed), method);
            Assert.Equal(Status.Optimal, result.Status);
            Assert.InRange(optimum, result.Bound - 1e-12, result.Objective + 1e-10);
            Assert.DoesNotContain(result.Trace, step => step.Lower > optimum + 1e-12 || step.Upper < optimum - 1e-10);
        }
    });

    // (next - optimum) / (level - optimum) <= 1 - c / a, for c in the subgradients of p1 at (level, x*) and a in those at (next,
    // x_k).
    [Fact]
    public void TheRateBoundOfTheorem23Holds()
    {
        int steps = 0;
        Fuzz.ForSeeds(Seeds, seed =>
        {
            Problem problem = Random(seed);
            (Result optimum, var functions) = (Exact(problem), new ParametricFunctions(problem));
            double Subgradient(double level, double[] x) =>
                -problem.Ratios.MaxBy(term => term.Numerator.At(x) - level * term.Denominator.At(x)).Denominator.At(x);
            foreach (Iteration step in Evidence.Solve(problem, Method.Dinkelbach)
                .Trace.Where(step => step.Level > optimum.Objective + 1e-5))
            {
                double[] x = new double[problem.Variables.Length];
                Assert.Equal(step.Value, functions.P2(step.Level, x), 1e-10);
                Assert.Equal(step.Upper, Evidence.ObjectiveAt(problem, x), 1e-9);
                double rate = (step.Upper - optimum.Objective) / (step.Level - optimum.Objective);
                Assert.InRange(rate, -1e-5, 1 - Subgradient(step.Level, [.. optimum.X]) / Subgradient(step.Upper, x) + 1e-5);
                steps++;
            }
        });
        Assert.True(steps > 2 * Seeds);
    }

    [Fact]
    public void NormalizingTakesFewerStepsAndBisectionMore()
    {
        static int Steps(Method method) =>
            Enumerable.Range(0, Seeds).Sum(seed => Evidence.Solve(Random(seed), method).Trace.Length);
        Assert.InRange(Steps(Method.Dinkelbach), Steps(Method.Normalized) + 1, Steps(Method.Bisection) - 1);
    }

    [Fact]
    public void MartosVisitsVerticesWhereCharnesCooperTakesOneStep()
    {
        Problem problem = RandomProblems.MinMax(3, 1, 40);
        Result martos = Evidence.Solve(problem, Method.Martos), once = Evidence.Solve(problem, Method.CharnesCooper);
        Assert.Single(once.Trace);
        Assert.True(martos.Trace.Length > Evidence.Solve(problem, Method.Dinkelbach).Trace.Length);
        Assert.Equal(once.Objective, martos.Objective, 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void TheParametricFunctionsKeepTheirOrder(int sense) => Fuzz.ForSeeds(Seeds, seed =>
    {
        Problem problem = Random(seed) with
        {
            Sense = sense > 0 ? Sense.Minimize : Sense.Maximize,
            Aggregate = sense > 0 ? Aggregate.Max : Aggregate.Min
        };
        (Result optimum, var functions) = (Exact(problem), new ParametricFunctions(problem));
        (double[] x, double[] y) = (new double[problem.Variables.Length], new double[problem.Ratios.Length]);
        foreach (double offset in (double[])[-0.1, 0.1])
        {
            double level = optimum.Objective + offset, p2 = functions.P2(level, x);
            Assert.Equal(-Math.Sign(offset), Math.Sign(p2));
            Assert.Equal(p2, functions.P1(level, x), 1e-10);
            Assert.Equal(p2, functions.D2(level, y), 1e-10);
            Assert.Equal(p2, functions.D1(level, y), 1e-10);
            Assert.True(sense * (functions.P1(level, [.. optimum.X]) - p2) >= -1e-10);
            Assert.True(sense * (functions.D1(level, [.. optimum.Dual!.Weights]) - p2) <= 1e-10);
        }
    });

    [Fact]
    public void Example8IsUnattainedByEveryMethod()
    {
        var model = new Model();
        ModelVariable x = model.AddVariable("x", lower: 1);
        Problem problem = model.ToProblem(Sense.Minimize, (x + 1) / x);
        Assert.All(Evidence.Methods.Select(method => Evidence.Solve(problem, method)), result =>
        {
            Assert.Equal(Status.Unattained, result.Status);
            Assert.InRange(result.Bound, 1 - 1e-9, 1);
            Assert.Equal([1], result.Ray);
        });
        var functions = new ParametricFunctions(problem);
        Assert.Equal((1, double.NegativeInfinity), (functions.P2(1), functions.P2(1.001)));
        Assert.Throws<ArgumentException>(() => new ParametricFunctions(model.ToProblem(Sense.Minimize, x / (x - 2))));
    }

    private static Problem Random(int seed) => RandomProblems.MinMax(seed, 3 + seed % 30, 2 + seed % 7);

    private static Result Exact(Problem problem) => new Solver().Solve(problem, new() { Gap = 1e-11 }, CancellationToken.None);
}

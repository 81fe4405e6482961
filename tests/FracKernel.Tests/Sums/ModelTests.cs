namespace FracKernel.Tests.Sums;

public class ModelTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void BudgetIsSharedWhereTheMarginalGainsAreEqual()
    {
        var model = new Model("budget");
        var (x, y) = (model.AddVariable("x", 0, 8), model.AddVariable("y", lower: 0));
        model.Add(x + 2 * y <= 9);
        Result result = model.Maximize(6 * x / (x + 3) + 4 * y / (y + 2), cancellationToken: Token);

        // 18 / (x + 3)^2 = 4 / (y + 2)^2 on the budget line.
        double expected = 16 / (2 + 3 / Math.Sqrt(2)) - 2;
        Assert.Equal(("budget", Status.Optimal), (result.Name, result.Status));
        Assert.Equal(expected, y.ValueIn(result), 1e-9);
        Assert.Equal(9, (x + 2 * y).ValueIn(result), 1e-12);
    }

    [Fact]
    public void EveryOperatorMeansWhatItSays()
    {
        var model = new Model();
        var (x, y) = (model.AddVariable("x"), model.AddVariable("y"));
        model.Add((x - 1).EqualTo(y / 2));
        model.Add((y + 1).Between(5, 7));
        model.Add(4 >= y);
        Ratio r = (1 - x) / (y * 2);
        RatioSum sum = RatioSum.Of([(-3 * r).Abs(), -(r * 2).Square(), 6 / x]) / 2 - r + x - 7;

        // At x = 3 and y = 4, r is -1/4.
        Result result = model.Minimize(2 * sum, cancellationToken: Token);
        Assert.Equal([3, 4], result.X);
        Assert.Equal(2 * ((0.75 - 0.25 + 2) / 2 + 0.25 + 3 - 7), result.Objective);
    }

    [Fact]
    public void SecondCallToABusySolverIsRefused()
    {
        var (model, solver) = (new Model(), new Solver());
        ModelVariable x = model.AddVariable("x", 0, 8);
        Problem problem = model.ToProblem(Sense.Minimize, x + 9 / (x + 1));
        Exception? refusal = null;
        var intruder = new Listener(() => refusal = Record.Exception(() => solver.Solve(problem, cancellationToken: Token)));
        Assert.Equal(5, solver.Solve(problem, new() { Progress = intruder }, Token).Objective, 1e-5);
        Assert.IsType<InvalidOperationException>(refusal);
        Assert.Equal(5, solver.Solve(problem, cancellationToken: Token).Objective, 1e-5);
    }

    [Fact]
    public void MistakesAreRefused()
    {
        var (model, other) = (new Model(), new Model());
        var (x, stranger) = (model.AddVariable("x"), other.AddVariable("x"));
        Assert.Throws<ArgumentException>(() => x + stranger);
        Assert.Throws<ArgumentException>(() => model.Add(stranger <= 1));
        Assert.Throws<ArgumentException>(() => model.ToProblem(Sense.Minimize, 1 / stranger));
        Assert.Throws<ArgumentException>(() => stranger.ValueIn(model.Minimize(x * x, cancellationToken: Token)));
        Assert.Throws<ArgumentException>(() => stranger.Sqrt().ValueIn(model.Maximize(-x * x, cancellationToken: Token)));
        Assert.Throws<NotSupportedException>(() => (1 / x).Square().Square());
        Assert.Equal(Status.Invalid, model.Minimize(RatioSum.Zero, cancellationToken: Token).Status);
        Assert.Equal(
            "ratios[0].numerator: NaN is not a finite number", model.Minimize(double.NaN * x, cancellationToken: Token).Message);
    }

    private sealed class Listener(Action heard) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => heard();
    }
}

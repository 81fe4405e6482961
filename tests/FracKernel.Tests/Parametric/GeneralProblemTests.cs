namespace FracKernel.Tests.Parametric;

/// <summary>The generic loop, with a caller's subproblem and with the two that ship.</summary>
public class GeneralProblemTests
{
    private static readonly SolverOptions Traced = new() { Trace = true };

    [Fact]
    public void ThePrimalLoopTakesACallersSubproblem()
    {
        // (x^2 + 2) / x is least at the root of 2.
        var problem = new Subproblem(level => level / 2 is var x ? new(x, (x * x + 2) / x, x * x + 2 - level * x, -x) : default);
        ParametricResult<double> result = Dinkelbach.Primal(problem, 10, 10.2, Traced, CancellationToken.None);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(Math.Sqrt(8), result.Bound, result.Objective + 1e-15);
        Assert.Equal(Math.Sqrt(2), result.Solution, 1e-6);
        Assert.Equal(result.Trace.Select(step => step.Level).OrderDescending(), result.Trace.Select(step => step.Level));
        Assert.Equal(Status.Limit, Dinkelbach.Primal(problem, 10, 10.2, new() { NodeLimit = 2 }, CancellationToken.None).Status);
        Assert.Equal(Status.Invalid, Dinkelbach.Primal(problem, 0, double.NaN, null, CancellationToken.None).Status);
    }

    [Fact]
    public void TheDualLoopTakesACallersSubproblem()
    {
        // y / (y^2 + 4) is greatest at 2.
        var problem = new Subproblem(level => 0.5 / level is var y ? new(y, y / (y * y + 4), y - level * (y * y + 4)) : default);
        ParametricResult<double> result = Dinkelbach.Dual(problem, 1, 0.2, Traced, CancellationToken.None);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(0.25, result.Objective - 1e-15, result.Bound);
        Assert.Equal(2, result.Solution, 1e-5);
        Assert.Equal(result.Trace.Select(step => step.Level).Order(), result.Trace.Select(step => step.Level));
    }

    [Fact]
    public void TheLeastCycleMatchesEnumeration() => Fuzz.ForSeeds(Fuzz.Count, seed =>
    {
        var random = new Random(seed);
        double unit = Math.Pow(10, seed % 4 * 5 - 10);
        Arc[] arcs = [.. Enumerable.Range(0, seed % 16)
            .Select(_ => new Arc(random.Next(6), random.Next(6), unit * random.Next(-9, 20), random.Next(8)))];
        IEnumerable<Arc[]> Cycles(Arc[] path) => path[^1].To == path[0].From
            ? [path]
            : arcs.Where(arc =>
                arc.From == path[^1].To && path.All(used => used.From != arc.From)).SelectMany(arc => Cycles([.. path, arc]));
        static double RatioOf(Arc[] cycle) => cycle.Sum(arc => arc.Cost) / cycle.Sum(arc => arc.Time);
        double[] ratios = [.. arcs.SelectMany(arc => Cycles([arc])).Select(RatioOf)];

        var result = RatioCycle.Minimize(arcs, null, CancellationToken.None);
        Arc[] found = [.. result.Solution.Select(k => arcs[k])];
        Assert.Equal(found.Select(arc => arc.To), found.Skip(1).Concat(found.Take(1)).Select(arc => arc.From));
        Assert.Equal(ratios is [] ? Status.Infeasible : ratios.All(double.IsFinite) ? Status.Optimal : Status.DenominatorVanishes,
            result.Status);
        if (result.Status != Status.Optimal)
            return;
        Assert.Equal(ratios.Min(), RatioOf(found), 1e-12 * unit);
        Assert.InRange(ratios.Min() - result.Bound, 0, 2e-5 * (arcs.Any(arc => arc.Cost != 0) ? unit : 1));
    });

    [Fact]
    public void ABadArcIsNamed() =>
        Assert.StartsWith(
            "arcs[1]", RatioCycle.Minimize([new(0, 1, 1, 1), new(1, 0, 1, -1)], null, CancellationToken.None).Message);

    [Theory]
    [InlineData(1, 1, 0.0209696)]
    [InlineData(2, 2, 8.68999e-5)]
    public void ExchangeFindsTheBestRationalApproximationOfExp(int degree, int denominatorDegree, double error)
    {
        double[] Powers(double y, int from, int to, double factor) =>
            [.. Enumerable.Range(from, to - from + 1).Select(k => factor * Math.Pow(y, k))];
        var problem = new SemiInfiniteProblem
        {
            Variables = [
                .. Enumerable.Range(0, degree + 1).Select(k => new Variable($"p{k}")),
                .. Enumerable.Range(1, denominatorDegree).Select(k => new Variable($"q{k}", -0.6 / k / k, 0.6 / k / k))],
            From = -1,
            To = 1,
            TermAt = y => new Term(
                new LinearForm(
                    (double[])[.. Powers(y, 0, degree, 1), .. Powers(y, 1, denominatorDegree, -Math.Exp(y))], -Math.Exp(y)),
                new LinearForm((double[])[.. new double[degree + 1], .. Powers(y, 1, denominatorDegree, 1)], 1), 1,
                Transform.Abs),
        };
        var result = problem.Minimize(null, CancellationToken.None);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(error, result.Bound * (1 - 1e-5), result.Objective * (1 + 1e-5));

        // By Chebyshev's theorem, the best error touches its maximum with alternating signs, once more than there are unknowns.
        double[] errors = [.. Enumerable.Range(0, 20001).Select(k => problem.TermAt(k / 1e4 - 1))
            .Select(term => term.Numerator.At([.. result.Solution]) / term.Denominator.At([.. result.Solution]))];
        int[] signs = [.. errors.Where(value => Math.Abs(value) > 0.98 * result.Objective).Select(value => Math.Sign(value))];
        Assert.Equal(problem.Variables.Length, signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second));
        Assert.Equal(result.Objective, errors.Max(Math.Abs), 1e-9);
    }

    [Fact]
    public void ExchangeReportsWhatIsWrong()
    {
        var problem = new SemiInfiniteProblem
        {
            Variables = [new("x", 0, 2)],
            From = 0,
            To = 1,
            TermAt = y => new Term(new LinearForm(default, 1), new LinearForm(new[] { -y }, 1)),
        };
        Assert.Equal(Status.DenominatorVanishes, problem.Minimize(null, CancellationToken.None).Status);
        Assert.Equal(
            Status.Infeasible, (problem with { Variables = [new("x", 1, 0)] }).Minimize(null, CancellationToken.None).Status);
        Assert.Equal(Status.Invalid, (problem with { To = -1 }).Minimize(null, CancellationToken.None).Status);
    }

    private sealed class Subproblem(Func<double, ParametricStep<double>> solve) : IParametricProblem<double>
    {
        public ParametricStep<double> Solve(double level) => solve(level);
    }
}

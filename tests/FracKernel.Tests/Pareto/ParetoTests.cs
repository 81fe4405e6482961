using FracKernel.Tests.Outer;
using FracKernel.Tests.Parametric;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Pareto;

/// <summary>Fronts and tests of efficiency, against formulas and against the whole-number points of small regions.</summary>
public class ParetoTests
{
    // Maximise x and 1 / x on [1, 10]: every point is efficient, and a weighted sum finds only the two ends.
    private static readonly Problem Hyperbola = new()
    {
        Sense = Sense.Maximize,
        Variables = [new("x", 1, 10)],
        Ratios = [new(OuterSums.Form(1, 0), OuterSums.Form(0, 1)), new(OuterSums.Form(0, 1), OuterSums.Form(1, 0))],
    };

    [Fact]
    public void AFrontThatIsNotConvexIsFollowedAllAlong()
    {
        ParetoFront front = Front(Hyperbola, new() { Accuracy = 0.02 });
        Assert.Equal((Status.Optimal, 10.0, 1.0), (front.Status, front.Points[0].X[0], front.Points[^1].X[0]));
        Assert.InRange(front.Accuracy, 0, 0.02);
        foreach ((ParetoPoint one, ParetoPoint next) in front.Points.Zip(front.Points.Skip(1)))
        {
            Assert.InRange(one.Objectives[0] - next.Objectives[0], 1e-9, 0.02 * 9 + 1e-6);
            Assert.InRange(next.Objectives[1] - one.Objectives[1], 1e-9, 0.02 * 0.9 + 1e-6);
        }
    }

    [Fact]
    public void FrontsCoverEveryLatticePointAndNoneDominatesThem() => Fuzz.ForSeeds(Fuzz.Count / 3, seed =>
    {
        (Problem problem, double[][] lattice) = Draw(seed, objectives: 2);
        ParetoFront front = Front(problem, new() { Accuracy = 0.05 });
        Assert.True(front.Status == Status.Optimal && front.Accuracy <= 0.05, $"{front.Status} {front.Accuracy} {front.Message}");
        double[][] found = [.. front.Points.Select(point => Costs(problem, [.. point.X]))];
        double[] ranges = [.. Enumerable.Range(0, 2).Select(k => found.Max(costs => costs[k]) - found.Min(costs => costs[k]))];
        foreach (double[] costs in lattice.Select(x => Costs(problem, x)))
        {
            Assert.Contains(found,
                point => Enumerable.Range(0, 2).All(k => point[k] <= costs[k] + front.Accuracy * ranges[k] + 1e-6));
            Assert.DoesNotContain(found, point => Dominates(costs, point));
        }
    });

    [Fact]
    public void TheTestAgreesWithTheLatticeAndItsAnswerIsEfficient() => Fuzz.ForSeeds(Fuzz.Count / 2, seed =>
    {
        (Problem problem, double[][] lattice) = Draw(seed, objectives: 2 + seed % 3);
        double[] x = lattice[seed % lattice.Length];
        Efficiency test = Test(problem, x);
        Assert.True(test.Status == Status.Optimal, test.Message);
        bool isBeaten = lattice.Any(other => Dominates(Costs(problem, other), Costs(problem, x)));
        if (isBeaten || problem.Variables[0].IsInteger)
            Assert.Equal(!isBeaten, test.IsEfficient);
        if (test.Dominating is not { } better)
            return;
        Assert.True(Dominates(Costs(problem, [.. better.X]), Costs(problem, x)));
        Assert.True(Test(problem, better.X.AsSpan()).IsEfficient);
    });

    [Fact]
    public void SmallObjectivesFarFromTheOriginAreStillCompared()
    {
        // Both are least at the left end, so the right one is dominated.
        Problem problem = Hyperbola with
        {
            Sense = Sense.Minimize,
            Variables = [new("x", 4e6, 4e6 + 1)],
            Ratios = [.. Enumerable.Range(1, 2).Select(k => new Term(OuterSums.Form(1, -4e6), OuterSums.Form(0, k), 1e-7))],
        };
        Assert.Equal(4e6, Test(problem, [4e6 + 1]).Dominating?.X[0]);
    }

    [Fact]
    public void UnitsAndOriginsDoNotChangeAFront() => Fuzz.ForSeeds(Fuzz.Count / 3, seed =>
    {
        (Problem problem, double[][] lattice) = Draw(seed, objectives: 2);
        double worth = Math.ScaleB(1, -(seed % 30)), sense = problem.Sense == Sense.Minimize ? 1 : -1;
        ParetoFront front = Front(RandomProblems.InOtherUnits(problem, seed, worth), new() { Accuracy = 0.05 });
        Assert.True(front.Status == Status.Optimal, $"{front.Status} {front.Accuracy} {front.Message}");
        double[][] found = [.. front.Points.Select(point => point.Objectives.Select(value => sense * value / worth).ToArray())];
        double[] ranges = [.. Enumerable.Range(0, 2).Select(k => found.Max(costs => costs[k]) - found.Min(costs => costs[k]))];
        Assert.All(lattice.Select(x => Costs(problem, x)), costs => Assert.Contains(found,
            point => Enumerable.Range(0, 2).All(k => point[k] <= costs[k] + front.Accuracy * ranges[k] + 1e-6)));
    });

    [Fact]
    public void ThreeObjectivesAreSpreadOverTheirFront()
    {
        // Each share of a whole is to be large: the front is the triangle where they sum to 1.
        var problem = new Problem
        {
            Sense = Sense.Maximize,
            Variables = [new("a", 0, 1), new("b", 0, 1), new("c", 0, 1), new("waste", 0, 1)],
            Ratios = [.. Enumerable.Range(0, 3)
                .Select(j => new Term(new LinearForm([j], (double[])[1], 0), OuterSums.Form(1, 1, 1, 1, 0)))],
            Constraints = [new(OuterSums.Form(1, 1, 1, 1, 0), Lower: 0.5)],
        };
        ParetoFront front = Front(problem, new() { Points = 30 });
        static double Distance(IEnumerable<double> one, IEnumerable<double> other) =>
            Math.Sqrt(one.Zip(other, (a, b) => (a - b) * (a - b)).Sum());
        Assert.Equal((Status.Optimal, 30), (front.Status, front.Points.Length));
        Assert.All(front.Points, point => Assert.Equal(1, point.Objectives.Sum(), 1e-6));
        Assert.All(front.Points, point =>
            Assert.InRange(front.Points.Remove(point).Min(other => Distance(point.Objectives, other.Objectives)), 0.1, 0.35));
        for (int k = 0; k < 121; k++)
        {
            double[] shares = [k % 11 / 10.0, k / 11 / 10.0, 1 - k % 11 / 10.0 - k / 11 / 10.0];
            Assert.True(shares[2] < 0 || front.Points.Any(point => Distance(shares, point.Objectives) < 0.22));
        }
    }

    [Fact]
    public void WhatHasNoFrontSaysWhy()
    {
        static Status Of(Variable x) => Front(Hyperbola with { Variables = [x] }).Status;
        Assert.Equal(
            (Status.Infeasible, Status.DenominatorVanishes, Status.Unbounded),
            (Of(new("x", 2, 1)), Of(new("x", 0, 1)), Of(new("x", 1))));
        Assert.Contains(
            "at least two", Front(Hyperbola with { Ratios = [Hyperbola.Ratios[0]] }).Message, StringComparison.Ordinal);
        Assert.Contains("accuracy", Front(Hyperbola, new() { Accuracy = double.NaN }).Message, StringComparison.Ordinal);
        Assert.Contains("variables[0]", Test(Hyperbola, [11]).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void APointIsDominatedEvenIfNoPointIsEfficient()
    {
        (Term rising, Term falling) = (Hyperbola.Ratios[0], Hyperbola.Ratios[1]);
        Efficiency test = Test(
            Hyperbola with { Variables = [new("x", 1)], Ratios = [rising, falling with { Weight = -1 }] },
            [2]);
        Assert.Equal((Status.Optimal, false), (test.Status, test.IsEfficient));
        Assert.True(test.Dominating!.X[0] > 2.5);
    }

    [Fact]
    public void ALimitKeepsThePointsAndTellsTheirAccuracy()
    {
        ParetoFront front = Front(Hyperbola, new() { Accuracy = 1e-4, Solver = new() { NodeLimit = 80 } });
        Assert.Equal((Status.Limit, "the node limit was reached"), (front.Status, front.Message));
        Assert.InRange(front.Points.Length, 3, 80);
        Assert.InRange(front.Accuracy, 1e-3, 1);
    }

    private static ParetoFront Front(Problem problem, ParetoOptions? options = null) => ParetoSolver.Front(problem, options);

    private static Efficiency Test(Problem problem, ReadOnlySpan<double> x) => ParetoSolver.Test(problem, x);

    private static (Problem Problem, double[][] Lattice) Draw(int seed, int objectives)
    {
        var random = new Random(seed);
        SumCase sum;
        do
            sum = RandomSums.Bounded(random).Problem;
        while (sum.Terms.Count < objectives || sum.Variables > 4);
        IEnumerable<double[]> lattice = [[]];
        foreach ((double lower, double upper) in sum.Lower.Zip(sum.Upper))
        {
            IEnumerable<int> range = Enumerable.Range((int)lower, (int)(upper - lower) + 1);
            lattice = lattice.SelectMany(head => range.Select(at => (double[])[.. head, at]));
        }

        Problem problem = sum.ToProblem();
        problem = problem with
        {
            Variables = [.. problem.Variables.Select(variable => variable with { IsInteger = seed % 2 == 0 })],
            Ratios = [.. problem.Ratios.Take(objectives).Select(term => term with { Transform = Transform.Identity })],
        };
        return (problem, [.. lattice.Where(x => sum.Contains(x))]);
    }

    private static double[] Costs(Problem problem, double[] x) => [.. problem.Ratios.Select(term =>
        (problem.Sense == Sense.Minimize ? 1 : -1) * term.Weight * term.Numerator.At(x) / term.Denominator.At(x))];

    private static bool Dominates(double[] costs, double[] others) =>
        costs.Zip(others).All(pair => pair.First <= pair.Second + 1e-9 * Math.Max(1, Math.Abs(pair.Second)))
        && costs.Zip(others).Any(pair => pair.First < pair.Second - 1e-5);
}

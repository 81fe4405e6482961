using FracKernel.Formats;
using FracKernel.Parametric;

namespace FracKernel.Tests.Parametric;

/// <summary>Problems too large for the exact oracle: the two solvers, the methods and enumeration check one another.</summary>
public class LargerFuzzTests
{
    private static readonly int Count = Math.Max(Fuzz.Count / 30, 1);

    [Fact]
    public void MethodsAndSolversAgreeOnMinMax() => Fuzz.ForSeeds(Count, seed =>
        CheckAgreement(RandomProblems.MinMax(seed, seed % 4 == 0 ? 1 : 5 + seed * 37 % 200, 2 + seed * 7 % 60)));

    [Fact]
    public void MethodsAndSolversAgreeOnDegenerateSparseProblems() =>
        Fuzz.ForSeeds(Count, seed => CheckAgreement(Transport(seed)));

    [Fact]
    public void MethodsAndSolversAgreeOnFitsWithFreeCoefficients() =>
        Fuzz.ForSeeds(Count, seed => CheckAgreement(RationalFit(seed)));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void KnapsacksMatchEnumeration(bool alwaysHighs) => Fuzz.ForSeeds(Count, seed =>
    {
        var random = new Random(seed);
        int n = 6 + seed % 7;
        LinearForm Form(double constant) =>
            new(Enumerable.Range(0, n).Select(_ => Math.Round(100 * random.NextDouble(), 2)).ToArray(), constant);
        var problem = new Problem
        {
            Sense = Sense.Maximize,
            Aggregate = Aggregate.Min,
            Variables = [.. Enumerable.Range(0, n).Select(j => new Variable($"x{j}", 0, 1, IsInteger: true))],
            Ratios = [.. Enumerable.Range(0, 1 + seed % 3).Select(_ => new Term(Form(0), Form(50)))],
            Constraints = [new(Form(0), 10 * n + 0.005, 30 * n + 0.005)],
        };
        double best = Enumerable.Range(0, 1 << n)
            .Select(bits => Enumerable.Range(0, n).Select(j => (double)(bits >> j & 1)).ToArray())
            .Where(x => problem.Constraints[0] is var row && row.Form.At(x) >= row.Lower && row.Form.At(x) <= row.Upper)
            .Max(x => Evidence.ObjectiveAt(problem, x));
        Result result = Evidence.Solve(problem, Method.Auto, alwaysHighs);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(best, result.Objective - 1e-12, result.Bound + 1e-12);
        Evidence.Check(problem, result);
    });

    [Fact]
    public void AKnapsackThatHighsMustSearchMatchesDynamicProgramming() => Fuzz.ForSeeds(3, seed =>
    {
        // The denominator is the weight, so the best ratio follows from the best profit at each weight.
        var random = new Random(seed);
        double[] weights = [.. Enumerable.Range(0, 150).Select(_ => random.Next(200, 999))];
        double[] profits = Array.ConvertAll(weights, weight => weight + random.Next(50));
        double[] best = [0, .. Enumerable.Repeat(double.NegativeInfinity, 20_000)];
        foreach ((double weight, double profit) in weights.Zip(profits))
        {
            for (int total = best.Length - 1; total >= weight; total--)
                best[total] = Math.Max(best[total], best[total - (int)weight] + profit);
        }

        Result result = Evidence.Solve(new Problem
        {
            Sense = Sense.Maximize,
            Variables = [.. weights.Select(_ => new Variable("x", 0, 1, IsInteger: true))],
            Ratios = [new(new LinearForm(profits, -9000), new LinearForm(weights, 9000))],
            Constraints = [new(new LinearForm(weights, 0), Upper: 20_000)],
        });
        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(
            best.Select((profit, weight) => (profit - 9000) / (weight + 9000)).Max(), result.Objective - 1e-12, result.Bound);
    });

    private static void CheckAgreement(Problem problem)
    {
        Result first = Evidence.Solve(problem, Method.Auto, alwaysHighs: true);
        foreach (Method method in Evidence.Methods.Where(method => Scope.Refusal(problem, method) is null))
        {
            Result result = Evidence.Solve(problem, method);
            string both = string.Join(
                " and ", new[] { first, result }.Select(r => ResultJson.Format(r with { X = [], Trace = [], Dual = null })));
            Assert.True(first.Status == Status.Optimal && result.Status == Status.Optimal, $"{method}: {both}");
            Assert.True(result.Bound <= first.Objective + 1e-11 && first.Bound <= result.Objective + 1e-11, $"{method}: {both}");
            Evidence.Check(problem, result);
            Evidence.CheckDual(problem, result);
        }
    }

    // Whole supplies and demands make the vertices degenerate, and one of the equations is dependent.
    private static Problem Transport(int seed)
    {
        var random = new Random(seed);
        int size = 2 + seed % 9;
        var model = new Model();
        ModelVariable[] flows = [.. Enumerable.Range(0, size * size).Select(j => model.AddVariable($"x{j}", 0))];
        LinearExpression Sum(IEnumerable<LinearExpression> parts) => parts.Aggregate((left, right) => left + right);
        LinearExpression Sparse() =>
            Sum(Enumerable.Range(0, size).Select(_ => random.Next(1, 4) * flows[random.Next(flows.Length)])) + 1;
        for (int k = 0; k < size; k++)
        {
            model.Add(Sum(flows.Where(flow => flow.Index / size == k)).EqualTo(0.3));
            model.Add(Sum(flows.Where(flow => flow.Index % size == k)).EqualTo(0.3));
        }

        return model.ToProblem(
            Sense.Minimize, Objective.Max(Enumerable.Range(0, 1 + seed % 4 * 20).Select(_ => Sparse() / Sparse())));
    }

    private static Problem RationalFit(int seed)
    {
        var model = new Model();
        ModelVariable[] p = [.. Enumerable.Range(0, 1 + seed % 5).Select(j => model.AddVariable($"p{j}"))];
        ModelVariable[] q = [.. Enumerable.Range(0, 1 + seed % 3).Select(j => model.AddVariable($"q{j}"))];
        static LinearExpression Polynomial(ModelVariable[] c, double t) =>
            c.Reverse().Aggregate((LinearExpression)0, (sum, next) => t * sum + next);
        List<Ratio> errors = [];
        for (int k = 0, points = 20 + seed * 13 % 60; k <= points; k++)
        {
            double t = 2.0 * k / points - 1;
            LinearExpression denominator = 1 + t * Polynomial(q, t);
            model.Add(denominator.Between(0.05, 50));
            errors.Add(((Polynomial(p, t) - Math.Exp(Math.Sin((1 + seed * 0.37 % 2) * t)) * denominator) / denominator).Abs());
        }

        return model.ToProblem(Sense.Minimize, Objective.Max(errors));
    }
}

using FracKernel.Tests.Support;

namespace FracKernel.Tests.Outer;

/// <summary>Problems for the outer-space method, and ways to solve them.</summary>
internal static class OuterSums
{
    public static Problem ToProblem(this SumCase sum) => new()
    {
        Sense = sum.Sense,
        Variables = [.. sum.Lower.Select((lower, j) => new Variable($"x{j}", lower, sum.Upper[j]))],
        Ratios = [.. sum.Terms.Select(term => new Term(Form(term.F), Form(term.G), term.Weight, term.Transform))],
        Constraints = [.. sum.Rows.Select(row => new Constraint(new LinearForm(row.A, 0), row.Lower, row.Upper))],
    };

    public static LinearForm Form(params double[] form) => new(form.AsMemory(..^1), form[^1]);

    /// <summary>Dense ratios on x &gt;= 0 under dense rows.</summary>
    public static Problem Dense(int ratios, int variables, int seed = 1, double least = 0)
    {
        var random = new Random(seed);
        LinearForm Draw(double low, double constant) =>
            new(Enumerable.Range(0, variables).Select(_ => double.Lerp(low, 1, random.NextDouble())).ToArray(), constant);
        return new Problem
        {
            Variables = [.. Enumerable.Range(0, variables).Select(j => new Variable($"x{j}", 0))],
            Ratios = [.. Enumerable.Range(0, ratios).Select(_ => new Term(Draw(least, 0.1), Draw(0, 0.1)))],
            Constraints = [.. Enumerable.Range(0, 2 + variables / 2).Select(_ => new Constraint(Draw(0, 0), Upper: 1))],
        };
    }

    public static Result Solve(Problem problem, Method method = Method.OuterSpace, long nodes = 3000) =>
        new Solver().Solve(problem, new SolverOptions { Method = method, NodeLimit = nodes });

    public static double ValueAt(Problem problem, ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (Term term in problem.Ratios)
        {
            double ratio = term.Numerator.At(x) / term.Denominator.At(x);
            sum += term.Weight * term.Transform switch
            {
                Transform.Abs => Math.Abs(ratio),
                Transform.Square => ratio * ratio,
                _ => ratio,
            };
        }

        return sum;
    }
}

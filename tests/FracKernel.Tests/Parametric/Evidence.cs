using FracKernel.Parametric;
using FracKernel.Simd;
using FracKernel.Tests.Properties;

namespace FracKernel.Tests.Parametric;

/// <summary>Checks what a result offers as evidence, against the problem as it was given.</summary>
internal static class Evidence
{
    public static readonly Method[] Methods =
        [.. Enum.GetValues<Method>().Where(method => method is not (Method.BranchAndBound or Method.OuterSpace))];

    public static Result Solve(Problem problem, Method method = Method.Auto, bool alwaysHighs = false)
    {
        var options = new SolverOptions { Method = method, Trace = true, TimeLimit = TimeSpan.FromSeconds(30) };
        return new Solver(Dispatch.WidestLanes, alwaysHighs).Solve(problem, options, TestContext.Current.CancellationToken);
    }

    public static double ObjectiveAt(Problem problem, double[] x)
    {
        IEnumerable<double> terms = problem.Ratios.Select(term =>
            term.Weight * (Numbers.Accurate(term.Numerator, x) / Numbers.Accurate(term.Denominator, x)) switch
            {
                var ratio when term.Transform == Transform.Identity => ratio,
                var ratio => term.Transform == Transform.Abs ? Math.Abs(ratio) : ratio * ratio,
            });
        return problem.Aggregate == Aggregate.Min ? terms.Min() : terms.Max();
    }

    /// <summary>The point is feasible and has the stated value, a ray stays in the region, and a zero is one.</summary>
    public static void Check(Problem problem, Result result) =>
        Assert.Null(new Judge(size: 1, Hazard.None)
            .FaultIn(new Attempt(new(problem), Method.Auto) { Result = result }, best: null));

    /// <summary>The inequality of <see cref="DualSolution"/> holds on the box.</summary>
    public static void CheckDual(Problem problem, Result result)
    {
        (DualSolution dual, int n) = (result.Dual!, problem.Variables.Length);
        (double[] sum, double[] size, double[] x) = (new double[n + 1], new double[n + 1], [.. result.X]);
        void Add(double factor, LinearForm form, double sign = 1)
        {
            for (int k = 0; k <= form.Coefficients.Length; k++)
            {
                (int j, double entry) = k < form.Coefficients.Length
                    ? (form.IndexOf(k), form.Coefficients[k])
                    : (n, form.Constant);
                (sum[j], size[j]) = (sum[j] + sign * factor * entry, size[j] + Math.Abs(factor * entry));
            }
        }

        Assert.Equal(1, dual.Weights.Sum(), 1e-12);
        Assert.All(dual.Weights, weight => Assert.True(weight >= 0));
        foreach ((int i, Term term) in problem.Ratios.Index())
        {
            double factor = NormalForm.SenseOf(problem) * dual.Weights[i] * Math.Sign(term.Denominator.At(x));
            Add(factor * term.Weight, term.Numerator, dual.Signs[i]);
            Add(-factor * result.Bound, term.Denominator);
        }

        foreach ((Constraint row, double z) in problem.Constraints.Zip(dual.Multipliers).Where(pair => pair.Second != 0))
        {
            double factor = z * Math.Sign(row.Denominator?.At(x) ?? 1);
            Add(factor, row.Form);
            Add(-factor * (z > 0 ? row.Upper : row.Lower), row.Denominator ?? new LinearForm(default, 1));
        }

        double largest = size[..n].Max();
        double least = sum[n] + problem.Variables.Select((variable, j) =>
            Math.Abs(sum[j]) <= 2e-9 * size[j] + 1e-12 * largest
                ? sum[j] * x[j]
                : sum[j] * (sum[j] > 0 ? variable.Lower : variable.Upper)).Sum();
        Assert.True(least >= -1e-8 * (size[n] + size.Zip(x, (a, b) => a * Math.Abs(b)).Sum()), $"the dual gives {least}");
    }
}

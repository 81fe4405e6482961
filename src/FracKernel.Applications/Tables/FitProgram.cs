namespace FracKernel.Applications.Tables;

/// <summary>
/// The approximation problem on some of the samples, for the solver. The unknowns are the coefficients of p, in units of the
/// largest value, and those of q after the first. That one is q's mean, so it is positive and can be fixed at 1.
/// </summary>
internal sealed class FitProgram(int numeratorDegree, int denominatorDegree, double unit, Effort effort)
{
    private const long MostSteps = 300;
    private readonly Solver solver = new();

    public HashSet<Sample> Samples { get; } = [];

    /// <summary>The places between the samples at which q is held up.</summary>
    public HashSet<Twofold> Props { get; } = [];

    /// <summary>
    /// The best quotient whose q is at least <paramref name="floor"/> at the samples and props, to a tolerance on its error.
    /// </summary>
    public (Quotient? Fit, Result Result) Minimize(double floor, double tolerance)
    {
        Result result = Solve(
            Samples.Select(sample => new Term(Residual(sample, 1, 0), Denominator(sample.Place), Transform: Transform.Abs)),
            floor,
            Math.Max(tolerance / unit, 1e-15),
            effort.Options.Method);
        return result is { Status: Status.Optimal or Status.Limit, X: { IsEmpty: false } x }
            ? (new([.. x[..(numeratorDegree + 1)].Select(value => value * unit)], [1, .. x[(numeratorDegree + 1)..]]), result)
            : (null, result);
    }

    /// <summary>Whether it is proved that |p - y q| &lt;= level q fails at some sample for every q without a zero.</summary>
    public bool RulesOut(double level)
    {
        LinearForm one = Combine(default, 0, 0).WithConstant(1);
        Result result = Solve(
            Samples.SelectMany(sample => (int[])[-1, 1], (sample, sign) => new Term(Residual(sample, sign, level / unit), one)),
            floor: 0,
            gap: 1e-15,
            Method.Auto);

        // Each coefficient of a row was rounded.
        return result.Bound > 1e-15 * (1 + result.X.Sum(Math.Abs));
    }

    private Result Solve(IEnumerable<Term> terms, double floor, double gap, Method method)
    {
        // No coefficient of a positive series is more than twice its mean.
        var problem = new Problem
        {
            Aggregate = Aggregate.Max,
            Variables =
            [
                .. Enumerable.Range(0, numeratorDegree + 1).Select(j => new Variable($"p{j}")),
                .. Enumerable.Range(1, denominatorDegree).Select(j => new Variable($"q{j}", -2, 2)),
            ],
            Ratios = [.. terms],
            Constraints = denominatorDegree == 0
                ? []
                : [.. Samples.Select(sample => sample.Place).Union(Props).Select(place => new Constraint(Denominator(place), floor))],
        };
        effort.Nodes++;
        return solver.Solve(problem, effort.ForPart(gap, MostSteps) with { Method = method }, effort.Cancellation);
    }

    private LinearForm Denominator(Twofold place) => Combine(place, 0, 1);

    /// <summary>sign (p - y q) - level q.</summary>
    private LinearForm Residual(Sample sample, int sign, double level) =>
        Combine(sample.Place, sign, -sign * sample.Value / unit - level);

    private LinearForm Combine(Twofold place, double ofNumerator, double ofDenominator)
    {
        double[] basis = Chebyshev.Basis(place, Math.Max(numeratorDegree, denominatorDegree));
        double[] slopes =
        [
            .. basis[..(numeratorDegree + 1)].Select(value => ofNumerator * value),
            .. basis[1..(denominatorDegree + 1)].Select(value => ofDenominator * value),
        ];
        return new LinearForm(slopes, ofDenominator);
    }
}

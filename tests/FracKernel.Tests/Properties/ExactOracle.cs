using System.Numerics;

namespace FracKernel.Tests.Properties;

/// <summary>
/// Decides questions about a small problem with whole coefficients in exact arithmetic: integer variables are enumerated, and
/// the others removed by Fourier-Motzkin elimination. It shares nothing with the solver.
/// </summary>
internal sealed class ExactOracle(Problem problem)
{
    private const long Resolution = 1L << 40;
    private readonly int n = problem.Variables.Length;

    public bool IsFeasible => Satisfiable([]);

    public bool DenominatorVanishes => problem.Ratios.Any(term =>
        Satisfiable([new(Whole(term.Denominator), false), new(Times(-1, Whole(term.Denominator)), false)]));

    /// <summary>
    /// What is wrong with a result, or null. Of a sum, or with squares, only the region and the denominators are judged.
    /// </summary>
    public string? FaultIn(Result result)
    {
        if (result.Status == Status.Limit || n > 3 || !problem.IsLinear() || problem.Ratios.Length > 6)
            return null;
        bool isDecided = (problem.Aggregate != Aggregate.Sum || problem.Ratios.Length == 1)
            && problem.Ratios.All(term => term.Transform != Transform.Square);
        Status[] allowed = !IsFeasible ? [Status.Infeasible]
            : DenominatorVanishes ? [Status.DenominatorVanishes]
            : !isDecided ? [Status.Optimal, Status.Unattained, Status.Unbounded]
            : CanBeat(-problem.Sign() * 1e6) ? [Status.Unbounded]
            : [Status.Optimal, Status.Unattained];
        if (!allowed.Contains(result.Status))
            return $"the status is not {string.Join(" or ", allowed)}";

        // With such small numbers an optimum lies near the origin, and an infimum is still well away there.
        double worse = problem.Sign() * Math.Max(1, Math.Abs(result.Bound));
        return allowed.Length != 2 ? null
            : CanBeat(result.Bound - 1e-11 * worse) ? "the bound is false"
            : !CanBeat(result.Bound + 1.1e-6 * worse) ? "the bound is loose"
            : result.Status == Status.Optimal && !CanBeat(result.Objective + 1e-10 * worse, 3000) ? "the value is not attained"
            : result.Status == Status.Unattained && CanBeat(result.Bound + 1e-7 * worse, 300) ? "the value is attained"
            : null;
    }

    /// <summary>Whether a feasible point, with no coordinate beyond <paramref name="radius"/>, is better than a value.</summary>
    public bool CanBeat(double value, long? radius = null)
    {
        int sense = problem.Sense == Sense.Minimize ? 1 : -1;
        var level = new BigInteger(Math.Floor(sense * value * Resolution));
        Inequality[] box = radius is { } r ? [.. Enumerable.Range(0, n).SelectMany(j => Within(Unit(j), -r, r))] : [];
        IEnumerable<Inequality[][]> terms = problem.Ratios.Select(term => WaysBelow(term, sense, level).ToArray());
        return problem.Aggregate == Aggregate.Max == (sense == 1)
            ? SatisfiableWithOneOfEach(box, [.. terms])
            : terms.Any(ways => SatisfiableWithOneOfEach(box, [ways]));
    }

    private static BigInteger[] Times(BigInteger factor, BigInteger[] form) => Array.ConvertAll(form, entry => factor * entry);

    private static BigInteger[] Plus(BigInteger[] left, BigInteger[] right) => [.. left.Zip(right, BigInteger.Add)];

    private static IEnumerable<Inequality[]> WaysBelow(Term term, int sense, BigInteger level)
    {
        foreach (int sign in (int[])[1, -1])
        {
            BigInteger[] f = Times(sign * sense * (long)term.Weight * Resolution, Whole(term.Numerator));
            BigInteger[] g = Times(sign, Whole(term.Denominator));
            Inequality positive = new(Times(-1, g), true);
            Inequality plus = new(Plus(f, Times(-level, g)), true), minus = new(Plus(Times(-1, f), Times(-level, g)), true);
            bool isAbs = term.Transform == Transform.Abs;
            yield return isAbs && sense * term.Weight > 0 ? [positive, plus, minus] : [positive, plus];
            if (isAbs && sense * term.Weight < 0)
                yield return [positive, minus];
        }
    }

    private bool SatisfiableWithOneOfEach(Inequality[] given, Inequality[][][] choices) =>
        Satisfiable(given)
            && (choices is [] || choices[0].Any(way => SatisfiableWithOneOfEach([.. given, .. way], choices[1..])));

    private bool Satisfiable(Inequality[] extra) => Eliminate(0, [
        .. extra,
        .. problem.Variables.SelectMany((variable, j) => Within(Unit(j), variable.Lower, variable.Upper)),
        .. problem.Constraints.SelectMany(row => Within(Whole(row.Form), row.Lower, row.Upper))]);

    // Integer variables must come first, and be bounded.
    private bool Eliminate(int j, Inequality[] system)
    {
        if (system.Any(row => row.Form[..n].All(entry => entry.IsZero) && row.Form[n].Sign >= (row.IsStrict ? 0 : 1)))
            return false;
        if (j == n)
            return true;
        if (problem.Variables[j] is { IsInteger: true, Lower: var lower, Upper: var upper })
        {
            return Enumerable.Range((int)lower, (int)(upper - lower) + 1).Any(value => Eliminate(j + 1, Array.ConvertAll(
                system, row =>
                    row with { Form = Plus(row.Form, Times(row.Form[j], Plus(Times(value, Unit(n)), Times(-1, Unit(j))))) })));
        }

        Inequality[] ups = Array.FindAll(system, row => row.Form[j] > 0), downs = Array.FindAll(system, row => row.Form[j] < 0);
        if (j == n - 1)
            (ups, downs) = (Tightest(ups, j), Tightest(downs, j));
        return Eliminate(j + 1, [
            .. system.Where(row => row.Form[j].IsZero),
            .. ups.SelectMany(_ => downs, (up, down) =>
                new Inequality(
                    Plus(Times(-down.Form[j], up.Form), Times(up.Form[j], down.Form)), up.IsStrict || down.IsStrict))]);
    }

    private Inequality[] Tightest(Inequality[] bounds, int j) => bounds is [] ? [] : [bounds.Aggregate((best, next) =>
        (next.Form[n] * BigInteger.Abs(best.Form[j]) - best.Form[n] * BigInteger.Abs(next.Form[j])).Sign is var order
        && (order > 0 || (order == 0 && next.IsStrict)) ? next : best)];

    private IEnumerable<Inequality> Within(BigInteger[] form, double lower, double upper)
    {
        if (double.IsFinite(upper))
            yield return new(Plus(form, Times(-(long)upper, Unit(n))), false);
        if (double.IsFinite(lower))
            yield return new(Plus(Times(-1, form), Times((long)lower, Unit(n))), false);
    }

    private BigInteger[] Unit(int j) => [.. Enumerable.Range(0, n + 1).Select(k => new BigInteger(k == j ? 1 : 0))];

    private static BigInteger[] Whole(LinearForm form) =>
        [.. form.Coefficients.ToArray().Append(form.Constant).Select(entry => new BigInteger(entry))];

    /// <summary>form(x) &lt;= 0, or &lt; 0.</summary>
    private readonly record struct Inequality(BigInteger[] Form, bool IsStrict);
}

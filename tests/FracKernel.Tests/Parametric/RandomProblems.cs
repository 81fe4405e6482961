using System.Collections.Immutable;

namespace FracKernel.Tests.Parametric;

/// <summary>Random linear problems, each a function of its seed.</summary>
internal static class RandomProblems
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>Tiny and full of ties, with whole coefficients, so that every status and every degeneracy occurs.</summary>
    public static Problem Tiny(int seed, bool integers = false)
    {
        var random = new Random(seed);
        int n = random.Next(1, 4), integerCount = integers ? random.Next(1, n + 1) : 0;
        Variable[] variables =
            [.. Enumerable.Range(0, n).Select(j => (j < integerCount ? 0 : random.Next(8), random.Next(-3, 3)) switch
        {
            ( < 3, var lower) => new Variable($"x{j}", lower, lower + random.Next(6), j < integerCount),
            ( < 6, var lower) => new Variable($"x{j}", lower),
            (6, var upper) => new Variable($"x{j}", Upper: upper),
            _ => new Variable($"x{j}"),
        })];
        List<Constraint> rows = [];
        for (int k = random.Next(3); k > 0; k--)
        {
            (LinearForm form, int limit) = (Form(random, n, 0), random.Next(-3, 8));
            rows.Add(new Constraint(form, random.Next(5) switch { 0 => limit, 1 => limit - 6, _ => -Infinity }, limit));
            if (random.Next(8) == 0)
                rows.Add(rows[^1]);
        }

        LinearForm Denominator()
        {
            LinearForm any = Form(random, n, random.Next(-5, 6));
            int sign = random.Next(4) == 0 ? -1 : 1, kind = random.Next(integers ? 4 : 10);
            if (kind is 1 or 2)
            {
                rows.Add(new Constraint(any.WithConstant(0), sign > 0 ? 1 - any.Constant : -Infinity,
                    sign > 0 ? Infinity : -1 - any.Constant));
            }

            if (kind < 3)
                return kind == 0 && integers ? new LinearForm(Scaled(any, 2), 2 * any.Constant + 1) : any;
            double[] slopes =
                [.. variables.Select(v => sign * random.Next(3) * (v.Lower > -Infinity ? 1.0 : v.Upper < Infinity ? -1 : 0))];
            double atCorner =
                slopes.Zip(variables, (slope, v) => slope == 0 ? 0 : slope * (v.Lower > -Infinity ? v.Lower : v.Upper)).Sum();
            return new LinearForm(slopes, sign * random.Next(1, 5) - atCorner);
        }

        ImmutableArray<Term> terms = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => new Term(
            Form(random, n, random.Next(-5, 6)), Denominator(), random.Next(3) == 0 ? random.Next(-2, 4) : 1,
            random.Next(4) == 0 ? Transform.Abs : Transform.Identity))];
        Sense sense = random.Next(2) == 0 ? Sense.Minimize : Sense.Maximize;
        Aggregate aggregate = random.Next(5) > 0 == (sense == Sense.Minimize) ? Aggregate.Max : Aggregate.Min;
        return new Problem
        {
            Sense = sense,
            Aggregate = aggregate,
            Variables = [.. variables],
            Ratios = terms,
            Constraints = [.. rows]
        };
    }

    /// <summary>The largest of some ratios with real coefficients, over x &gt;= 0 under dense rows.</summary>
    public static Problem MinMax(int seed, int ratios, int n)
    {
        var random = new Random(seed);
        LinearForm Real(double low, double constant) =>
            new(Enumerable.Range(0, n).Select(_ => double.Lerp(low, 1, random.NextDouble())).ToArray(), constant);
        return new Problem
        {
            Aggregate = Aggregate.Max,
            Variables = [.. Enumerable.Range(0, n).Select(j => new Variable($"x{j}", 0))],
            Ratios = [.. Enumerable.Range(0, ratios)
                .Select(_ => new Term(Real(-1, random.NextDouble()), Real(0, 0.1 + random.NextDouble())))],
            Constraints = [.. Enumerable.Range(0, 2 + n / 2).Select(_ => new Constraint(Real(0, 0), Upper: 1))],
        };
    }

    /// <summary>
    /// The same problem in x = origin + unit * old, with every form in units of its own and the objective times
    /// <paramref name="worth"/>. Units are powers of two from 1e-9 to 1e9 and origins are whole, so nothing is rounded.
    /// </summary>
    public static Problem InOtherUnits(Problem problem, int seed, double worth)
    {
        var random = new Random(seed);
        double Unit() => Math.ScaleB(1, random.Next(-30, 31));
        double[] units = [.. problem.Variables.Select(variable => variable.IsInteger ? 1 : Unit())];
        double[] shifts = [.. units.Select(_ => random.Next(3) == 0 ? random.Next(-5_000_000, 5_000_000) : 0)];
        LinearForm Moved(LinearForm form, double factor) => new(
            form.Coefficients.ToArray().Select((slope, j) => factor * slope / units[j]).ToArray(),
            factor * (form.Constant - form.WithConstant(0).At(shifts)));
        Constraint MovedRow(Constraint row, double factor) => Moved(row.Form, factor) is var form
            ? new(form.WithConstant(0), factor * row.Lower - form.Constant, factor * row.Upper - form.Constant)
            : row;
        Term MovedTerm(Term term, double factor) =>
            term with { Numerator = Moved(term.Numerator, factor * worth), Denominator = Moved(term.Denominator, factor) };
        return problem with
        {
            Variables = [.. problem.Variables.Select((v, j) =>
                v with { Lower = units[j] * (v.Lower + shifts[j]), Upper = units[j] * (v.Upper + shifts[j]) })],
            Ratios = [.. problem.Ratios.Select(term => MovedTerm(term, Unit()))],
            Constraints = [.. problem.Constraints.Select(row => MovedRow(row, Unit()))],
        };
    }

    private static double[] Scaled(LinearForm form, double factor) =>
        Array.ConvertAll(form.Coefficients.ToArray(), slope => factor * slope);

    private static LinearForm Form(Random random, int n, double constant) =>
        new(Enumerable.Range(0, n).Select(_ => random.Next(4) == 0 ? 0.0 : random.Next(-3, 4)).ToArray(), constant);
}

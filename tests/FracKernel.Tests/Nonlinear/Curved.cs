using System.Collections.Immutable;

namespace FracKernel.Tests.Nonlinear;

/// <summary>Random problems with quadratic and root forms, and a plain evaluation that shares no code with the solver.</summary>
internal static class Curved
{
    public static double Between(this Random random, double low, double high) => low + (high - low) * random.NextDouble();

    public static double[] Vector(Random random, int count, double size = 2) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Between(-size, size))];

    /// <summary>sign |B (x, 1)|^2 + constant, for a random B of some rank.</summary>
    public static (LinearForm, Curvature?) Bowl(Random random, int n, int rank, int sign, double constant, bool isRoot)
    {
        double[][] b = [.. Enumerable.Range(0, rank).Select(_ => Vector(random, n + 1))];
        double Entry(int j, int k) => sign * b.Sum(row => row[j] * row[k]);
        return (new LinearForm(Enumerable.Range(0, n).Select(j => 2 * Entry(j, n)).ToArray(), Entry(n, n) + constant),
            new Curvature(Enumerable.Range(0, n * n).Select(place => Entry(place / n, place % n)).ToArray(), isRoot));
    }

    public static Term Ratio((LinearForm Linear, Curvature? Curvature) top, (LinearForm Linear, Curvature? Curvature) bottom) =>
        new(top.Linear, bottom.Linear) { NumeratorCurvature = top.Curvature, DenominatorCurvature = bottom.Curvature };

    /// <summary>Any kind of problem within [-2, 2]^n, on which every form is defined and the origin is feasible.</summary>
    public static Problem Any(Random random, int n, bool isInteger)
    {
        (LinearForm, Curvature?) Half(bool isDenominator) => random.Next(4) switch
        {
            0 => (new LinearForm(Vector(random, n), isDenominator ? -4.1 * n : 1), null),
            1 => (new LinearForm(Vector(random, n), isDenominator ? 4.1 * n * (1 + 2 * n) : 1), new(Vector(random, n * n))),
            2 => (new LinearForm(Vector(random, n), 4.1 * n), new(default, UnderRoot: true)),
            _ => Bowl(random, n, n + 1, 1, isDenominator ? 0.2 : 0, isRoot: random.Next(2) == 0),
        };
        Term Next() => Ratio(Half(false), Half(true)) with
        {
            Weight = random.Between(-1, 2),
            Transform = (Transform)Math.Max(0, random.Next(-1, 3)),
        };
        return new Problem
        {
            Sense = (Sense)random.Next(2),
            Aggregate = (Aggregate)Math.Max(0, random.Next(-1, 3)),
            Variables = Cube(n, _ => isInteger),
            Ratios = [Ratio(Bowl(random, n, n + 1, 1, 0, false), Half(true)),
                .. Enumerable.Range(0, random.Next(4)).Select(_ => Next())],
            Constraints = Rows(random, n),
        };
    }

    /// <summary>The worst of some convex functions over concave ones, or of concave ones over convex ones.</summary>
    public static Problem Convex(Random random, int n, int ratios, Func<int, bool> isInteger)
    {
        bool isMirror = random.Next(2) == 0;
        Term Next()
        {
            (LinearForm, Curvature?) convex = Bowl(random, n, n + 1, 1, 0.5, isRoot: random.Next(2) == 0);
            (LinearForm, Curvature?) concave = random.Next(3) == 0
                ? (new LinearForm(Vector(random, n), 4.1 * n), null)
                : Bowl(random, n, 2, -1, 9 * (2 * n + 1) * (2 * n + 1), isRoot: random.Next(2) == 0);
            return isMirror ? Ratio(concave, convex) : Ratio(convex, concave);
        }

        return new Problem
        {
            Sense = isMirror ? Sense.Maximize : Sense.Minimize,
            Aggregate = isMirror ? Aggregate.Min : Aggregate.Max,
            Variables = Cube(n, isInteger),
            Ratios = [.. Enumerable.Range(0, ratios).Select(_ => Next())],
            Constraints = Rows(random, n),
        };
    }

    public static double Half(LinearForm linear, Curvature? curvature, double[] x)
    {
        double value = linear.At(x);
        for (int place = 0; place < curvature?.Matrix.Length; place++)
            value += curvature.Matrix.Span[place] * x[place / x.Length] * x[place % x.Length];
        return curvature?.UnderRoot == true ? Math.Sqrt(Math.Max(0, value)) : value;
    }

    public static double Value(Term term, double[] x)
    {
        double ratio = Half(term.Numerator, term.NumeratorCurvature, x) / Half(term.Denominator, term.DenominatorCurvature, x);
        return term.Weight * term.Transform switch
        {
            Transform.Abs => Math.Abs(ratio),
            Transform.Square => ratio * ratio,
            _ => ratio,
        };
    }

    public static double Value(Problem problem, double[] x)
    {
        IEnumerable<double> terms = problem.Ratios.Select(term => Value(term, x));
        return problem.Aggregate == Aggregate.Sum ? terms.Sum() : problem.Aggregate == Aggregate.Max ? terms.Max() : terms.Min();
    }

    public static bool IsFeasible(Problem problem, double[] x, double slack = 0) =>
        problem.Variables.Zip(x).All(pair =>
            pair.Second >= pair.First.Lower && pair.Second <= pair.First.Upper
            && (!pair.First.IsInteger || double.IsInteger(pair.Second)))
        && problem.Constraints.All(row => row.Form.At(x) >= row.Lower - slack && row.Form.At(x) <= row.Upper + slack);

    /// <summary>The point is feasible and has the stated value, and none of some others beats the bound.</summary>
    public static void AssertTrue(Problem problem, Result result, IEnumerable<double[]> others)
    {
        double scale = Math.Max(1, Math.Abs(result.Objective)), sense = problem.Sense == Sense.Minimize ? 1 : -1;
        Assert.True(IsFeasible(problem, [.. result.X], slack: 1e-9));
        Assert.Equal(Value(problem, [.. result.X]), result.Objective, 1e-7 * scale);
        Assert.All(others, x => Assert.False(sense * (result.Bound - Value(problem, x)) > 1e-11 * scale));
    }

    private static ImmutableArray<Variable> Cube(int n, Func<int, bool> isInteger) =>
        [.. Enumerable.Range(0, n).Select(j => new Variable($"x{j}", -2, 2, isInteger(j)))];

    private static ImmutableArray<Constraint> Rows(Random random, int n) =>
        [.. Enumerable.Range(0, random.Next(3)).Select(_ =>
            new Constraint(new LinearForm(Vector(random, n), 0), Upper: random.NextDouble()))];
}

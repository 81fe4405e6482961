using FracKernel.Tests.Nonlinear;

namespace FracKernel.Tests.Properties;

/// <summary>Looks for good points in plain doubles. They are only candidates: the judge evaluates them exactly.</summary>
internal static class Witnesses
{
    private const int Steps = 60;

    /// <summary>The anchor, the best whole point near it, each solve's point, and where random descents from these end.</summary>
    public static List<double[]> Find(Draw draw, double[][] solved, Random random)
    {
        Problem problem = draw.Problem;
        double[] whole = Lattice(draw).MinBy(x => Cost(problem, x))!;
        double[][] inside = [.. solved.Select(x => Curved.IsFeasible(problem, x) ? x : Towards(whole, x, 1e-13))];
        double[] best = inside.Append(whole).MinBy(x => Cost(problem, x))!;
        return [draw.Anchor, whole, .. inside, Descend(problem, whole, random), Descend(problem, best, random)];
    }

    /// <summary>A generous guess at the sum of the terms' sizes at a central point: the largest of many points.</summary>
    public static double Size(Draw draw) => Lattice(draw)
        .SelectMany(x => new[] { x, Towards(draw.Anchor, x, 0.3) })
        .Select(x => draw.Problem.Ratios.Sum(term => Math.Abs(Curved.Value(term, x))))
        .Where(double.IsFinite)
        .DefaultIfEmpty()
        .Max();

    private static double Cost(Problem problem, double[] x) =>
        Curved.IsFeasible(problem, x) && problem.Sign() * Curved.Value(problem, x) is var cost && double.IsFinite(cost)
            ? cost
            : double.PositiveInfinity;

    /// <summary>Every whole point within the bounds; a variable with no bound is tried a few steps from the anchor.</summary>
    private static IEnumerable<double[]> Lattice(Draw draw) => draw.Problem.Variables.Zip(draw.Anchor).Aggregate(
        (IEnumerable<double[]>)[[]], (points, pair) => points.SelectMany(point => Enumerable.Range((int)pair.Second - 2, 6)
            .Where(value => pair.First.Lower <= value && value <= pair.First.Upper)
            .Select(value => (double[])[.. point, value])));

    private static double[] Towards(double[] inner, double[] x, double share) => [.. x.Zip(inner, (a, b) => a + share * (b - a))];

    private static double[] Descend(Problem problem, double[] x, Random random)
    {
        double cost = Cost(problem, x);
        for (int step = 0; step < Steps; step++)
        {
            double stride = Math.ScaleB(1, random.Next(-20, 12));
            double[] next = [.. x.Zip(problem.Variables, (value, variable) => Math.Clamp(
                value + (variable.IsInteger ? random.Next(-1, 2) : stride * random.Next(-2, 3)),
                variable.Lower, variable.Upper))];
            if (Cost(problem, next) is var lower && lower < cost)
                (x, cost) = (next, lower);
        }

        return x;
    }
}

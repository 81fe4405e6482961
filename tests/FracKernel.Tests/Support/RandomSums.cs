namespace FracKernel.Tests.Support;

/// <summary>Seeded problems. Their data are small whole numbers, so that degenerate regions and ties are common.</summary>
internal static class RandomSums
{
    /// <summary>A problem on a box with rows, all of which hold at the point that comes with it.</summary>
    public static (SumCase Problem, double[] Inside) Bounded(Random random, double margin = 1, bool flat = true)
    {
        double[] inside = Whole(random, random.Next(1, 6), 0, 3);
        int least = flat ? 0 : 1;
        var problem =
            new SumCase([.. inside.Select(x => x - random.Next(least, 3))], [.. inside.Select(x => x + random.Next(least, 4))]);
        double[] Denominator()
        {
            double[] slope = Whole(random, inside.Length, -3, 3);
            return [.. slope,
                margin * random.Next(1, 5) - slope.Select((c, j) => Math.Min(c * problem.Lower[j], c * problem.Upper[j])).Sum()];
        }

        return (Fill(problem, inside, random, Denominator, flat), inside);
    }

    /// <summary>A problem on x &gt;= 0 with rows. Some denominators are constant along some rays.</summary>
    public static (SumCase Problem, double[] Inside) Unbounded(Random random)
    {
        double[] inside = Whole(random, random.Next(1, 4), 0, 3);
        var problem = new SumCase(new double[inside.Length], [.. inside.Select(_ => SumCase.Infinity)]);
        return (Fill(problem, inside, random, () => [.. Whole(random, inside.Length, 0, 3), random.Next(1, 5)], flat: true),
            inside);
    }

    public static SumCase Any(Random random) => (random.Next(2) == 0 ? Bounded(random) : Unbounded(random)).Problem;

    /// <summary>Many ratios on the cube, with poles close enough to make the search work.</summary>
    public static SumCase Hard(int ratios, int variables, int seed = 1)
    {
        var random = new Random(seed);
        var problem = new SumCase([.. Enumerable.Repeat(-1.0, variables)], [.. Enumerable.Repeat(1.0, variables)]);
        double[] Vector() => [.. Enumerable.Range(0, variables).Select(_ => 2 * random.NextDouble() - 1)];
        for (int i = 0; i < ratios; i++)
        {
            double[] slope = Vector();
            problem.Add([.. Vector(), 2 * random.NextDouble() - 1], [.. slope, 1.2 * slope.Sum(Math.Abs)]);
        }

        return problem;
    }

    private static SumCase Fill(SumCase problem, double[] inside, Random random, Func<double[]> denominator, bool flat)
    {
        problem.Sense = random.Next(3) == 0 ? Sense.Maximize : Sense.Minimize;
        bool mixed = random.Next(3) > 0;
        for (int count = random.Next(1, 7); count > 0; count--)
        {
            int sign = random.Next(5) == 0 ? -1 : 1;
            double weight = mixed ? random.GetItems([1, 2, 0.5, 3, -1], 1)[0] : 1;
            problem.Add(Whole(random, inside.Length + 1, -4, 4), [.. denominator().Select(c => sign * c)], weight,
                (Transform)random.Next(mixed ? 3 : 1));
        }

        for (int count = random.Next(4); count > 0; count--)
        {
            double[] row = Whole(random, inside.Length, -3, 3);
            double value = row.Zip(inside, (a, x) => a * x).Sum();
            bool equation = flat && random.Next(6) == 0;
            for (int repeat = random.Next(6) == 0 ? 2 : 1; repeat > 0; repeat--)
                problem.Row(row, equation ? value : -SumCase.Infinity, equation ? value : value + random.Next(flat ? 0 : 1, 4));
        }

        return problem;
    }

    private static double[] Whole(Random random, int count, int least, int most) =>
        [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(least, most + 1))];
}

namespace FracKernel.Benchmarks;

/// <summary>What kind of terms a benchmark problem has.</summary>
public enum Family
{
    /// <summary>Signed ratios whose poles are at least half the cube's width away.</summary>
    Smooth,

    /// <summary>Signed ratios with poles as close as a thousandth of that width.</summary>
    Poles,

    /// <summary>Absolute residuals of a projective fit, a fifth of them outliers.</summary>
    AbsoluteFit,

    /// <summary>The same residuals, squared.</summary>
    SquaredFit,
}

/// <summary>A seeded sum of ratios on the cube [-1, 1]^n.</summary>
internal sealed class RandomSum
{
    private readonly Random random = new(1);
    private readonly double[] lower, upper;
    private readonly Transform[] transforms;

    public RandomSum(Family family, int ratios, int variables)
    {
        (lower, upper) = ([.. Enumerable.Repeat(-1.0, variables)], [.. Enumerable.Repeat(1.0, variables)]);
        double[] target = Uniform(variables, 0.3);
        bool fit = family is Family.AbsoluteFit or Family.SquaredFit;
        Numerators = [.. Enumerable.Range(0, ratios).SelectMany(_ => fit ? Residual(target) : Uniform(variables + 1, 1))];
        Denominators = [.. Enumerable.Range(0, ratios).SelectMany(_ => Positive(variables, Margin(family)))];
        transforms = fit ? [.. Enumerable.Repeat(family == Family.AbsoluteFit ? Transform.Abs : Transform.Square, ratios)] : [];
    }

    public double[] Numerators { get; }

    public double[] Denominators { get; }

    public SumProblem Problem =>
        new() { Lower = lower, Upper = upper, Numerators = Numerators, Denominators = Denominators, Transforms = transforms };

    public double[] Uniform(int count, double size) =>
        [.. Enumerable.Range(0, count).Select(_ => size * (2 * random.NextDouble() - 1))];

    private double Margin(Family family) => family switch
    {
        Family.Smooth => 0.5 + random.NextDouble(),
        Family.Poles => Math.Pow(10, -1 - 2 * random.NextDouble()),
        _ => 0.05 + 0.45 * random.NextDouble(),
    };

    /// <summary>A form that runs from the margin to 1 + margin over the cube.</summary>
    private double[] Positive(int variables, double margin)
    {
        double[] slope = Uniform(variables, 1);
        double width = 2 * slope.Sum(Math.Abs);
        return [.. slope.Select(c => c / width), 0.5 + margin];
    }

    private double[] Residual(double[] target)
    {
        double[] slope = Uniform(target.Length, 1);
        double noise = Uniform(1, random.Next(5) == 0 ? 1 : 0.02)[0];
        return [.. slope, noise - slope.Zip(target, (a, x) => a * x).Sum()];
    }
}

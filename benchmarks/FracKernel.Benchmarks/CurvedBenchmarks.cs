using BenchmarkDotNet.Attributes;

namespace FracKernel.Benchmarks;

/// <summary>Whole solves with quadratic and root forms, and with callbacks. A name is a kind, and ratios x variables.</summary>
public class CurvedBenchmarks
{
    private const int Factors = 5;
    private readonly Solver solver = new();
    private readonly Random random = new(1);
    private Func<Result> solve = null!;

    [Params(
        "line 20x1", "line 500x1", "mixed 100x4", "mixed 5x8", "integer 3x8", "sharpe 1x30", "sharpe 1x500", "norms 10x100",
        "rayleigh 1x300", "callbacks 1x10", "callbacks 1x100")]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Create()
    {
        string[] words = Name.Split(' ', 'x').TakeLast(2).ToArray();
        (int m, int n) = (int.Parse(words[0], null), int.Parse(words[1], null));
        if (Name.StartsWith("callbacks", StringComparison.Ordinal))
        {
            ConvexProblem efficiency = Efficiency(n);
            solve = () => efficiency.Solve();
            return;
        }

        Problem problem = Build(Name.Split(' ')[0], m, n);
        solve = () => solver.Solve(problem);
    }

    [Benchmark]
    public Result Solve() =>
        solve() is { Status: Status.Optimal } result ? result : throw new InvalidOperationException($"{Name} was not solved");

    private Problem Build(string kind, int m, int n)
    {
        Term Indefinite() => new(new(Draw(n, -1, 1), 1), new(Draw(n, 0, 1), 1))
        {
            NumeratorCurvature = new(Draw(n * n, -1, 1)),
            DenominatorCurvature = new(Covariance(n)),
        };
        Term Next(int i) => kind switch
        {
            "line" when i > 0 => new(new(Draw(1, -1, 1), Draw(1, -1, 1)[0]), new(Draw(1, -1, 1), 1.05)),
            "sharpe" => new(new(Draw(n, 0, 0.12), -0.02), default) { DenominatorCurvature = new(Covariance(n), UnderRoot: true) },
            "norms" => new(new(Draw(n, -0.02, 0.02), n), new(Draw(n, -1.0 / n, 1.0 / n), 1.1))
            {
                NumeratorCurvature = new(Covariance(n), UnderRoot: true),
            },
            "rayleigh" => Indefinite() with { Numerator = default, Denominator = default },
            _ => Indefinite(),
        };
        Variable variable = kind switch
        {
            "rayleigh" => new("x"),
            "integer" => new("x", 0, 9, IsInteger: true),
            "norms" => new("x", -1, 1),
            _ => new("x", 0, 1),
        };
        return new Problem
        {
            Sense = kind == "sharpe" ? Sense.Maximize : Sense.Minimize,
            Aggregate = kind == "norms" ? Aggregate.Max : Aggregate.Sum,
            Variables = [.. Enumerable.Repeat(variable, n)],
            Ratios = [.. Enumerable.Range(0, m).Select(Next)],
            Constraints = kind == "sharpe" ? [new(new(Draw(n, 1, 1), 0), 1, 1)] : [],
        };
    }

    /// <summary>A sum of logarithmic rates over the power.</summary>
    private ConvexProblem Efficiency(int n)
    {
        double[] gains = Draw(n, 0.2, 12);
        double Rate(ReadOnlySpan<double> x, Span<double> slopes)
        {
            double rate = 0;
            for (int k = 0; k < n; k++)
                (rate, slopes[k]) = (rate + Math.Log(1 + gains[k] * x[k]), gains[k] / (1 + gains[k] * x[k]));
            return rate;
        }

        var power = new LinearForm(Draw(n, 1, 1), 0.25 * n);
        double Power(ReadOnlySpan<double> x, Span<double> slopes)
        {
            slopes.Fill(1);
            return power.At(x);
        }

        return new ConvexProblem
        {
            Sense = Sense.Maximize,
            Variables = [.. Enumerable.Repeat(new Variable("p", 0, 2), n)],
            Ratios = [(Rate, Power)],
        };
    }

    private double[] Draw(int count, double low, double high) =>
        [.. Enumerable.Range(0, count).Select(_ => low + (high - low) * random.NextDouble())];

    private double[] Covariance(int n)
    {
        double[] loadings = Draw(n * Factors, -0.05, 0.1), own = Draw(n, 0.005, 0.05);
        return [.. Enumerable.Range(0, n * n).Select(place => (place / n == place % n ? own[place / n] : 0)
            + Enumerable.Range(0, Factors).Sum(k => loadings[place / n * Factors + k] * loadings[place % n * Factors + k]))];
    }
}

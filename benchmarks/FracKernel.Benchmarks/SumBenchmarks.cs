using BenchmarkDotNet.Attributes;

namespace FracKernel.Benchmarks;

/// <summary>Whole proved solves on the span path, at a gap of 1e-6, validation and set-up included.</summary>
[MemoryDiagnoser]
public class SumBenchmarks
{
    private readonly SumSolver solver = new();
    private RandomSum problem = null!;
    private double[] x = [];

    public static IEnumerable<Size> Sizes =>
    [
        .. Enum.GetValues<Family>().Select(family => new Size(family, 1000, 3)),
        new(Family.Smooth, 10, 3),
        new(Family.Smooth, 100_000, 3),
        new(Family.Smooth, 1000, 1),
        new(Family.Smooth, 1000, 6),
    ];

    [ParamsSource(nameof(Sizes))]
    public Size Problem { get; set; } = null!;

    [GlobalSetup]
    public void Prepare()
    {
        (problem, x) = (new RandomSum(Problem.Family, Problem.Ratios, Problem.Variables), new double[Problem.Variables]);
        if (Solve() is { Status: not Status.Optimal } result)
            throw new InvalidOperationException($"{Problem} was not proved: {result}");
    }

    [Benchmark]
    public SumResult Solve() => solver.Solve(problem.Problem, x);

    public sealed record Size(Family Family, int Ratios, int Variables)
    {
        public override string ToString() => $"{Family} {Ratios}x{Variables}";
    }
}

using BenchmarkDotNet.Attributes;
using FracKernel.Applications;
using static FracKernel.Applications.BenchmarkFamily;

namespace FracKernel.Benchmarks;

/// <summary>Whole proved solves on the span path, at a gap of 1e-6, validation and set-up included.</summary>
[MemoryDiagnoser]
public class SumBenchmarks
{
    private readonly SumSolver solver = new();
    private DenseProblem dense = null!;
    private double[] x = [];

    public static IEnumerable<Instance> Instances =>
        new[] { Smooth, Poles, BenchmarkFamily.Barrier, Ridges, L1, L2 }.Select(family => new Instance(family, 1000, 3));

    [ParamsSource(nameof(Instances))]
    public Instance Problem { get; set; } = null!;

    [GlobalSetup]
    public void Prepare()
    {
        (dense, x) = (new DenseProblem(Problem.Generate()), new double[Problem.Variables]);
        if (Solve() is { Status: not Status.Optimal } result)
            throw new InvalidOperationException($"{Problem} was not proved: {result}");
    }

    [Benchmark]
    public SumResult Solve() => solver.Solve(dense.Spans, x);
}

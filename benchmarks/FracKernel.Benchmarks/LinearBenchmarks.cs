using BenchmarkDotNet.Attributes;

namespace FracKernel.Benchmarks;

/// <summary>
/// Whole solves with a warm solver, validation and set-up included, by each method beside the automatic choice.
/// </summary>
public abstract class LinearBenchmarks
{
    private readonly Solver solver = new();
    private Problem problem = null!;

    public abstract string Name { get; set; }

    [GlobalSetup]
    public void Create() => problem = LinearProblems.Create(Name);

    [Benchmark(Baseline = true)]
    public Result Auto() => Solve(Method.Auto);

    [Benchmark]
    public Result Dinkelbach() => Solve(Method.Dinkelbach);

    [Benchmark]
    public Result Bisection() => Solve(Method.Bisection);

    protected Result Solve(Method method) =>
        solver.Solve(problem, new SolverOptions { Method = method }) is { Status: Status.Optimal } result
            ? result
            : throw new InvalidOperationException($"{method} did not solve {Name}");
}

public class MinMaxBenchmarks : LinearBenchmarks
{
    public static string[] Names => LinearProblems.Chosen("views 440", "minmax 10000x10", "minmax 1000x100");

    [ParamsSource(nameof(Names))]
    public override string Name { get; set; } = "";

    [Benchmark]
    public Result Normalized() => Solve(Method.Normalized);

    [Benchmark]
    public Result Dual() => Solve(Method.Dual);

    [Benchmark]
    public Result PrimalDual() => Solve(Method.PrimalDual);
}

public class SingleRatioBenchmarks : LinearBenchmarks
{
    public static string[] Names => LinearProblems.Chosen("minmax 1x10", "minmax 1x1000");

    [ParamsSource(nameof(Names))]
    public override string Name { get; set; } = "";

    [Benchmark]
    public Result CharnesCooper() => Solve(Method.CharnesCooper);

    [Benchmark]
    public Result Martos() => Solve(Method.Martos);
}

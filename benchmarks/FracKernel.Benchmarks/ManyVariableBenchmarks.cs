using BenchmarkDotNet.Attributes;

namespace FracKernel.Benchmarks;

/// <summary>Whole solves of dense sums, named "wide 10x50" or "signed 10x50" by their ratios and variables.</summary>
public class ManyVariableBenchmarks
{
    private readonly Solver solver = new();
    private Problem problem = null!;

    public static string[] Names => LinearProblems.Chosen("wide 5x200", "wide 10x50", "signed 10x50", "wide 3x1000");

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Create()
    {
        string[] words = Name.Split(' ', 'x');
        (var random, int ratios, int n) = (new Random(1), int.Parse(words[1], null), int.Parse(words[2], null));
        (double least, double most) = words[0] == "signed" ? (-1, 1) : (0, 10);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        LinearForm Form(double low, double high, double constant) =>
            new(Enumerable.Range(0, n).Select(_ => Between(low, high)).ToArray(), constant);
        Term Ratio(int index) => new(Form(least, most, Between(0, 1)), Form(0, most, Between(0.1, 1)));
        problem = new Problem
        {
            Variables = [.. Enumerable.Range(1, n).Select(j => new Variable($"x{j}", 0))],
            Ratios = [.. Enumerable.Range(0, ratios).Select(Ratio)],
            Constraints =
                [.. Enumerable.Range(0, Math.Clamp(n / 2, 2, 100)).Select(_ => new Constraint(Form(0, 10, 0), Upper: 10))],
        };
    }

    [Benchmark]
    public Result OuterSpace() =>
        solver.Solve(problem, new SolverOptions { Method = Method.OuterSpace }) is { Status: Status.Optimal } result
            ? result
            : throw new InvalidOperationException($"{Name} was not solved");
}

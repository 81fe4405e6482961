using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;
using FracKernel.Applications;

namespace FracKernel.Benchmarks;

/// <summary>One pass over 1,000 ratios in 3 variables. Times are for one ratio at one point.</summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private const int Ratios = 1000, Variables = 3, Points = 16;
    private readonly DenseProblem problem = new(new Instance(BenchmarkFamily.Smooth, Ratios, Variables).Generate());
    private readonly double[] tops = new double[Ratios], bottoms = new double[Ratios], output = new double[Ratios * Variables];
    private readonly double[] x, points;
    private readonly double[][] numeratorColumns, denominatorColumns;
    private readonly int[] active = new int[8];
    private readonly RatioBatch batch;

    public KernelBenchmarks()
    {
        var random = new Random(1);
        points = [.. Enumerable.Range(0, Points * Variables).Select(_ => 2 * random.NextDouble() - 1)];
        x = points[..Variables];
        (numeratorColumns, denominatorColumns) = (Columns(problem.Numerators), Columns(problem.Denominators));
        batch = new RatioBatch(Variables, problem.Numerators, problem.Denominators);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Ratios)]
    public double SumByScalarLoop()
    {
        double[] f = problem.Numerators, g = problem.Denominators;
        double x0 = x[0], x1 = x[1], x2 = x[2], sum = 0;
        for (int k = 0; k < f.Length; k += Variables + 1)
        {
            double numerator = f[k] * x0 + f[k + 1] * x1 + f[k + 2] * x2 + f[k + 3];
            sum += numerator / (g[k] * x0 + g[k + 1] * x1 + g[k + 2] * x2 + g[k + 3]);
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Ratios)]
    public double SumByTensorPrimitives()
    {
        for (int j = 0; j < Variables; j++)
        {
            TensorPrimitives.MultiplyAddEstimate<double>(
                numeratorColumns[j], x[j], j == 0 ? numeratorColumns[Variables] : tops, tops);
            TensorPrimitives.MultiplyAddEstimate<double>(
                denominatorColumns[j], x[j], j == 0 ? denominatorColumns[Variables] : bottoms, bottoms);
        }

        TensorPrimitives.Divide<double>(tops, bottoms, tops);
        return TensorPrimitives.Sum<double>(tops);
    }

    [Benchmark(OperationsPerInvoke = Ratios)]
    public double Sum() => batch.Sum(x);

    [Benchmark(OperationsPerInvoke = Ratios * Points)]
    public void SumsAtManyPoints() => batch.Sums(points, output.AsSpan(0, Points));

    [Benchmark(OperationsPerInvoke = Ratios)]
    public void Values() => batch.Values(x, tops);

    [Benchmark(OperationsPerInvoke = Ratios)]
    public Extreme Max() => batch.Max(x);

    [Benchmark(OperationsPerInvoke = Ratios)]
    public double SumGradient() => batch.SumGradient(x, output.AsSpan(0, Variables));

    [Benchmark(OperationsPerInvoke = Ratios)]
    public void Gradients() => batch.Gradients(x, output);

    [Benchmark(OperationsPerInvoke = Ratios)]
    public ParametricValue Parametric() => batch.Parametric(x, 0.5, active);

    private static double[][] Columns(double[] forms) =>
        [.. Enumerable.Range(0, Variables + 1).Select(j => forms.Where((_, k) => k % (Variables + 1) == j).ToArray())];
}

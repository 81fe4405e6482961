using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FracKernel.Benchmarks.Comparison;

/// <summary>NLopt's SLSQP, the local peer, with our kernel as its objective. It starts from the centre of the cube.</summary>
internal sealed unsafe partial class Slsqp : IDisposable
{
    private const string Library = "nlopt";
    private const int Algorithm = 40, MostEvaluations = 1000;
    private const double Tolerance = 1e-8;
    private readonly nint optimiser;
    private readonly RatioBatch batch;
    private readonly DenseProblem problem;
    private readonly double[] x;
    private GCHandle self;

    public Slsqp(DenseProblem problem)
    {
        (this.problem, batch, x) = (problem, problem.ToBatch(), new double[problem.Lower.Length]);
        (self, optimiser) = (GCHandle.Alloc(this), nlopt_create(Algorithm, x.Length));
        Check(nlopt_set_lower_bounds(optimiser, problem.Lower));
        Check(nlopt_set_upper_bounds(optimiser, problem.Upper));
        Check(nlopt_set_min_objective(optimiser, &Objective, (nint)self));
        double[] slack = [.. problem.RowUpper.Select(_ => Tolerance)];
        Check(nlopt_add_inequality_mconstraint(optimiser, slack.Length, &Rows, (nint)self, slack));
        Check(nlopt_set_ftol_rel(optimiser, Tolerance));
        Check(nlopt_set_maxeval(optimiser, MostEvaluations));
    }

    public static bool IsAvailable { get; } =
        Peers.TryLoad(Library, ["libnlopt.so.0", "libnlopt.so.1", "libnlopt.dylib", "nlopt.dll"]);

    /// <summary>The value at which it stops, whatever the reason.</summary>
    public double Minimise()
    {
        Array.Clear(x);
        _ = nlopt_optimize(optimiser, x, out double value);
        return value;
    }

    public void Dispose()
    {
        nlopt_destroy(optimiser);
        self.Free();
    }

    private static Slsqp Owner(nint data) => (Slsqp)GCHandle.FromIntPtr(data).Target!;

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static double Objective(int n, double* x, double* gradient, nint data)
    {
        RatioBatch batch = Owner(data).batch;
        return gradient is null ? batch.Sum(new(x, n)) : batch.SumGradient(new(x, n), new(gradient, n));
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Rows(int count, double* values, int n, double* x, double* gradients, nint data)
    {
        DenseProblem problem = Owner(data).problem;
        for (int k = 0; k < count; k++)
        {
            values[k] = -problem.RowUpper[k];
            for (int j = 0; j < n; j++)
                values[k] += problem.Rows[k * n + j] * x[j];
        }

        if (gradients is not null)
            problem.Rows.CopyTo(new Span<double>(gradients, count * n));
    }

    private static void Check(int code)
    {
        if (code < 0)
            throw new InvalidOperationException($"NLopt failed with code {code}.");
    }

    [LibraryImport(Library)]
    private static partial nint nlopt_create(int algorithm, int variables);

    [LibraryImport(Library)]
    private static partial void nlopt_destroy(nint optimiser);

    [LibraryImport(Library)]
    private static partial int nlopt_set_lower_bounds(nint optimiser, ReadOnlySpan<double> bounds);

    [LibraryImport(Library)]
    private static partial int nlopt_set_upper_bounds(nint optimiser, ReadOnlySpan<double> bounds);

    [LibraryImport(Library)]
    private static partial int nlopt_set_min_objective(
        nint optimiser, delegate* unmanaged[Cdecl]<int, double*, double*, nint, double> objective, nint data);

    [LibraryImport(Library)]
    private static partial int nlopt_add_inequality_mconstraint(
        nint optimiser,
        int count,
        delegate* unmanaged[Cdecl]<int, double*, int, double*, double*, nint, void> rows,
        nint data,
        ReadOnlySpan<double> tolerances);

    [LibraryImport(Library)]
    private static partial int nlopt_set_ftol_rel(nint optimiser, double tolerance);

    [LibraryImport(Library)]
    private static partial int nlopt_set_maxeval(nint optimiser, int evaluations);

    [LibraryImport(Library)]
    private static partial int nlopt_optimize(nint optimiser, Span<double> x, out double value);
}

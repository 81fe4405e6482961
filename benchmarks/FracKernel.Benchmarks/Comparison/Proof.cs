namespace FracKernel.Benchmarks.Comparison;

/// <summary>Our own proved solve of a problem on the span path.</summary>
/// <param name="Result">Its result, which is optimal.</param>
/// <param name="Seconds">The time of a warm solve.</param>
/// <param name="Bytes">All that a new solver allocates for it.</param>
internal sealed record Proof(SumResult Result, double Seconds, long Bytes)
{
    public static Proof Of(DenseProblem problem, int threads = 1)
    {
        (double[] x, var options) = (new double[problem.Lower.Length], new SolverOptions { Threads = threads });
        new SumSolver().Solve(problem.Spans, x, options: options with { NodeLimit = 1 });
        long before = GC.GetAllocatedBytesForCurrentThread();
        var solver = new SumSolver();
        SumResult result = solver.Solve(problem.Spans, x, options: options);
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        return result.Status == Status.Optimal
            ? new Proof(result, Clock.Seconds(() => solver.Solve(problem.Spans, x, options: options)), bytes)
            : throw new InvalidOperationException($"A benchmark problem was not proved: {result}");
    }

    /// <summary>How far a value is above the optimum, as the gap is measured.</summary>
    public double Excess(double value) => (value - Result.Objective) / Math.Max(1, Math.Abs(Result.Objective));
}

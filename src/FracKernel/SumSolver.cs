using FracKernel.Global;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel;

/// <summary>
/// Proves the global optimum of a sum of linear ratios in few variables, from spans to spans. It keeps its memory, so once it has
/// solved a problem as large it allocates nothing. Use one for each thread.
/// </summary>
public sealed class SumSolver
{
    private readonly Budget budget;
    private readonly int lanes;
    private SumSearch? search;
    private bool isBusy;

    /// <summary>A solver with no memory yet.</summary>
    public SumSolver()
        : this(new Budget(), Dispatch.WidestLanes)
    {
    }

    internal SumSolver(Budget budget, int lanes) =>
        (this.budget, this.lanes, search) = (budget, lanes, new SumSearch(budget, lanes));

    /// <summary>Solves a problem. Bad input, a limit and a cancellation are statuses of the result, not exceptions.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="x">Receives <see cref="Result.X"/>, or NaN if there is no point. One number for each variable.</param>
    /// <param name="ray">Receives <see cref="Result.Ray"/>, or NaN if there is none. The same length, or empty.</param>
    /// <param name="options">The gap and the limits.</param>
    /// <param name="cancellationToken">Stops the solve with its best point and bound.</param>
    /// <exception cref="InvalidOperationException">The solver is in another call.</exception>
    public SumResult Solve(
        in SumProblem problem,
        Span<double> x,
        Span<double> ray = default,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        using var turn = new Turn(ref isBusy, nameof(SumSolver));
        budget.Start(options ?? SolverOptions.Default, cancellationToken);
        SumResult result = SolveWithinBudget(problem, x, ray);
        budget.Report(result.Objective, result.Bound);
        return result with { Seconds = budget.Seconds };
    }

    /// <summary>Solves on a budget that has been started.</summary>
    internal SumResult SolveWithinBudget(in SumProblem problem, Span<double> x, Span<double> ray)
    {
        x.Fill(double.NaN);
        ray.Fill(double.NaN);
        string? fault =
            Validation.FaultIn(budget.Options) ?? SumValidation.FaultIn(problem, budget.Options.Method, x.Length, ray.Length);
        SumResult result = fault is null ? Guard(problem, x, ray) : new SumResult(Status.Invalid) { Message = fault };
        GC.KeepAlive(this);
        return result with { Nodes = budget.Nodes };
    }

    private SumResult Guard(in SumProblem problem, Span<double> x, Span<double> ray)
    {
        try
        {
            return (search ??= new SumSearch(budget, lanes)).Solve(problem, x, ray);
        }
        catch (Exception error) when (error is OverdueException or OutOfMemoryException)
        {
            // A search that was left in the middle of a step is not fit for another problem.
            search = null;
            x.Fill(double.NaN);
            ray.Fill(double.NaN);
            return new SumResult(Status.Limit) { Message = error is OverdueException ? error.Message : Messages.OutOfMemory };
        }
    }
}

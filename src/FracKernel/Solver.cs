using FracKernel.Problems;

namespace FracKernel;

/// <summary>Solves problems, picking the method for each. It keeps its memory between solves: use one for each thread.</summary>
public sealed class Solver
{
    private readonly Budget budget = new();

    /// <summary>Solves a problem. Bad input, a limit and a cancellation are statuses of the result, not exceptions.</summary>
    public Result Solve(Problem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        budget.Start(options ?? SolverOptions.Default, cancellationToken);
        Result result = (Validation.FaultIn(budget.Options) ?? Validation.FaultIn(problem)) is { } fault
            ? Result.Invalid(fault)
            : Result.Invalid("no method applies to this problem");
        budget.Report(result.Objective, result.Bound);
        return result with { Name = problem.Name, Seconds = budget.Seconds };
    }
}

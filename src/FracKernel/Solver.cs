using System.Collections.Immutable;
using FracKernel.Global;
using FracKernel.Nonlinear;
using FracKernel.Outer;
using FracKernel.Parametric;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel;

/// <summary>Solves problems, picking the method for each. It keeps its memory between solves: use one for each thread.</summary>
public sealed class Solver
{
    private readonly Budget budget = new();
    private DenseSum dense = new();
    private LinearSolver linear = new();
    private SumSolver? sums;

    /// <summary>Solves a problem. Bad input, a limit and a cancellation are statuses of the result, not exceptions.</summary>
    public Result Solve(Problem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        budget.Start(options ?? SolverOptions.Default, cancellationToken);
        Result result = (Validation.FaultIn(budget.Options) ?? Validation.FaultIn(problem)) is { } fault
            ? Result.Invalid(fault)
            : Guard(problem);
        budget.Report(result.Objective, result.Bound);
        return result with { Name = problem.Name, Seconds = budget.Seconds };
    }

    private Result Guard(Problem problem)
    {
        try
        {
            return Route(problem);
        }
        catch (OverdueException error)
        {
            return new Result { Status = Status.Limit, Message = error.Message };
        }
        catch (OutOfMemoryException)
        {
            (dense, linear, sums) = (new(), new(), null);
            return new Result { Status = Status.Limit, Message = Messages.OutOfMemory };
        }
    }

    private Result Route(Problem problem) =>
        !budget.Options.PositiveDenominators ? RouteClosed(problem)
        : OpenRegion.FitsCones(problem, budget.Options.Method) ? RatioRows.Solve(problem, budget, SolveSum)
        : OpenRegion.SolveOnClosure(problem, RouteClosed);

    private Result RouteClosed(Problem problem)
    {
        Method method = budget.Options.Method;
        if (NonlinearSolver.Applies(problem))
            return RatioRows.Solve(problem, budget, plain => NonlinearSolver.Solve(plain, budget));
        bool isAutoSum = method == Method.Auto && !LinearSolver.Applies(problem);
        if (method == Method.OuterSpace || (isAutoSum && OuterSolver.IsPreferred(problem)))
            return RatioRows.Solve(problem, budget, plain => OuterSolver.Solve(plain, budget));
        bool isSum = method == Method.BranchAndBound || isAutoSum;
        return (isSum ? SumValidation.FaultInClass(problem) : Scope.Refusal(problem, method)) is { } refusal
            ? Result.Invalid(refusal)
            : RatioRows.Solve(problem, budget, isSum ? SolveSum : plain => linear.Solve(plain, budget));
    }

    private Result SolveSum(Problem problem)
    {
        // Only fixed variables can be this many, and then the forms may be sparse.
        double forms = 2.0 * problem.Ratios.Length + problem.Constraints.Length;
        if (problem.Variables.Length > Capacity.Variables && !budget.HasRoomFor(forms * problem.Variables.Length))
            return new Result { Status = Status.Limit, Message = budget.Reason };
        double[] x = new double[problem.Variables.Length], ray = new double[x.Length];
        sums ??= new SumSolver(budget, Dispatch.WidestLanes);
        SumResult result = sums.SolveWithinBudget(dense.View(problem, budget), x, ray);
        return new Result
        {
            Status = result.Status,
            Objective = result.Objective,
            Bound = result.Bound,
            Gap = result.Gap,
            X = IfKnown(x),
            Ray = IfKnown(ray),
            Ratio = result.Ratio,
            Message = result.Message,
            Nodes = result.Nodes,
        };
    }

    private static ImmutableArray<double> IfKnown(double[] values) => double.IsNaN(values[0]) ? [] : [.. values];
}

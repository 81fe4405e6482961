using System.Collections.Immutable;
using FracKernel.Auditing;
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
    private readonly int lanes;
    private DenseSum dense = new();
    private LinearSolver linear;
    private SumSolver? sums;
    private bool isBusy;

    /// <summary>A solver with no memory yet.</summary>
    public Solver()
        : this(Dispatch.WidestLanes, alwaysHighs: false)
    {
    }

    /// <summary>A second opinion for tests: another vector width, or HiGHS for every linear program however small.</summary>
    internal Solver(int lanes, bool alwaysHighs) => (this.lanes, linear) = (lanes, new LinearSolver(lanes, alwaysHighs));

    /// <summary>Solves a problem. Bad input, a limit and a cancellation are statuses of the result, not exceptions.</summary>
    /// <exception cref="InvalidOperationException">The solver is in another call.</exception>
    public Result Solve(Problem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        using var turn = new Turn(ref isBusy, nameof(Solver));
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
            (dense, linear, sums) = (new(), new(lanes, linear.AlwaysHighs), null);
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
            return SolveAndAudit(problem, plain => NonlinearSolver.Solve(plain, budget));
        bool isAutoSum = method == Method.Auto && !LinearSolver.Applies(problem);
        if (method == Method.OuterSpace || (isAutoSum && OuterSolver.IsPreferred(problem)))
            return SolveAndAudit(problem, plain => OuterSolver.Solve(plain, budget, linear.AlwaysHighs));
        bool isSum = method == Method.BranchAndBound || isAutoSum;
        string? refusal = isSum ? SumValidation.FaultInClass(problem) : Scope.Refusal(problem, method);
        return refusal is not null ? Result.Invalid(refusal)
            : isSum ? RatioRows.Solve(problem, budget, SolveSum)
            : SolveAndAudit(problem, plain => linear.Solve(plain, budget));
    }

    private Result SolveAndAudit(Problem problem, Func<Problem, Result> solve) =>
        RatioRows.Solve(problem, budget, plain => Audit.Run(plain, solve(plain), budget));

    private Result SolveSum(Problem problem)
    {
        // Only fixed variables can be this many, and then the forms may be sparse.
        double forms = 2.0 * problem.Ratios.Length + problem.Constraints.Length;
        if (problem.Variables.Length > Capacity.Variables && !budget.HasRoomFor(forms * problem.Variables.Length))
            return new Result { Status = Status.Limit, Message = budget.Reason };
        double[] x = new double[problem.Variables.Length], ray = new double[x.Length];
        sums ??= new SumSolver(budget, lanes);
        SumResult sum = sums.SolveWithinBudget(dense.View(problem, budget), x, ray);
        Result result = ToResult(sum, x, ray);

        // This search checks its own point, but only against a tight bound on the region that it searched.
        bool isDoubtful = (sum.Status == Status.Limit || sum.IsEased) && !budget.Options.PositiveDenominators;
        return isDoubtful ? Audit.Run(problem, result, budget) : result;
    }

    private static Result ToResult(in SumResult result, double[] x, double[] ray) => new()
    {
        Status = result.Status,
        Objective = result.Objective,
        Bound = result.Bound,
        Gap = result.Gap,
        Floor = result.Floor,
        X = IfKnown(x),
        Ray = IfKnown(ray),
        Ratio = result.Ratio,
        Message = result.Message,
        Nodes = result.Nodes,
    };

    private static ImmutableArray<double> IfKnown(double[] values) => double.IsNaN(values[0]) ? [] : [.. values];
}

using FracKernel.Highs;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>The way in for one ratio, and for the largest or least of many, over continuous or integer variables.</summary>
internal sealed class LinearSolver
{
    private RatioBatch? batch;

    /// <summary>Whether every linear program goes to HiGHS, however small: a second opinion for tests.</summary>
    public bool AlwaysHighs { get; init; }

    public static bool Applies(Problem problem) => problem.Ratios.Length == 1 || problem.Aggregate != Aggregate.Sum;

    /// <summary>Solves a valid problem that has no ratio rows.</summary>
    public Result Solve(Problem problem, Budget budget)
    {
        var journal = new Journal(budget, NormalForm.SenseOf(problem));
        Result result = (Scope.Refusal(problem, budget.Options.Method) ?? Squares.Refusal(problem)) is { } refusal ? Result.Invalid(refusal)
            : Squares.Occur(problem) ? SolveSquares(problem, budget, journal)
            : Persist(problem, budget.Options.Gap, budget, journal);
        return result with { Nodes = budget.Nodes, Trace = journal.Trace };
    }

    /// <summary>Gives what stopped some work with linear programs as a result.</summary>
    public static Result Guard(Budget budget, Func<Result> work)
    {
        try
        {
            return work();
        }
        catch (ArithmeticException error)
        {
            string message = budget.IsSpent() ? budget.Reason! : $"double precision ran out: {error.Message}";
            return new Result { Status = Status.Limit, Message = message };
        }
        catch (HighsException error)
        {
            return Result.Invalid(error.Message);
        }
    }

    private Result SolveSquares(Problem problem, Budget budget, Journal journal)
    {
        journal.IsPartial = true;
        return Squares.Restore(Persist(Squares.Roots(problem), budget.Options.Gap / 4, budget, journal), problem);
    }

    /// <summary>When precision runs out, tries again in coordinates about the best point, and then with the other solver.</summary>
    private Result Persist(Problem problem, double gap, Budget budget, Journal journal)
    {
        batch ??= new RatioBatch(Simd.Dispatch.WidestLanes);
        Result Attempt(Method method, bool alwaysHighs, double[] near) => Guard(budget, () =>
        {
            using var workspace = new Workspace(budget, alwaysHighs);
            return LinearAttempt.Run(new NormalForm(problem, near, batch), method, gap, workspace, journal);
        });

        Result best = Attempt(budget.Options.Method, AlwaysHighs, []);
        foreach (bool alwaysHighs in (ReadOnlySpan<bool>)[AlwaysHighs, true])
        {
            if (best.Status != Status.Limit || budget.IsSpent())
                break;
            Result next = Attempt(Method.Auto, alwaysHighs, [.. best.X]);
            bool isBetter = next.Status == Status.Limit ? next.Gap < best.Gap || best.X.IsEmpty : next.Status != Status.Invalid;
            best = isBetter ? next : best;
        }

        return best.Status == Status.Limit && budget.Reason is { } reason ? best with { Message = reason } : best;
    }
}

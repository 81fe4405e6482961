using FracKernel.Highs;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>The way in for one ratio, and for the largest or least of many, over continuous or integer variables.</summary>
internal sealed class LinearSolver(int lanes, bool alwaysHighs)
{
    private RatioBatch? batch;

    /// <summary>Whether every linear program goes to HiGHS, however small: a second opinion for tests.</summary>
    public bool AlwaysHighs => alwaysHighs;

    public static bool Applies(Problem problem) => problem.Ratios.Length == 1 || problem.Aggregate != Aggregate.Sum;

    /// <summary>Solves a valid problem that is within the method's <see cref="Scope"/> and has no ratio rows.</summary>
    public Result Solve(Problem problem, Budget budget)
    {
        var journal = new Journal(budget, NormalForm.SenseOf(problem));
        journal.IsPartial = Squares.Occur(problem);
        Result result =
            MixedSquares.Occur(problem) ? MixedSquares.Solve(problem, budget, (part, gap) => Persist(part, gap, budget, journal))
            : Squares.Occur(problem)
                ? Squares.Restore(Persist(Squares.Roots(problem), budget.Options.Gap / 4, budget, journal), problem)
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
        catch (Exception error) when (error is ArithmeticException or OverdueException)
        {
            string message = budget.IsSpent() ? budget.Reason! : $"double precision ran out: {error.Message}";
            return new Result { Status = Status.Limit, Message = message };
        }
        catch (HighsException error)
        {
            return Result.Invalid(error.Message);
        }
    }

    /// <summary>When precision falls short, tries again in coordinates about the best point, and then with HiGHS.</summary>
    private Result Persist(Problem problem, double gap, Budget budget, Journal journal)
    {
        batch ??= new RatioBatch(lanes);
        var attempt = new LinearAttempt(new NormalForm(problem, [], batch, budget), budget.Options.Method, gap, journal);
        Result best = Run(attempt, budget, AlwaysHighs);
        foreach (bool usesHighs in (ReadOnlySpan<bool>)[AlwaysHighs, true])
        {
            if ((best.Status != Status.Limit && !attempt.IsCoarse(best)) || budget.IsSpent())
                break;
            var form = new NormalForm(problem, NormalForm.CentreAfter(problem, best), batch);
            attempt = new LinearAttempt(form, Method.Normalized, gap, journal);
            Result next = Run(attempt, budget, usesHighs);
            if (IsBetter(next, best))
                best = next;
            else if (best.Status != Status.Limit)
                break;
        }

        return best.Status == Status.Limit && budget.Reason is { } reason ? best with { Message = reason } : best;
    }

    private static Result Run(LinearAttempt attempt, Budget budget, bool usesHighs)
    {
        using var workspace = new Workspace(budget, usesHighs);
        return Guard(budget, () => attempt.Run(workspace));
    }

    // Once there is a feasible point, only a better point or bound is news.
    private static bool IsBetter(Result next, Result best) => next.Status switch
    {
        Status.Limit =>
            best.Status == Status.Limit && (best.X.IsEmpty || next.Gap < best.Gap || (double.IsNaN(best.Gap) && next.Gap >= 0)),
        Status.Infeasible or Status.DenominatorVanishes => best.X.IsEmpty,
        _ => next.Status != Status.Invalid,
    };
}

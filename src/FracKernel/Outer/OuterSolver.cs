using FracKernel.Global;
using FracKernel.Nonlinear;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>Solves sums of linear ratios in many variables, or with integers: picks the search and its coordinates.</summary>
internal static class OuterSolver
{
    private const int MostVariablesForBoxes = 8, RatiosForEachVariable = 20;

    /// <summary>
    /// Whether a problem that no parametric method takes is better solved here than by spatial branch and bound. That one costs
    /// more with each variable and this one with each ratio; they were measured to cross at about 6 ratios for each variable past
    /// 6. That one also settles more of what happens at infinity.
    /// </summary>
    public static bool IsPreferred(Problem problem) => SumValidation.FaultInClass(problem) is not null
        || (problem.Ratios.Length <= 6 * (problem.Variables.Count(variable => variable.Lower != variable.Upper) - 6)
            && problem.Constraints.All(row => row.Denominator is null)
            && IsBounded(problem));

    /// <summary>
    /// Solves a valid linear problem that has no ratio rows. HiGHS for every program is a second opinion for tests.
    /// </summary>
    public static Result Solve(Problem problem, Budget budget, bool alwaysHighs)
    {
        if (problem.Aggregate != Aggregate.Sum && problem.Ratios.Length > 1)
            return Result.Invalid("the method outer-space does not apply: it is for a sum of ratios");
        Result Attempt(double[] near) =>
            LinearSolver.Guard(budget, () => new OuterAttempt(problem, near, budget, alwaysHighs).Run());
        Result result = budget.Options.Method == Method.Auto && SuitsBoxes(problem)
            ? NonlinearSolver.Solve(problem, budget)
            : Attempt([]);

        // When precision falls short, it tries again in coordinates about the best point, or the region's box.
        if (result.Status == Status.Limit && !budget.IsSpent() && IsBounded(problem))
        {
            Result next = Attempt(NormalForm.CentreAfter(problem, result));
            bool isBetter = next.Status == Status.Optimal || result.X.IsEmpty || (next.Gap >= 0 && !(next.Gap >= result.Gap));
            result = isBetter ? next : result with { Message = budget.Reason ?? result.Message };
        }

        // Variables without bounds can hide how far from the origin the problem lies.
        if (result.Status is Status.Optimal or Status.Unattained && !result.X.IsEmpty && !budget.IsSpent() && !IsBounded(problem)
            && new OuterAttempt(problem, [.. result.X], budget, alwaysHighs).IsCoarse(result)
            && Attempt([.. result.X]) is { Status: Status.Optimal or Status.Unattained } finer)
        {
            result = finer;
        }

        return result with { Nodes = budget.Nodes };
    }

    /// <summary>A program here has columns and rows for each ratio, while a box costs one pass over them.</summary>
    private static bool SuitsBoxes(Problem problem) => problem.Variables.Length <= MostVariablesForBoxes
        && problem.Ratios.Length >= RatiosForEachVariable * problem.Variables.Length
        && IsBounded(problem);

    private static bool IsBounded(Problem problem) => new Region(problem, new Frame(problem)).IsKnownBounded;
}

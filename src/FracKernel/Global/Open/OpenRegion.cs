namespace FracKernel.Global;

/// <summary>Which problems can be solved on the open region where their denominators are positive, and how.</summary>
internal static class OpenRegion
{
    public const string Empty = "no point satisfies the bounds and rows with every denominator positive";

    public static string AtEdge(Status status) => status == Status.Unbounded
        ? "the objective improves without limit towards x, where a denominator is zero"
        : "the bound is approached towards x, where a denominator is zero, but never reached";

    /// <summary>
    /// Whether the search over exact cones takes a valid problem. Only it can follow a denominator down to zero.
    /// </summary>
    public static bool FitsCones(Problem problem, Method method) =>
        method is Method.Auto or Method.BranchAndBound
        && problem.Ratios.All(term => term.IsLinear)
        && SumValidation.FaultInClass(problem with { Aggregate = Aggregate.Sum }) is null
        && (problem.Aggregate == Aggregate.Sum || problem.Ratios.Length == 1 || IsQuasiconvex(problem));

    /// <summary>Solves any other problem on the region's closure, which is the region unless a denominator vanishes.</summary>
    public static Result SolveOnClosure(Problem problem, Func<Problem, Result> solve)
    {
        if (problem.Ratios.Index().FirstOrDefault(term => term.Item.DenominatorCurvature is not null, (-1, default)).Index
            is >= 0 and var curved)
        {
            return Result.Invalid($"ratios[{curved}].denominator: keeping to where it is positive needs it to be linear");
        }

        IEnumerable<Constraint> signs = problem.Ratios.Select(term => new Constraint(term.Denominator, Lower: 0));
        Result result = solve(problem with { Constraints = [.. problem.Constraints, .. signs] });
        return result is { Status: Status.DenominatorVanishes, Ratio: { } ratio }
            ? Result.Invalid(
                $"ratios[{ratio}].denominator: it comes down to zero on the region. Only the default method follows it there, "
                + $"for linear ratios in at most {Capacity.Variables} continuous variables: their sum, or the worst of them "
                + "with no size or square rewarded. Add a row that keeps it above a small number")
            : result with { Dual = null, Message = result.Status == Status.Infeasible ? Empty : result.Message };
    }

    /// <summary>Whether the worst term counts, and the points that keep it below a level form a polyhedron.</summary>
    private static bool IsQuasiconvex(Problem problem) =>
        problem.Aggregate == Aggregate.Max == (problem.Sense == Sense.Minimize)
        && problem.Ratios.All(term =>
            term.Transform == Transform.Identity || (problem.Sense == Sense.Minimize ? term.Weight >= 0 : term.Weight <= 0));
}

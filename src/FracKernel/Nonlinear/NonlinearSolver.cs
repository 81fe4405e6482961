using System.Text.Json;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>
/// Solves problems with quadratic or square-root forms: checks the domain, picks the method, and gives the verdict.
/// </summary>
internal sealed class NonlinearSolver
{
    private const string NotConvex =
        "it is not one ratio, or the worst of several, with convex numerators over concave denominators or the mirror of that";

    private const string OpenAtInfinity =
        "the objective could not be bounded at infinity, or double precision ran out; bounds on the variables may help";

    // The search over boxes takes up what a convex method leaves open, and looks for a tie with infinity, only up to this size.
    private const int MostVariablesForRetry = 6;
    private readonly Problem problem;
    private readonly Budget budget;
    private readonly Goal goal;
    private readonly Journal journal;

    private NonlinearSolver(Problem problem, Budget budget) =>
        (this.problem, this.budget, goal, journal) =
            (problem, budget, Goal.Of(problem), new(budget, NormalForm.SenseOf(problem)));

    private Method Method => budget.Options.Method;

    public static bool Applies(Problem problem)
    {
        foreach (ref readonly Term term in problem.Ratios.AsSpan())
        {
            if (!term.IsLinear)
                return true;
        }

        return false;
    }

    /// <summary>Solves a valid problem that has no ratio rows.</summary>
    public static Result Solve(Problem problem, Budget budget)
    {
        var solver = new NonlinearSolver(problem, budget);
        return LinearSolver.Guard(budget, solver.Solve) with { Nodes = budget.Nodes, Trace = solver.journal.Trace };
    }

    private Result Solve()
    {
        if (Method is not (Method.Auto or Method.BranchAndBound or Method.Dinkelbach or Method.Normalized or Method.Bisection))
            return Refuse("it is for linear ratios");

        // The Hessian, the rows and the terms' gradients are dense, however sparse the problem.
        double n = problem.Variables.Length;
        if (n > BoxSearch.MostVariables && !budget.HasRoomFor(n * (n + problem.Constraints.Length + problem.Ratios.Length)))
            return new Result { Status = Status.Limit, Message = budget.Reason };
        if (Rayleigh.Of(problem, goal, budget) is { } rayleigh)
        {
            return Method == Method.Auto
                ? rayleigh.Solve().ToResult(journal.Sign, budget)
                : Refuse("a Rayleigh quotient is an eigenproblem");
        }

        using var workspace = new Workspace(budget);
        var survey = new Survey(problem, workspace);
        if (survey.Explore() is not var (region, centre))
            return new Result { Status = Status.Infeasible, Message = LinearAttempt.Empty };
        var domain = new Domain(region, centre, survey);
        if (domain.Check(goal) is { } obstacle)
            return obstacle;
        var tolerance = new Tolerance(budget.Options.Gap, FloorAt(centre, region));
        var best = new BestPoint(goal, region, tolerance);
        best.Offer(centre);
        journal.IsPartial = goal.Aggregate == Aggregate.Min;

        double bound = double.PositiveInfinity;
        foreach (Goal alternative in goal.Alternatives)
        {
            if (Minimize(alternative, best, centre) is not { } least)
                return Method is Method.Auto or Method.BranchAndBound ? TooLarge() : Refuse(NotConvex);
            bound = Math.Min(bound, least);
        }

        Horizon.Look(best, centre);
        if (best.Ray is not null && !best.IsUnbounded)
            best = SettleTie(best, centre);
        if (domain.CheckAt(goal, best.Point) is { } negative)
            return negative;
        double value = best.Value < double.PositiveInfinity ? goal.At(best.Point).Value : double.NaN;
        var verdict = new Verdict(value, best.Point, bound, tolerance)
        {
            Ray = best.Ray,
            IsUnbounded = best.IsUnbounded,
            IsDecided = region.IsBounded || budget.Reason is null,
            Obstacle = region.IsBounded ? Messages.OutOfPrecision : OpenAtInfinity,
        };
        return verdict.ToResult(journal.Sign, budget);
    }

    /// <summary>The best point once a finite one has had its chance against the ray.</summary>
    private BestPoint SettleTie(BestPoint distant, double[] centre)
    {
        // One quadratic attains any finite optimum on a polyhedron (Frank and Wolfe, 1956), so its fall was rounding.
        if (goal.Terms is [{ Denominator.Quadric: { IsAffine: true } below }] && Numbers.Largest(below.Linear.Coefficients) == 0)
            distant.Ray = null;
        return (problem.Variables.Length <= MostVariablesForRetry ? Horizon.FindTie(distant, centre) : null) ?? distant;
    }

    /// <summary>A number that a goal is never below; null if no method that is allowed takes it.</summary>
    private double? Minimize(Goal part, BestPoint best, double[] centre)
    {
        int n = problem.Variables.Length;
        Levels[] readings = Method == Method.BranchAndBound || !double.IsFinite(best.Value) ? [] : Levels.Of(part, budget);
        bool isConvex = readings.Length > 0;
        double bound = isConvex ? double.PositiveInfinity : double.NegativeInfinity;
        foreach (Levels levels in readings)
        {
            journal.IsPartial |= readings.Length > 1;
            var search = new ConvexSearch(levels, best, journal);
            bound = Math.Min(bound, search.Run());
            isConvex &= !search.MetConcavity;
        }

        bool allowsBoxes = Method is Method.Auto or Method.BranchAndBound && n <= BoxSearch.MostVariables;
        bool isClosed = bound >= best.Cutoff && (best.Region.IsBounded || !best.Region.HasIntegers);
        if (isClosed || best.IsFinal || budget.IsSpent() || (isConvex && (!allowsBoxes || n > MostVariablesForRetry)))
            return bound;
        if (!allowsBoxes)
            return null;
        void Report(double lowest) => budget.Report(journal.Sign * best.Value, part == goal ? journal.Sign * lowest : double.NaN);
        return Math.Max(bound, new BoxSearch(part, best, centre) { Observer = Report }.Run());
    }

    /// <summary>
    /// The terms' absolute sum at the centre, unless that is zero by an accident that a point nearby does not share.
    /// </summary>
    private double FloorAt(double[] centre, Polyhedron region)
    {
        static bool IsClear(Quadric top, double[] x) => Math.Abs(top.At(x)) > 16 * Numbers.Epsilon * top.SizeAt(x);
        double SizeAt(double[] x) => goal.Terms.Sum(term => IsClear(term.Numerator.Quadric, x) ? Math.Abs(term.At(x)) : 0);
        double floor = SizeAt(centre);
        if (!(floor < 1))
            return 1;
        double[] nearby = [.. centre.Select((value, j) => value + region.Scale[j] * (0.1 + j * 0.618 % 0.3))];

        // Between whole points a denominator may be all but zero, so there the point nearby is a last resort.
        bool counts = region.Relaxed(region.Box).Admit(nearby) && (!region.HasIntegers || floor == 0);
        return Tolerance.FloorFor(Math.Max(floor, counts ? SizeAt(nearby) / 1024 : 0));
    }

    private Result Refuse(string reason) =>
        Result.Invalid($"the method {JsonNamingPolicy.KebabCaseLower.ConvertName(Method.ToString())} does not apply: {reason}");

    private Result TooLarge() => Result.Invalid(
        $"variables: branch and bound takes quadratic and square-root forms in at most {BoxSearch.MostVariables} "
        + $"variables, and this problem has {problem.Variables.Length}" + (Method == Method.Auto ? $"; {NotConvex}" : ""));
}

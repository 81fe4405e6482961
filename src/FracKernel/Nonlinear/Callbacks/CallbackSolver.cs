using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>
/// Solves a <see cref="ConvexProblem"/>: first for a point inside its convex constraints, and then for the optimum.
/// </summary>
internal sealed class CallbackSolver(ConvexProblem problem, Budget budget)
{
    private const string Empty = "no point satisfies the bounds, rows and convex constraints";
    private const string NoPoint = "double precision ran out before a feasible point was found";

    // A constraint that no point holds strictly may be broken by this part of its size at the centre.
    private const double Breach = 1e-9, Aim = 0.9;
    private readonly Journal journal = new(budget, problem.Sense == Sense.Maximize ? -1 : 1);

    public static Result Solve(ConvexProblem problem, Budget budget)
    {
        var solver = new CallbackSolver(problem, budget);
        Result result = solver.Solve();
        budget.Report(result.Objective, result.Bound);
        return result with { Name = problem.Name, Nodes = budget.Nodes, Trace = solver.journal.Trace, Seconds = budget.Seconds };
    }

    private Result Solve()
    {
        var linear = new Problem { Variables = problem.Variables, Constraints = problem.Constraints, Ratios = [default] };
        if ((Validation.FaultIn(budget.Options) ?? Validation.FaultIn(linear) ?? FaultInClass()) is { } fault)
            return Result.Invalid(fault);
        (Polyhedron Region, double[] Centre)? explored = null;
        Result empty = LinearSolver.Guard(budget, () =>
        {
            using var workspace = new Workspace(budget);
            explored = new Survey(linear, workspace).Explore();
            return new Result { Status = Status.Infeasible, Message = LinearAttempt.Empty };
        });
        if (explored is not var (region, centre))
            return empty;
        if (Array.FindIndex(region.Box, side => double.IsInfinity(side.Width)) is >= 0 and var open)
        {
            return Result.Invalid(
                $"variables[{open}]: it needs both bounds, since only on a bounded region do tangents prove a bound");
        }

        for (int j = 0; j < region.Variables; j++)
            region.Scale[j] = region.Box[j].Width;
        return FindInside(region, ref centre) ?? Optimize(region, centre);
    }

    private string? FaultInClass() =>
        problem.Ratios.IsDefaultOrEmpty ? "ratios: there must be at least one"
        : problem.Ratios.Any(ratio => ratio.Numerator is null || ratio.Denominator is null) ? "ratios: a function is null"
        : problem.ConvexConstraints.IsDefault || problem.ConvexConstraints.Any(oracle => oracle is null)
            ? "convexConstraints: a function is null"
        : !Enum.IsDefined(problem.Sense) ? "the sense is not set to a valid value"
        : problem.Variables.Any(variable => variable.IsInteger)
            ? "variables: the caller's own functions need continuous variables"
        : problem.Constraints.Any(row => row.Denominator is not null)
            ? "constraints: a row that limits a ratio is not supported here"
        : budget.Options.Method != Method.Auto ? "the caller's own functions have one method, so none can be chosen"
        : null;

    /// <summary>
    /// Lowers the largest constraint until it is well below zero. Gives a result only if the problem ends here.
    /// </summary>
    private Result? FindInside(Polyhedron region, ref double[] centre)
    {
        if (Array.TrueForAll(ConstraintsAt(centre), cut => cut.Numerator.Value < 0))
            return null;
        var one = new OracleAnswer(1, new double[region.Variables]);
        Cut[] OverOne(double[] x) => Array.ConvertAll(ConstraintsAt(x), cut => cut with { Denominator = one });
        var search = new LevelBundle(region, OverOne, constraints: _ => [], centre);
        bool IsEmpty() => search.Lower > 0;
        bool IsDeep() => search.Upper < 0 && search.Upper <= search.Lower / 4;
        if (search.Start())
            search.Run(() => IsEmpty() || IsDeep() || search.Upper - search.Lower <= Breach * search.Size);
        centre = search.Point;
        return Fault(search, "convexConstraints")
            ?? (IsEmpty() ? new Result { Status = Status.Infeasible, Message = Empty }
                : search.Upper <= Breach * search.Size ? null
                : new Result { Status = Status.Limit, Message = budget.Reason ?? NoPoint });
    }

    private Result Optimize(Polyhedron region, double[] inside)
    {
        var search = new LevelBundle(region, RatiosAt, ConstraintsAt, inside) { Observer = journal.Record };
        bool isStarted = search.Start();
        var tolerance = new Tolerance(budget.Options.Gap, Math.Min(1, search.Size));
        if (isStarted)
            search.Run(() => (tolerance with { Gap = Aim * tolerance.Gap }).Closes(search.Lower, search.Upper));
        var verdict = new Verdict(search.Upper, search.Point, search.Lower, tolerance)
        {
            Obstacle = search.Unusable is { } cut
                ? $"a value or a slope is not finite at {Messages.Point(cut.Point)}"
                : Messages.OutOfPrecision,
        };
        return Fault(search, "ratios") ?? verdict.ToResult(journal.Sign, budget);
    }

    /// <summary>The result for functions that are not what they must be; otherwise null.</summary>
    private Result? Fault(LevelBundle search, string list)
    {
        string Place(Cut cut) => $"{(cut.Denominator is null ? "convexConstraints" : list)}[{cut.Index}]";
        if (search.Concavity is { } concave)
        {
            return Result.Invalid($"{Place(concave)}: a tangent crosses the function, so a subgradient is wrong or "
                + (!Place(concave).StartsWith("ratios", StringComparison.Ordinal) ? "it is not convex"
                    : journal.Sign > 0 ? "this is not a convex function, 0 or more, over a concave one"
                    : "this is not a concave function, 0 or more at the optimum, over a convex one"));
        }

        return search.Unusable switch
        {
            { Denominator.Value: 0 } zero => new Result
            {
                Status = Status.DenominatorVanishes,
                Ratio = zero.Index,
                X = [.. zero.Point],
                Message = $"the denominator of {Place(zero)} is zero at a feasible point",
            },
            { Denominator.Value: < 0 } cut =>
                Result.Invalid($"{Place(cut)}: the denominator is negative at {Messages.Point(cut.Point)}"),
            { } cut when double.IsInfinity(search.Upper) =>
                Result.Invalid($"{Place(cut)}: a value or a slope is not finite at {Messages.Point(cut.Point)}"),
            _ => null,
        };
    }

    private Cut[] RatiosAt(double[] x) => [.. problem.Ratios.Select((ratio, i) =>
        new Cut(i, x, OracleAnswer.Of(ratio.Numerator, x, journal.Sign), OracleAnswer.Of(ratio.Denominator, x)))];

    private Cut[] ConstraintsAt(double[] x) =>
        [.. problem.ConvexConstraints.Select((oracle, k) => new Cut(k, x, OracleAnswer.Of(oracle, x), null))];
}

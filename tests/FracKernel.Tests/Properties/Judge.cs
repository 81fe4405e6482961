using FracKernel.Tests.Support;

namespace FracKernel.Tests.Properties;

/// <summary>Holds results against their problems and one another. Each check gives what is wrong, in words, or null.</summary>
/// <param name="size">The most that the terms' sizes sum to at a central point, in the problem as it was drawn.</param>
/// <param name="hazard">What makes that problem hard.</param>
internal sealed class Judge(double size, Hazard hazard)
{
    private const double Gap = 1e-6, RowTolerance = 1e-8;

    // On an unbounded region, a central point may lie well beyond the points that the size was measured at.
    private const double Leeway = 100;

    /// <summary>Whether two answers differed in a way that the documented tolerances allow.</summary>
    public bool HasCloseCall { get; private set; }

    /// <summary>Judges a result by its own evidence, and by the best value that a feasible point is known to have.</summary>
    public string? FaultIn(Attempt attempt, Rational? best)
    {
        (Problem problem, Result result, double[] x) = (attempt.Problem, attempt.Result, [.. attempt.Result.X]);
        double scale = ScaleOf(attempt, result.Status == Status.Unattained ? result.Bound : result.Objective);
        return result.Status switch
        {
            _ when result.Seconds >= Attempt.Hang.TotalSeconds => "the node limit did not end the solve",
            Status.Invalid => "a valid problem is refused",
            Status.Infeasible => best is null ? null : "the region has a point",
            Status.Limit or Status.Unattained or Status.Unbounded when x is [] =>
                FaultInRay(problem, result) ?? FaultInBound(problem, result, best, scale),
            _ when x is [] || !Exact.Contains(problem, x, RowTolerance) => "the point is outside the region",
            Status.DenominatorVanishes => FaultInZero(problem.Ratios[result.Ratio!.Value], x),
            Status.Optimal when !(Math.Abs(result.Objective - result.Bound) <= Gap * scale) => "the gap is open",
            _ => FaultInValue(problem, result, x, scale)
                ?? FaultInRay(problem, result) ?? FaultInBound(problem, result, best, scale),
        };
    }

    /// <summary>Two solves of the same problem have the same status, unless one met a limit, and their ranges overlap.</summary>
    public string? FaultIn(Attempt first, Attempt second)
    {
        (Status one, Status other) = (first.Result.Status, second.Result.Status);

        // Rounding can make a degenerate region empty, or not, and methods may differ on that.
        bool areComparable = (first.Disguise.IsFaithful && second.Disguise.IsFaithful)
            || (first.Disguise == second.Disguise && (one, other) is (Status.Optimal, Status.Optimal));
        string? fault = !areComparable ? null
            : one != other && one != Status.Limit && other != Status.Limit ? $"the statuses differ: {one} and {other}"
            : Excludes(first, second) || Excludes(second, first) ? "the optima differ"
            : null;
        bool isCloseCall = fault is not null && (IsCloseCall(first, second) || IsCloseCall(second, first));
        HasCloseCall |= isCloseCall;
        return isCloseCall ? null : fault;
    }

    /// <summary>
    /// Far along its ray, a sum of linear ratios with small data falls steeply or is near its bound. The ray is rounded, so it is
    /// followed no further than its last bit allows. Other objectives may need a curve.
    /// </summary>
    public static string? FaultAlongRay(Problem problem, Result result)
    {
        if (result.Ray.IsEmpty || problem.Aggregate != Aggregate.Sum || !problem.IsLinear())
            return null;
        double reach = 1 + result.X.Max(Math.Abs);
        double At(double step) =>
            Exact.Objective(problem, [.. result.X.Zip(result.Ray, (x, d) => x + step * reach * d)])?.ToDouble() ?? double.NaN;
        bool holds = result.Status == Status.Unbounded
            ? problem.Sign() * (At(1e8) - At(1e9)) > 1e3
            : Math.Abs(At(1e9) - result.Bound) <= 1e-4 * (1 + Math.Abs(result.Bound));
        return holds ? null : $"far along the ray the value is {At(1e9):R}";
    }

    // Where a variable has no bound, a slope that is only rounding may be taken as zero.
    private static double SlackOf(Problem problem) => problem.IsBoxed() ? 1e-40 : 1e-11;

    private static string? FaultInBound(Problem problem, Result result, Rational? best, double scale)
    {
        double slack = SlackOf(problem) * scale;
        return best is { } value && double.IsFinite(result.Bound) && (problem.Sign() * (result.Bound - value) - slack).Sign > 0
            ? $"the bound is false: {value.ToDouble():R} is reached"
            : null;
    }

    private bool IsCloseCall(Attempt lenient, Attempt strict) => !Excludes(lenient, strict)
        && ((PassesAsOptimal(lenient, strict) && !Excludes(strict, lenient)) || PassesAsFeasible(lenient, strict));

    /// <summary>
    /// Whether a point between nearly parallel rows holds them only to the tolerance, with no exact point beside it: the region
    /// is empty, or may be so for these integers or after rounding.
    /// </summary>
    private bool PassesAsFeasible(Attempt lenient, Attempt strict) => hazard == Hazard.ParallelRows
        && !lenient.Result.X.IsEmpty && !Exact.Contains(lenient.Problem, [.. lenient.Result.X])
        && (strict.Result.Status == Status.Infeasible || !lenient.Disguise.IsFaithful
            || lenient.Problem.Variables.Any(variable => variable.IsInteger));

    /// <summary>
    /// Whether a point that is within the gap of an unattained value has passed as optimal, as the contract allows. The linear
    /// methods and the one for few variables may do so only under a hazard. A point near the origin that ties with that value
    /// is no such case: it shows that the other solve is wrong.
    /// </summary>
    private bool PassesAsOptimal(Attempt optimal, Attempt unattained)
    {
        bool isAllowed = hazard != Hazard.None || optimal.Method == Method.OuterSpace || !optimal.Problem.IsLinear();
        if (!isAllowed || (optimal.Result.Status, unattained.Result.Status) is not (Status.Optimal, Status.Unattained))
            return false;
        double limit = unattained.Result.Bound / unattained.Disguise.Worth;
        double value = optimal.Result.Objective / optimal.Disguise.Worth;
        return optimal.Disguise.ToOriginal(optimal.Result.X).Any(x => Math.Abs(x) > 1000)
            || Math.Abs(value - limit) > 1e-12 * Math.Max(1, Math.Abs(limit));
    }

    /// <summary>What the gap is relative to. Where the terms' size at the centre is 0 or is not known, the floor is 1.</summary>
    private double ScaleOf(Attempt attempt, double value)
    {
        bool isKnown = size > 0 && attempt.Disguise is { IsFaithful: true, HidesCentre: false }
            && (hazard != Hazard.ParallelRows || attempt.Problem.IsBoxed());
        return double.MaxNumber(isKnown ? Math.Min(1, Leeway * size * attempt.Disguise.Worth) : 1, Math.Abs(value));
    }

    /// <summary>Whether one solve's bound cuts off, by more than the gap, what the other reaches or approaches.</summary>
    private bool Excludes(Attempt bounding, Attempt reaching)
    {
        (Result result, int sign) = (reaching.Result, bounding.Problem.Sign());
        double proved = bounding.Result.Bound - sign * SlackOf(bounding.Problem) * ScaleOf(bounding, bounding.Result.Bound);
        double bound = proved / bounding.Disguise.Worth * reaching.Disguise.Worth;
        double reached = result.Status == Status.Unattained ? result.Bound : result.Objective;
        return result.Status == Status.Unbounded
            ? double.IsFinite(bound)
            : sign * (bound - reached) > Gap * ScaleOf(reaching, reached);
    }

    private static string? FaultInValue(Problem problem, Result result, double[] x, double scale)
    {
        if (Exact.Objective(problem, x) is not { } value)
            return "a denominator is zero at the point";
        double error = Math.Abs((value - result.Objective).ToDouble());
        return !(error <= 1e-10 * Math.Max(scale, Math.Abs(result.Objective)))
            ? $"the value at the point is {value.ToDouble():R}"
            : problem.Sign() * (result.Bound - result.Objective) > 0 ? "the point beats the bound"
            : null;
    }

    private static string? FaultInRay(Problem problem, Result result)
    {
        static double Cone(double limit) => double.IsFinite(limit) ? 0 : limit;
        Problem cone = problem with
        {
            Variables = [.. problem.Variables.Select(v => new Variable(v.Name, Cone(v.Lower), Cone(v.Upper)))],
            Constraints = [.. problem.Constraints.Select(row =>
                row with { Form = row.Form.WithConstant(0), Lower = Cone(row.Lower), Upper = Cone(row.Upper) })],
        };
        return result.Status is not (Status.Unbounded or Status.Unattained) ? null
            : result.Ray.All(step => step == 0) ? "there is no ray"
            : !Exact.Contains(cone, [.. result.Ray], RowTolerance) ? "the ray leaves the region"
            : null;
    }

    private static string? FaultInZero(Term term, double[] x)
    {
        double value = Exact.Radicand(term.Denominator, term.DenominatorCurvature, Exact.Point(x)).ToDouble();
        return Math.Abs(value) <= 1e-9 * (Exact.SizeOf(term.Denominator, x) + Math.Abs(term.Denominator.Constant))
            ? null
            : $"the denominator is {value:R} at the point";
    }
}

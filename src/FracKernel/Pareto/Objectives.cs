using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Pareto;

/// <summary>A feasible point and its costs, which are the objectives in the sense of a minimisation.</summary>
internal sealed record Candidate(double[] X, double[] Costs);

/// <summary>
/// The objectives of a problem, and the problems of one objective that stand for them. A ceiling on a ratio is a linear row, so
/// each of those is a single ratio or a min-max problem, and is solved with proof.
/// </summary>
internal sealed class Objectives
{
    // The gap of each solve, unless a finer one is asked for: it is far below any accuracy, and costs hardly more.
    private const double FineGap = 1e-9;

    // Ceilings at a point's own costs can leave just that point, which rounding may lose. They are then raised by this part.
    private const double Easing = 1e-11;

    // A size is at least this part of the terms that cancel in a cost, so that a gap of it is not mere rounding.
    private const double Cancelled = 1e-8;

    private readonly Problem problem;
    private readonly Term[] costs;
    private readonly Solver solver = new();
    private readonly Budget budget = new();
    private readonly CancellationToken cancellation;

    // For each cost, the most that its numerator changes as one variable moves by its scale.
    private double[] steps = [];

    public Objectives(Problem problem, SolverOptions options, CancellationToken cancellation)
    {
        (this.problem, this.cancellation) = (problem, cancellation);
        costs = [.. problem.Ratios.Select(term => term with { Weight = NormalForm.SenseOf(problem) * term.Weight })];
        budget.Start(options, cancellation);
    }

    public int Count => costs.Length;

    public double Seconds => budget.Seconds;

    /// <summary>
    /// The first result that stopped the work, with the objective that it is about as its ratio; null while none has.
    /// </summary>
    public Result? Obstacle { get; private set; }

    /// <inheritdoc cref="Budget.IsOverdueAt"/>
    public bool IsOverdueAt(int step, long workOfStep)
    {
        bool isOverdue = budget.IsOverdueAt(step, workOfStep);
        Obstacle ??= isOverdue ? new Result { Status = Status.Limit, Message = budget.Reason } : null;
        return isOverdue;
    }

    public Candidate At(double[] x) => new(x, Array.ConvertAll(costs, cost => Numbers.Accurate(cost, x)));

    public ParetoPoint Describe(Candidate point) =>
        new([.. point.X], [.. point.Costs.Select(cost => Budget.Known(NormalForm.SenseOf(problem) * cost))]);

    /// <summary>One ceiling for each objective, all infinite but one.</summary>
    public double[] Ceilings(int objective = -1, double ceiling = 0) =>
        [.. Enumerable.Range(0, Count).Select(k => k == objective ? ceiling : double.PositiveInfinity)];

    /// <summary>Whether the region has a point, and no denominator vanishes on it.</summary>
    public bool CheckRegion()
    {
        if (Take(Solve([.. costs.Select(cost => cost with { Numerator = default })], Ceilings()), null) is not var (point, _))
            return false;
        var frame = new Frame(problem, point.X);
        steps = Array.ConvertAll(costs, cost => Numbers.Largest(frame.ToLocal(cost.Numerator).Slopes));
        return true;
    }

    /// <summary>The point with the least of one cost under some ceilings, and a proved bound; null after an obstacle.</summary>
    public (Candidate Point, double Bound)? Minimize(int objective, double[] ceilings) =>
        Take(Solve([costs[objective]], ceilings), objective);

    /// <summary>The point where the largest of (cost - reference) / scale is least; null after an obstacle.</summary>
    public Candidate? Approach(double[] reference, double[] scales)
    {
        Term[] terms =
            [.. costs.Select((cost, k) => new Term(Excess(cost, reference[k]), cost.Denominator, 1 / scales[k]))];
        return Take(Solve(terms, Ceilings()), null)?.Point;
    }

    /// <summary>
    /// Lowers each cost in turn, from <paramref name="first"/>, with no other allowed to rise. What that leaves is efficient. A
    /// gain within the gap is not taken, so an efficient point comes back as it is.
    /// </summary>
    public Candidate Improve(Candidate point, int first = 0, int skipped = 0)
    {
        for (int turn = skipped; turn < Count && Obstacle is null; turn++)
        {
            int objective = (first + turn) % Count;
            if (Lower(point, objective) is not var (found, bound))
                continue;
            double allowed = Math.Max(budget.Options.Gap, 4 * FineGap) * SizeOf(objective, point.X);
            if (found.Costs[objective] < point.Costs[objective] - allowed / 2 && !(bound >= point.Costs[objective] - allowed))
                point = found;
            else if (!(bound >= point.Costs[objective] - allowed))
                Obstacle = new Result { Status = Status.Limit, Message = Messages.OutOfPrecision };
        }

        return point;
    }

    /// <summary>Where a cost has no least value under a point's ceilings: a point that is a good part of the way there.</summary>
    public Candidate Follow(Candidate point, Result endless)
    {
        (int objective, double[] ceilings) = (endless.Ratio!.Value, [.. point.Costs]);
        ceilings[objective] = endless.Status == Status.Unattained
            ? (ceilings[objective] + endless.Bound) / 2
            : ceilings[objective] - SizeOf(objective, point.X);
        Result result = Solve([costs[objective] with { Numerator = default }], ceilings);
        return result.Status == Status.Optimal ? At([.. result.X]) : point;
    }

    /// <summary>
    /// What the gap of a cost is a part of: its value, or where that is small, its slope up to 1. Neither depends on the units
    /// or the origin of the variables.
    /// </summary>
    public double SizeOf(int objective, double[] x)
    {
        (LinearForm f, LinearForm g, double weight, _) = costs[objective];
        double factor = Math.Abs(weight / Numbers.Accurate(g, x));
        double terms = Math.Max(Cancelled * Numbers.Magnitude(f, x), steps[objective] / 16);
        return Math.Max(factor * Math.Abs(Numbers.Accurate(f, x)), Math.Min(1, factor * terms));
    }

    private (Candidate Point, double Bound)? Lower(Candidate point, int objective)
    {
        double[] Raised(double part) =>
            [.. point.Costs.Select((cost, k) => k == objective ? double.PositiveInfinity : cost + part * SizeOf(k, point.X))];
        Result result = Solve([costs[objective]], Raised(0));
        if (result.Status is Status.Infeasible or Status.Limit)
            result = Solve([costs[objective]], Raised(Easing));
        return result.Status == Status.Infeasible ? null : Take(result, objective);
    }

    /// <summary>weight f - level g</summary>
    private LinearForm Excess(Term cost, double level)
    {
        (double[] f, double[] g) = (new double[problem.Variables.Length], new double[problem.Variables.Length]);
        cost.Numerator.CopyCoefficientsTo(f);
        cost.Denominator.CopyCoefficientsTo(g);
        return new LinearForm(
            f.Zip(g, (top, bottom) => cost.Weight * top - level * bottom).ToArray(),
            cost.Weight * cost.Numerator.Constant - level * cost.Denominator.Constant);
    }

    private Result Solve(Term[] terms, double[] ceilings)
    {
        if (budget.IsSpent())
            return new Result { Status = Status.Limit, Message = budget.Reason };
        IEnumerable<Constraint> rows = costs.Zip(ceilings).Where(pair => double.IsFinite(pair.Second)).Select(pair =>
            (pair.First.Weight > 0
                ? new Constraint(pair.First.Numerator, Upper: pair.Second / pair.First.Weight)
                : new Constraint(pair.First.Numerator, Lower: pair.Second / pair.First.Weight))
            with
            { Denominator = pair.First.Denominator });
        SolverOptions limits = budget.Options;
        SolverOptions options = limits with
        {
            Gap = Math.Min(limits.Gap, FineGap),
            TimeLimit = limits.TimeLimit is { } limit ? TimeSpan.FromSeconds(Math.Max(0, limit.TotalSeconds - Seconds)) : null,
            NodeLimit = limits.NodeLimit - budget.Nodes,
            Progress = null,
            Trace = false,
        };
        Problem part = problem with
        {
            Sense = Sense.Minimize,
            Aggregate = Aggregate.Max,
            Ratios = [.. terms],
            Constraints = [.. problem.Constraints, .. rows],
        };
        Result result = solver.Solve(part, options, cancellation);
        budget.Nodes += result.Nodes;
        return result;
    }

    // A solve that only missed the fine gap still has a point and a bound.
    private (Candidate Point, double Bound)? Take(Result result, int? objective)
    {
        if (result.Status == Status.Optimal || (result.Status == Status.Limit && result.Gap >= 0 && !budget.IsSpent()))
            return (At([.. result.X]), result.Bound);
        Obstacle ??= result.Status switch
        {
            Status.Unbounded or Status.Unattained when objective is not null => result with
            {
                Ratio = objective,
                Message = $"ratios[{objective}] has no best value: it keeps improving towards infinity",
            },
            Status.Invalid when result.Message!.Contains("both signs", StringComparison.Ordinal) =>
                Result.Invalid("ratios: a denominator takes both signs between the integer points, which is not supported"),
            _ => result,
        };
        return null;
    }
}

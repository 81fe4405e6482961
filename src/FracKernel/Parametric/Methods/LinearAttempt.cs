using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>One try at a linear problem in one normal form: signs first, then the search, then the verdict.</summary>
internal sealed class LinearAttempt(NormalForm form, Method method, double gap, Journal journal)
{
    public const string Empty = "no point satisfies the bounds and rows";

    // The search aims a little inside the gap and far below its floor, which is only an estimate.
    private const double GapAimedAt = 0.9, FloorAimedAt = 1e-3;

    /// <summary>
    /// Whether a result owes its gap to a floor that is far too high at its own point. That happens when free variables hide how
    /// far from the origin the problem lies.
    /// </summary>
    public bool IsCoarse(Result result) =>
        result.Status is Status.Optimal or Status.Unattained && !result.X.IsEmpty
        && Math.Abs(result.Bound) < FloorAimedAt * result.Floor
        && Math.Abs(result.Objective - result.Bound) > gap * Math.Abs(result.Objective)
        && new NormalForm(form.Problem, result.X.AsSpan()).FloorAt(new double[result.X.Length]) < result.Floor / 64;

    public Result Run(Workspace workspace)
    {
        Cells cells = new Cells(form.Ratios, workspace).Divide(form.Region);
        if (Obstacle(form, cells) is { } obstacle)
            return obstacle;

        Cell first = cells.Found[0];
        var tolerance = new Tolerance(gap, form.FloorAt(first.Start));
        var aim = new Tolerance(GapAimedAt * gap, (form.Region.Integer is null ? FloorAimedAt : 0.1) * tolerance.Floor);
        bool largest = NormalForm.TakesLargest(form.Problem);
        bool isWhole = cells.Found.Count == 1 && Alternatives.IsConvex(form.Ratios, largest);
        journal.IsPartial |= !isWhole;
        var solver = new MinMaxSolver(method == Method.Auto ? Scope.Fastest(form) : method, aim, workspace, journal);
        var alternatives = new Alternatives(form.Ratios, largest, solver, aim, workspace);
        foreach (Cell cell in cells.Found)
        {
            form.Orient(cell);
            alternatives.Solve(cell);
        }

        Finding best = alternatives.Best;
        bool hasDual = isWhole && first.Explorer.Region == form.Region;
        return Conclude(hasDual ? best : best with { Proof = null }, tolerance, workspace.Budget);
    }

    /// <summary>The result for a region that is empty or lets a denominator vanish; otherwise null.</summary>
    public static Result? Obstacle(NormalForm form, Cells cells) =>
        cells.Zero is var (ratio, where)
            ? new Result
            {
                Status = Status.DenominatorVanishes,
                Ratio = ratio,
                X = [.. form.Frame.ToOriginal(where)],
                Message = $"the denominator of ratios[{ratio}] is zero at a feasible point",
            }
            : cells.Found.Count == 0 ? new Result { Status = Status.Infeasible, Message = Empty } : null;

    private Result Conclude(Finding best, Tolerance tolerance, Budget budget)
    {
        double[] x = form.Frame.ToOriginal(best.Point);
        double value = x.Length > 0 && form.IsFeasible(x) ? form.ValueAt(x) : double.NaN;
        double lower = double.MinNumber(Math.Min(best.Lower, best.Limit), value);
        bool isReached = best.Ray is null || value <= best.Limit + MinMaxSolver.Tie * tolerance.ScaleAt(best.Limit);

        // A search that was stopped cannot tell an optimum from a point on the way to a limit.
        bool isDecided = budget.Reason is null || form.Region.IsKnownBounded;
        (Status status, string? message) =
            double.IsNegativeInfinity(best.Limit) ? (Status.Unbounded, Messages.Unbounded)
            : isReached && isDecided && tolerance.Closes(lower, value) ? (Status.Optimal, null)
            : !isReached && tolerance.Closes(lower, best.Limit) ? (Status.Unattained, Messages.Unattained)
            : (Status.Limit, budget.Reason ?? Messages.OutOfPrecision);
        return new Result
        {
            Status = status,
            Message = message,
            Objective = Budget.Known(form.Sense * value),
            Bound = Budget.Known(form.Sense * lower),
            Gap = Budget.Known(tolerance.Between(lower, value)),
            Floor = tolerance.Floor,
            X = double.IsFinite(value) ? [.. x] : [],
            Ray = status is Status.Unbounded or Status.Unattained ? [.. form.Frame.ToOriginalRay(best.Ray)] : [],
            Dual = best.Proof is var (weights, multipliers) ? form.ToDual(weights, multipliers) : null,
        };
    }
}

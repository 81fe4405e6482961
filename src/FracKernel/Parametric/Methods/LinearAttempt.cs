using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>One try at a linear problem in one normal form: signs first, then the search, then the verdict.</summary>
internal static class LinearAttempt
{
    public const string Empty = "no point satisfies the bounds and rows";

    // The search aims a little inside the gap and far below its floor, which is only an estimate.
    private const double GapAimedAt = 0.9, FloorAimedAt = 1e-3;

    public static Result Run(NormalForm form, Method method, double gap, Workspace workspace, Journal journal)
    {
        Cells cells = new Cells(form.Ratios, workspace).Divide(form.Region);
        if (cells.Zero is var (ratio, where))
        {
            return new Result
            {
                Status = Status.DenominatorVanishes,
                Ratio = ratio,
                X = [.. form.Frame.ToOriginal(where)],
                Message = $"the denominator of ratios[{ratio}] is zero at a feasible point",
            };
        }

        if (cells.Found is not [Cell first, ..])
            return new Result { Status = Status.Infeasible, Message = Empty };

        var tolerance = new Tolerance(gap, form.FloorAt(first.Start));
        var aim = new Tolerance(GapAimedAt * gap, (form.Region.Integer is null ? FloorAimedAt : 0.1) * tolerance.Floor);
        bool largest = NormalForm.TakesLargest(form.Problem), isWhole = cells.Found.Count == 1 && Alternatives.IsConvex(form.Ratios, largest);
        journal.IsPartial |= !isWhole;
        var alternatives = new Alternatives(form.Ratios, largest, new MinMaxSolver(method, aim, workspace, journal), aim, workspace);
        foreach (Cell cell in cells.Found)
        {
            form.Orient(cell);
            alternatives.Solve(cell);
        }

        Finding best = alternatives.Best;
        return Conclude(form, isWhole && first.Explorer.Region == form.Region ? best : best with { Proof = null }, tolerance, workspace.Budget);
    }

    private static Result Conclude(NormalForm form, Finding best, Tolerance tolerance, Budget budget)
    {
        double[] x = form.Frame.ToOriginal(best.Point);
        double value = x.Length > 0 && form.IsFeasible(x) ? form.ValueAt(x) : double.NaN;
        double lower = double.MinNumber(Math.Min(best.Lower, best.Limit), value);
        bool isReached = best.Ray is null || value <= best.Limit + MinMaxSolver.Tie * tolerance.ScaleAt(best.Limit);
        (Status status, string? message) =
            double.IsNegativeInfinity(best.Limit) ? (Status.Unbounded, "the objective improves without limit along the ray")
            : isReached && tolerance.Closes(lower, value) ? (Status.Optimal, null)
            : !isReached && tolerance.Closes(lower, best.Limit) ? (Status.Unattained, "the bound is approached along the ray, but never reached")
            : (Status.Limit, budget.Reason ?? Tolerance.OutOfPrecision);
        return new Result
        {
            Status = status,
            Message = message,
            Objective = Budget.Known(form.Sense * value),
            Bound = Budget.Known(form.Sense * lower),
            Gap = Budget.Known((value - lower) / tolerance.ScaleAt(value)),
            X = double.IsFinite(value) ? [.. x] : [],
            Ray = status is Status.Unbounded or Status.Unattained ? [.. form.Frame.ToOriginalRay(best.Ray)] : [],
            Dual = best.Proof is var (weights, multipliers) ? form.ToDual(weights, multipliers) : null,
        };
    }
}

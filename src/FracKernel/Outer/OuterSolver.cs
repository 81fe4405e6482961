using FracKernel.Global;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>
/// Solves sums of linear ratios in many variables, or with integers: signs first, then a search, then the verdict.
/// </summary>
internal sealed class OuterSolver(Problem problem, Budget budget, bool alwaysHighs)
{
    private const string NoBound =
        "a term improves without limit on this unbounded region, and no bound on the sum was found; give the variables bounds";

    // In units of a variable's scale.
    private const double TieReach = 1024;

    private readonly NormalForm form = new(Summands.Bare(problem));
    private readonly int sense = NormalForm.SenseOf(problem);

    /// <summary>
    /// Whether a problem that no parametric method takes is better solved here than by spatial branch and bound. That one costs
    /// more with each variable and this one with each ratio; they were measured to cross at about 6 ratios for each variable past
    /// 6. That one also settles more of what happens at infinity.
    /// </summary>
    public static bool IsPreferred(Problem problem) => SumValidation.FaultInClass(problem) is not null
        || (problem.Ratios.Length <= 6 * (problem.Variables.Count(variable => variable.Lower != variable.Upper) - 6)
            && problem.Constraints.All(row => row.Denominator is null)
            && new Region(problem, new Frame(problem)).IsKnownBounded);

    /// <summary>
    /// Solves a valid linear problem that has no ratio rows. HiGHS for every program is a second opinion for tests.
    /// </summary>
    public static Result Solve(Problem problem, Budget budget, bool alwaysHighs = false)
    {
        if (problem.Aggregate != Aggregate.Sum && problem.Ratios.Length > 1)
            return Result.Invalid("the method outer-space does not apply: it is for a sum of ratios");
        Result result = LinearSolver.Guard(budget, () => new OuterSolver(problem, budget, alwaysHighs).Run());
        return result with { Nodes = budget.Nodes };
    }

    private Result Run()
    {
        using var workspace = new Parametric.Workspace(budget, alwaysHighs);
        Cells cells = new Cells(form.Ratios, workspace).Divide(form.Region);
        if (LinearAttempt.Obstacle(form, cells) is { } obstacle)
            return obstacle;

        var best = new BestKnown(problem, form, new Tolerance(budget.Options.Gap, FloorAt(cells.Found[0].Start)));
        double bound = double.PositiveInfinity;
        foreach (Cell cell in cells.Found)
        {
            double elsewhere = cell == cells.Found[^1] ? bound : double.NegativeInfinity;
            bound = Math.Min(bound, Search(cell, cell.Explorer.Region, best, here => Math.Min(here, elsewhere)));
        }

        best.SeeksTie = !best.IsReached && best.Tolerance.Closes(bound, best.Limit);
        foreach (Cell cell in cells.Found.TakeWhile(_ => best.SeeksTie && !best.IsReached))
            Search(cell, NearPart(cell), best, _ => bound);
        return Conclude(best, bound);
    }

    /// <summary>The part of a cell in which a point that ties with a ray is looked for.</summary>
    private static Region NearPart(Cell cell)
    {
        Region region = cell.Explorer.Region;
        return region.With(Enumerable.Range(0, region.Variables)
            .Where(j => double.IsInfinity(region.ImpliedUpper[j] - region.ImpliedLower[j]))
            .Select(j => (new AffineForm([j], [1], -cell.Start[j]), -TieReach, TieReach)));
    }

    /// <summary>Gives a bound on a part of a cell. For reports of progress, it is turned into one on the whole problem.</summary>
    private double Search(Cell cell, Region part, BestKnown best, Func<double, double> overall)
    {
        form.Orient(cell);
        var affine = new Lifting(Summands.Of(problem, form.Ratios), part);
        best.Enter(affine.Region, affine.Terms, cell.Start);
        if (affine.Terms.Length == 0)
            return 0;
        try
        {
            using Root root = Root.Create(affine, cell.Start, best, budget, alwaysHighs);
            root.FindPoints();
            using var relaxation = new Relaxation(root.Lifting, best, budget, alwaysHighs);
            void Report(double bound) => budget.Report(sense * best.Value, sense * overall(bound));
            return new OuterSearch(root, relaxation, best, budget, Report).Run();
        }
        catch (UnsettledException)
        {
            return double.NegativeInfinity;
        }
    }

    /// <summary>
    /// The gap's floor: the sum of the terms' sizes at a point, up to 1. A ratio that is zero there counts by its slope.
    /// </summary>
    private double FloorAt(double[] u)
    {
        (Ratios ratios, double sum) = (form.Ratios, 0);
        foreach ((int index, Term term) in problem.Ratios.Index())
        {
            ReadOnlySpan<double> f = ratios.Numerator(index);
            double top = Math.Max(Math.Abs(ratios.At(f, index, u)), Numbers.Largest(f) / 16);
            double size = top / Math.Abs(ratios.At(ratios.Denominator(index), index, u));
            sum += Math.Abs(term.Weight) * (term.Transform == Transform.Square ? size * size : size);
        }

        return sum is > 0 and < 1 ? sum : 1;
    }

    private Result Conclude(BestKnown best, double bound)
    {
        (Tolerance tolerance, bound) = (best.Tolerance, Math.Min(bound, best.Least));
        (Status status, string? message) =
            double.IsNegativeInfinity(best.Limit) ? (Status.Unbounded, Messages.Unbounded)
            : best.IsReached && tolerance.Closes(bound, best.Value) ? (Status.Optimal, null)
            : best.SeeksTie && !best.IsReached && budget.Reason is null ? (Status.Unattained, Messages.Unattained)
            : (Status.Limit, budget.Reason
                ?? (double.IsFinite(bound) || form.Region.IsKnownBounded ? Messages.OutOfPrecision : NoBound));
        return new Result
        {
            Status = status,
            Message = message,
            Objective = Budget.Known(sense * best.Value),
            Bound = Budget.Known(sense * bound),
            Gap = Budget.Known((best.Value - bound) / tolerance.ScaleAt(best.Value)),
            X = [.. best.X],
            Ray = status is Status.Unbounded or Status.Unattained ? [.. form.Frame.ToOriginalRay(best.Ray)] : [],
        };
    }
}

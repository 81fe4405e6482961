using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>One solve in coordinates about a point, or about the origin: signs first, then a search, then the verdict.</summary>
internal sealed class OuterAttempt(Problem problem, double[] near, Budget budget, bool alwaysHighs)
{
    private const string NoBound =
        "a term improves without limit on this unbounded region, and no bound on the sum was found; give the variables bounds";

    // In units of a variable's scale.
    private const double TieReach = 1024;

    // A denominator that is this many times less than its terms shows that the region is far from the origin for its size.
    private const double Cancellation = 256;

    private readonly NormalForm form = new(Summands.Bare(problem), near, budget: budget);
    private readonly int sense = NormalForm.SenseOf(problem);

    public Result Run()
    {
        using var workspace = new Parametric.Workspace(budget, alwaysHighs);
        Cells cells = new Cells(form.Ratios, workspace).Divide(form.Region);
        if (LinearAttempt.Obstacle(form, cells) is { } obstacle)
            return obstacle;

        // Equations that agree only to the rounding of large numbers may have no point in finer coordinates.
        if (near.Length == 0 && BetterCentre(cells.Found[0]) is { } centre
            && new OuterAttempt(problem, centre, budget, alwaysHighs).Run() is { Status: not Status.Infeasible } recentred)
        {
            return recentred;
        }

        var best = new BestKnown(problem, form, new Tolerance(budget.Options.Gap, FloorAt(cells.Found[0].Start)));
        double bound = double.PositiveInfinity;
        foreach (Cell cell in cells.Found)
        {
            double elsewhere = cell == cells.Found[^1] ? bound : double.NegativeInfinity;
            bound = Math.Min(bound, Search(cell, cell.Explorer.Region, best, here => Math.Min(here, elsewhere)));
        }

        best.SeeksTie = !best.IsReached && best.Tolerance.Closes(bound, best.Limit);
        double nearby = double.PositiveInfinity;
        foreach (Cell cell in cells.Found.TakeWhile(_ => best.SeeksTie && !best.IsReached))
            nearby = Math.Min(nearby, Search(cell, NearPart(cell), best, _ => bound));
        return Conclude(best, bound, excludesTie: best.SeeksTie && nearby > best.Limit);
    }

    /// <summary>Whether a result owes its gap to a floor that is far too high at this attempt's centre, its own point.</summary>
    public bool IsCoarse(Result result) => FloorAt(new double[near.Length]) is var floor && floor < result.Floor / 64
        && (result.Status == Status.Unattained
            || Math.Abs(result.Objective - result.Bound) > new Tolerance(budget.Options.Gap, floor).At(result.Objective));

    /// <summary>
    /// The next centre, if this one is far from where the ratios change: the start, if a denominator cancels there; or the point
    /// of an unbounded region where the denominators are least, if a whole ratio does. Binary variables stay 0 or 1.
    /// </summary>
    private double[]? BetterCentre(Cell cell)
    {
        static bool Cancels(AffineForm half, double[] u) => half.SizeAt(u) > Cancellation * Math.Abs(half.At(u));
        (Ratios ratios, IEnumerable<int> all) = (form.Ratios, Enumerable.Range(0, form.Ratios.Count));
        double[]? u = !form.Region.IsKnownBounded && Innermost(cell) is { } inner
            && all.Any(term => Cancels(ratios.DenominatorForm(term), inner)
                && (Cancels(ratios.NumeratorForm(term), inner) || Numbers.Largest(ratios.NumeratorForm(term).Slopes) == 0))
            ? inner
            : all.Any(term => Cancels(ratios.DenominatorForm(term), cell.Start)) ? cell.Start : null;
        bool Stays(int j) => problem.Variables[j].IsInteger && Math.Abs(u[j]) <= 1;
        return u is null ? null : form.Frame.ToOriginal([.. u.Select((value, j) => Stays(j) ? 0 : value)]);
    }

    /// <summary>Where the sum of the denominators, each as a share of its value at the start, is least.</summary>
    private double[]? Innermost(Cell cell)
    {
        double[] sum = new double[form.Region.Variables + 1];
        foreach (AffineForm denominator in Enumerable.Range(0, form.Ratios.Count).Select(form.Ratios.DenominatorForm))
        {
            double atStart = denominator.At(cell.Start);
            for (int k = 0; k < denominator.Slopes.Length; k++)
                sum[denominator.Indices[k]] += denominator.Slopes[k] / atStart;
        }

        return cell.Explorer.MinimizeRelaxed(AffineForm.FromDense(sum)).Point is { } low ? form.Region.Admit(low) : null;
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
        var affine = new Lifting(Summands.Of(problem, form.Ratios, budget), part);
        best.Enter(affine.Region, affine.Terms, cell.Start);
        if (affine.Terms.Length == 0)
            return 0;
        double onBox = affine.Terms.LeastOnBox(part);
        try
        {
            budget.CheckAt(0, form.Ratios.Count * form.Ratios.WorkOfTerm);
            using Root root = Root.Create(affine, cell.Start, best, budget, alwaysHighs);
            root.FindPoints();
            using var relaxation = new Relaxation(root.Lifting, best, budget, alwaysHighs);
            void Report(double bound) => budget.Report(sense * best.Value, sense * overall(Math.Max(onBox, bound)));
            return Math.Max(onBox, new OuterSearch(root, relaxation, best, budget, Report).Run());
        }
        catch (Exception error) when (error is UnsettledException or OverdueException)
        {
            return onBox;
        }
    }

    /// <summary>The gap's floor: the sum of the terms' sizes at a point, up to 1.</summary>
    private double FloorAt(double[] u) => Tolerance.FloorFor(problem.Ratios.Select((term, index) =>
        Math.Abs(term.Weight) * Math.Pow(form.SizeAt(index, u), term.Transform == Transform.Square ? 2 : 1)).Sum());

    private Result Conclude(BestKnown best, double bound, bool excludesTie)
    {
        (Tolerance tolerance, bound) = (best.Tolerance, Math.Min(bound, best.Least));
        bool isDecided = budget.Reason is null || form.Region.IsKnownBounded;
        (Status status, string? message) =
            double.IsNegativeInfinity(best.Limit) ? (Status.Unbounded, Messages.Unbounded)
            : best.IsReached && isDecided && tolerance.Closes(bound, best.Value) ? (Status.Optimal, null)
            : excludesTie && !best.IsReached ? (Status.Unattained, Messages.Unattained)
            : (Status.Limit, budget.Reason
                ?? (double.IsFinite(bound) || form.Region.IsKnownBounded ? Messages.OutOfPrecision : NoBound));
        return new Result
        {
            Status = status,
            Message = message,
            Objective = Budget.Known(sense * best.Value),
            Bound = Budget.Known(sense * bound),
            Gap = Budget.Known(tolerance.Between(bound, best.Value)),
            Floor = tolerance.Floor,
            X = [.. best.X],
            Ray = status is Status.Unbounded or Status.Unattained ? [.. form.Frame.ToOriginalRay(best.Ray)] : [],
        };
    }
}

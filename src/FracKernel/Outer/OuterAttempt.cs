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
        if (near.Length == 0 && BetterCentre(cells.Found[0].Start) is { } centre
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

    /// <summary>A point as the next centre, if a denominator cancels there. Binary variables stay 0 or 1.</summary>
    private double[]? BetterCentre(double[] u)
    {
        bool Cancels(AffineForm denominator) => denominator.SizeAt(u) > Cancellation * Math.Abs(denominator.At(u));
        if (!Enumerable.Range(0, form.Ratios.Count).Select(form.Ratios.DenominatorForm).Any(Cancels))
            return null;
        bool Stays(int j) => problem.Variables[j].IsInteger && Math.Abs(u[j]) <= 1;
        return form.Frame.ToOriginal([.. u.Select((value, j) => Stays(j) ? 0 : value)]);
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

    private Result Conclude(BestKnown best, double bound, bool excludesTie)
    {
        (Tolerance tolerance, bound) = (best.Tolerance, Math.Min(bound, best.Least));
        (Status status, string? message) =
            double.IsNegativeInfinity(best.Limit) ? (Status.Unbounded, Messages.Unbounded)
            : best.IsReached && tolerance.Closes(bound, best.Value) ? (Status.Optimal, null)
            : excludesTie && !best.IsReached ? (Status.Unattained, Messages.Unattained)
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

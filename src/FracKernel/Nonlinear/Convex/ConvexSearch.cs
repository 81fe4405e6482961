using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>
/// The parametric methods for a convex numerator over a concave denominator, for the mirror of that, and for the largest of
/// several such ratios. Integer variables are branched on, depth first, with the subproblem at the cutoff as the test.
/// </summary>
internal sealed class ConvexSearch(Levels levels, BestPoint best, Journal journal)
{
    private const double Aim = 0.9, Fractional = 1e-9, Wide = 1 << 30;
    private const int MostWalks = 3, StepsForEachStride = 3;
    private readonly Polyhedron region = best.Region;
    private readonly Budget budget = best.Region.Budget;
    private readonly QuadraticProgram program = new(best.Region.Budget);

    /// <summary>Whether the problem turned out not to be convex at a level that mattered.</summary>
    public bool MetConcavity { get; private set; }

    /// <summary>Gives a number that the goal is never below.</summary>
    public double Run()
    {
        if (!region.HasIntegers)
            return Descend(best);
        var relaxed = new BestPoint(levels.Goal, region.Relaxed(region.Box), best.Tolerance);
        relaxed.Offer(best.Point);
        journal.IsPartial = true;
        double bound = Descend(relaxed);

        // Integer points that lead to infinity are for the search over boxes.
        return MetConcavity || relaxed.Ray is not null || !double.IsFinite(bound)
            ? bound
            : Math.Max(bound, Branch(relaxed.Point, bound));
    }

    /// <summary>
    /// Solves near the start, follows the optimum outwards for as long as it is held back, and proves the bound.
    /// </summary>
    private double Descend(BestPoint found)
    {
        var subproblem = new ConvexLevel(levels, found.Region, found.Point, program) { Best = found };
        double bound = levels.Goal.Terms.Max(term => term.Of(term.Numerator.Range / term.Denominator.Range).Lower);
        if (!subproblem.CanProve(found.Value))
        {
            found.Offer(Approach(subproblem, found));
            if (MetConcavity = !subproblem.CanProve(found.Value))
                return bound;
        }

        for (int walk = 0; walk < MostWalks && !region.IsBounded; walk++)
        {
            double reach = subproblem.Reach;
            double[] Stride(double factor)
            {
                subproblem.Reach = reach * factor;
                return Approach(subproblem, found);
            }

            found.Offer(Stride(1));
            found.Follow(factor => Stride(factor) is var point && subproblem.IsAtReach ? point : found.Point);
            if (found.IsFinal)
                return double.NegativeInfinity;
            subproblem.Reach *= 1024;
            if (found.Ray is not null)
                subproblem.Restart();
            bound = Search(subproblem, found, bound);
            if (bound >= found.Cutoff || budget.IsSpent())
                return bound;
        }

        return region.IsBounded ? Search(subproblem, found, bound) : bound;
    }

    /// <summary>A few of Dinkelbach's steps, whose points are not offered.</summary>
    private double[] Approach(ConvexLevel subproblem, BestPoint found)
    {
        subproblem.Best = null;
        double level = found.Value;
        for (int step = 0; step < StepsForEachStride && subproblem.Solve(level).Ratio is var ratio && ratio < level; step++)
            (level, budget.Nodes) = (ratio, budget.Nodes + 1);
        subproblem.Best = found;
        return subproblem.Point;
    }

    private double Search(ConvexLevel subproblem, BestPoint found, double bound)
    {
        var search = new LevelSearch(
            budget.Options.Method == Method.Bisection ? LevelRule.Bisection : LevelRule.Primal,
            found.Tolerance with { Gap = Aim * Aim * found.Tolerance.Gap },
            budget)
        {
            Lower = bound,
            Upper = found.Value,
            FirstLevel = found.Ray is null ? double.NaN : (found.Value + found.Cutoff) / 2,
            Observer = journal.Record,
        };
        search.Run(subproblem, subproblem.Point);
        MetConcavity = subproblem.MetConcavity && search.Lower < found.Cutoff;
        return search.Lower;
    }

    /// <summary>Gives the cutoff if every part of the region is closed, and otherwise minus infinity.</summary>
    private double Branch(double[] start, double rootBound)
    {
        var open = new Stack<(Interval[] Box, double[] Start)>([([.. region.Box], start)]);
        double bound = double.PositiveInfinity;
        while (open.TryPop(out (Interval[] Box, double[] Start) node) && rootBound < best.Cutoff)
        {
            Polyhedron part = region.Relaxed(node.Box);
            double[] x = [.. node.Start];
            if (!region.Narrow(node.Box) || (!part.Admit(x) && IsEmpty(part, x)))
                continue;
            if (budget.IsSpent() || !part.Admit(x))
                return double.NegativeInfinity;
            budget.Nodes++;
            double before = best.Value;
            ParametricStep<double[]> step =
                new ConvexLevel(levels, part, x, program) { Reach = Wide }.Solve(best.Cutoff + best.Noise);
            if (budget.IsReportDue)
                budget.Report(journal.Sign * best.Value, journal.Sign * rootBound);
            if (step.Bound is { } proved and not double.NaN)
            {
                bound = Math.Min(bound, proved);
                continue;
            }

            x = step.Solution;
            int j = Enumerable.Range(0, x.Length).MaxBy(j => region.IsInteger[j] ? Math.Abs(x[j] - Math.Round(x[j])) : -1);
            bool isWhole = Math.Abs(x[j] - Math.Round(x[j])) <= Fractional;
            if (best.Offer(x) || (isWhole && best.Value < before))
                open.Push((node.Box, x));
            else if (x[j] == Math.Round(x[j]) || step.Value > 0 && isWhole)
                return double.NegativeInfinity;
            else
                PushParts(open, node.Box, x, j);
        }

        return open.Count == 0 && rootBound < best.Cutoff ? bound : rootBound;
    }

    /// <summary>The part that is nearer to the point is searched first.</summary>
    private static void PushParts(Stack<(Interval[], double[])> open, Interval[] box, double[] x, int j)
    {
        (Interval[] down, Interval[] up) = new Split(j, Math.Floor(x[j])).Apply(box);
        bool isNearerDown = x[j] - Math.Floor(x[j]) < 0.5;
        open.Push((isNearerDown ? up : down, x));
        open.Push((isNearerDown ? down : up, x));
    }

    private static bool IsEmpty(Polyhedron part, double[] x) =>
        part.Project([.. x]) == Highs.Outcome.Infeasible && TangentBound.ShowsEmpty(part, x);
}

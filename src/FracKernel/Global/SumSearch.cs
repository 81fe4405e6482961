using FracKernel.Polytopes;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>Solves a valid sum of ratios in few variables, from the region to the status.</summary>
internal sealed class SumSearch
{
    private const string Vanishes = "a denominator is zero on the region";
    private const string Empty = "no point satisfies all the bounds and rows";
    private const double RunAway = 1e9;
    private readonly SumWorkspace work;
    private readonly DenominatorCheck denominators;
    private readonly Incumbent best;
    private readonly PieceSearch pieces;
    private readonly Attainment attainment;
    private readonly LevelCuts levels;
    private double[] start = [], second = [];

    public SumSearch(Budget budget, int lanes)
    {
        work = new SumWorkspace(budget, lanes);
        var regular = new RegularPiece(work);
        (denominators, best) = (new DenominatorCheck(work.Terms), new Incumbent(work.Terms, work.Region.Membership));
        (pieces, attainment) = (new PieceSearch(work, regular), new Attainment(work, regular));
        levels = new LevelCuts(work);
    }

    private Tolerance Asked => new(work.Budget.Options.Gap, best.Floor);

    /// <summary>Writes the point and the ray, or NaN where there is none.</summary>
    public SumResult Solve(in SumProblem problem, Span<double> x, Span<double> ray)
    {
        // A bound like 1e30 is meant as infinity, and is easier to solve as that. An optimum far inside it is one with it too.
        if ((HasHugeBound(problem.Lower) || HasHugeBound(problem.Upper))
            && Solve(problem, Leniency.DropHugeBounds, x, ray) is { Status: Status.Optimal } easy
            && Small.MaxMagnitude(x) < ExactRegion.HugeBound / 2)
        {
            return easy;
        }

        SumResult result = Solve(problem, Leniency.SpareRays, x, ray);
        return work.Region.Easing.HasTilted && result.Status is Status.Unbounded or Status.DenominatorVanishes
            ? Confirm(problem, result, x, ray)
            : result;
    }

    /// <summary>
    /// Evidence may owe to a tilted row. It stands only if the row as given lets the objective run all but as far.
    /// </summary>
    private SumResult Confirm(in SumProblem problem, SumResult tilted, Span<double> x, Span<double> ray)
    {
        Span<double> room = Room.For(ref second, x.Length + ray.Length);
        Span<double> strictX = room[..x.Length], strictRay = room.Slice(x.Length, ray.Length);
        SumResult strict = Solve(problem, Leniency.SliversOnly, strictX, strictRay);
        bool runsAway = work.Sign * (tilted.Objective - strict.Objective) > RunAway * Asked.ScaleAt(tilted.Objective);
        if (tilted.Status == Status.Unbounded && strict.Status != Status.Unbounded && runsAway && work.Budget.Reason is null)
            return tilted;
        strictX.CopyTo(x);
        strictRay.CopyTo(ray);
        return strict;
    }

    private static bool HasHugeBound(ReadOnlySpan<double> bounds)
    {
        foreach (double bound in bounds)
        {
            if (Math.Abs(bound) is >= ExactRegion.HugeBound and < double.PositiveInfinity)
                return true;
        }

        return false;
    }

    private SumResult Solve(in SumProblem problem, Leniency leniency, Span<double> x, Span<double> ray)
    {
        x.Fill(double.NaN);
        ray.Fill(double.NaN);
        if (!work.Region.TryBuild(problem, leniency, work.Budget))
            return new SumResult(Status.Limit) { Message = work.Budget.Reason };
        if (work.Region.Cones.Count == 0)
            return new SumResult(Status.Infeasible) { Message = work.Region.IsOpen ? OpenRegion.Empty : Empty };

        work.Load(problem);
        if (problem.TakesLargest)
            return levels.Solve(x, ray);
        bool singular = work.Region.HasEdge;
        foreach (Cone cone in work.Region.Cones)
        {
            if (work.Region.IsOpen)
                break;
            denominators.Run(cone);
            if (denominators.Vanishing >= 0)
                return Vanishing(x);
            if (!denominators.IsKnown || (cone != work.Region.Cones[0] && work.Budget.IsSpent()))
                return new SumResult(Status.Limit) { Message = work.Budget.Reason ?? Messages.OutOfPrecision };
            singular |= denominators.IsSingular;
        }

        if (singular)
            LinearTerms.Merge(work.Terms);
        StartAtCentre();
        Offer(problem.Start);
        double bound = pieces.Run(best, singular);
        if (double.IsNegativeInfinity(best.AtInfinity))
            return AlongRay(Status.Unbounded, Messages.Unbounded, bound, x, ray);
        if (Beats(bound, best.Value))
            StartAtCentre();
        if (!Proves(bound, best.Value))
            return AtPoint(best, bound, x);

        // A search that was stopped cannot tell an optimum from a point on the way to a limit.
        return attainment.Decide(best, bound, singular) is { } attained ? AtPoint(attained, bound, x)
            : work.Budget.Reason is { } reason ? AtPoint(best, bound, x) with { Status = Status.Limit, Message = reason }
            : !Proves(bound, best.AtInfinity) ? AtPoint(best, bound, x)
            : AlongRay(Status.Unattained, Messages.Unattained, bound, x, ray);
    }

    /// <summary>Takes the first point, and the floor of the gap, from the centre.</summary>
    private void StartAtCentre()
    {
        best.Reset(work.Landmarks.Centre(work.Region.Cones[0]), work.Budget.Options.Gap, floor: 1);
        best.TryOffer(best.Centre);

        // Terms that are zero but for rounding give no scale.
        if (best.HasPoint && best.AtPoint.Magnitude < 1 && work.Landmarks.HasClearTerm(best.Point))
            best.Floor = best.AtPoint.Magnitude;
    }

    private void Offer(ReadOnlySpan<double> x)
    {
        if (x.IsEmpty)
            return;
        Span<double> y = Room.For(ref start, x.Length + 1);
        x.CopyTo(y);
        y[^1] = 1;
        best.TryOffer(y);
    }

    private bool Proves(double bound, double value) => Asked.Closes(bound, value) && !Beats(bound, value);

    // A point that is rounded off an equation can beat the bound. If it does so by much, its value says little.
    private bool Beats(double bound, double value) => bound - value > best.Tolerance.At(value) / 4;

    private SumResult AtPoint(Incumbent incumbent, double bound, Span<double> x)
    {
        double value = Beats(bound, incumbent.AtPoint.Value) ? double.PositiveInfinity : incumbent.AtPoint.Value;
        if (double.IsFinite(value))
            incumbent.Point[..^1].CopyTo(x);
        return Proves(bound, value)
            ? Figures(Status.Optimal, value, bound)
            : Figures(Status.Limit, value, bound) with { Message = work.Budget.Reason ?? Messages.OutOfPrecision };
    }

    /// <summary>The point is where the ray starts; or, on the edge of an open region, where the path ends.</summary>
    private SumResult AlongRay(Status status, string message, double bound, Span<double> x, Span<double> ray)
    {
        if (best.EndsAtEdge)
        {
            best.Ray[..^1].CopyTo(x);
            return Figures(status, best.AtInfinity, bound) with { Message = OpenRegion.AtEdge(status) };
        }

        best.Ray[..ray.Length].CopyTo(ray);
        Small.Divide(ray, Small.MaxMagnitude(ray));
        best.RayStart[..^1].CopyTo(x);
        double value = work.Terms.Evaluate(best.RayStart).Value;
        return Figures(status, value, Math.Min(bound, best.AtInfinity)) with { Message = message };
    }

    private SumResult Vanishing(Span<double> x)
    {
        if (!work.Region.Membership.TrySettle(denominators.Zero))
            return new(Status.Limit) { Message = Messages.OutOfPrecision };
        denominators.Zero[..^1].CopyTo(x);
        return new(Status.DenominatorVanishes) { Ratio = denominators.Vanishing, Message = Vanishes };
    }

    private SumResult Figures(Status status, double value, double bound) => new(status)
    {
        Objective = Budget.Known(work.Sign * value),
        Bound = Budget.Known(work.Sign * Math.Min(bound, value)),
        Gap = Budget.Known(Asked.Between(bound, value)),
        Floor = best.Floor,
        IsEased = work.Region.Easing.HasEased,
    };
}

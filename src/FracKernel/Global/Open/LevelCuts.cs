using FracKernel.Polytopes;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Minimises the largest of some ratios on an open region in few variables, by cutting the region down to one level after
/// another. The cuts are exact, so a point where a ratio is 0 / 0 needs no care.
/// </summary>
internal sealed class LevelCuts(SumWorkspace work)
{
    private const double ShareOfGap = 0.9, Endless = 1e90;

    // Between these distances above the optimum, a sublevel that closes in on the region's edge comes this much nearer to it.
    private const double Coarse = 1e-6, Fine = 1e-11, Collapse = 30;
    private readonly Sublevel sublevel = new(work);
    private readonly LevelPoint best = new(work);
    private double[] coarse = [], fine = [], end = [];
    private double lower, upper, floor;

    private Tolerance Asked => new(work.Budget.Options.Gap, floor);

    private double Scale => Asked.ScaleAt(upper);

    public SumResult Solve(Span<double> x, Span<double> ray)
    {
        sublevel.Reset();
        best.Reset();
        foreach (Cone cone in sublevel.Cones)
            best.Offer(work.Landmarks.Centre(cone), best.Value);
        if (double.IsInfinity(best.Value))
            return new SumResult(Status.Limit) { Message = Messages.OutOfPrecision };
        floor = best.Magnitude < 1 && work.Landmarks.HasClearTerm(best.Point) ? best.Magnitude : 1;
        (lower, upper) = (work.Terms.IsNonnegative ? 0 : double.NegativeInfinity, best.Value);

        Close(ShareOfGap * Math.Min(work.Budget.Options.Gap, 0.5));
        bool isEndless = upper < -Endless && FindEndlessDescent();
        bool isApproached = !isEndless && double.IsFinite(lower) && ReachesEdge() && FindCollapse();
        best.Point[..^1].CopyTo(x);
        if (isEndless || (isApproached && Closes(upper)))
            return AtEnd(isEndless ? Status.Unbounded : Status.Unattained, x, ray);

        // Stopped before it looked for a collapse, the search cannot tell an optimum from a point beside the edge.
        return Closes(best.Value) && work.Budget.Reason is null
            ? Figures(Status.Optimal, best.Value, null)
            : Figures(Status.Limit, best.Value, work.Budget.Reason ?? Messages.OutOfPrecision);
    }

    /// <summary>
    /// Tries the level just below the best value. While steps from there gain slowly it strides further, and bisects once that
    /// fails.
    /// </summary>
    private void Close(double gap)
    {
        for (double stride = 0, lastGain = double.PositiveInfinity; upper - lower > gap * Scale && upper >= -Endless;)
        {
            double level = Math.Min(upper - ShareOfGap * gap * Scale, Math.Max(upper - stride, upper / 2 + lower / 2));
            if (!(lower < level && level < upper) || work.Budget.IsSpent())
                return;
            work.Budget.Nodes++;
            if (sublevel.TryLower(level))
            {
                foreach (Cone cone in sublevel.Cones)
                    best.Step(cone, level);
                double reached = Math.Min(level, best.Value), gain = upper - reached;
                (upper, stride, lastGain) = (reached, gain > lastGain / 2 ? 16 * gain : 0, gain);
            }
            else if (work.Budget.Reason is null)
            {
                lower = level;
            }

            work.ReportIfDue(best.Value, lower);
        }
    }

    private bool ReachesEdge() => Clearances(ref coarse);

    /// <summary>Whether the sublevels close in on the edge or on infinity. If not, the best point is one well inside.</summary>
    private bool FindCollapse()
    {
        Close(Fine);
        sublevel.Reset();
        if (!sublevel.TryLower(upper + Coarse * Scale) || !Clearances(ref coarse) || !sublevel.TryLower(upper + Fine * Scale))
            return false;
        if (!Clearances(ref fine) && work.Budget.Reason is not null)
            return false;
        for (int form = 0; form <= work.Terms.Count; form++)
            fine[form] = Collapse * fine[form] < coarse[form] ? 0 : 1;
        if (fine.AsSpan(0, work.Terms.Count + 1).Contains(0))
            return FindEnd();
        best.OfferInnermost(sublevel.Cones, upper + 2 * Fine * Scale);
        return false;
    }

    /// <summary>The greatest value at a vertex of each denominator, and last of t; true if one is zero at some vertex.</summary>
    private bool Clearances(ref double[] room)
    {
        Span<double> most = Room.For(ref room, work.Terms.Count + 1);
        most.Clear();
        bool reachesEdge = false;
        foreach (Cone cone in sublevel.Cones)
        {
            if (work.Budget.IsSpent(work.Table.BytesFor(cone)) || !work.Table.TryLoad(cone, work.Budget))
                return false;
            reachesEdge |= work.Table.IsSingular || cone.RayCount > 0;
            for (int v = 0; v < cone.Count; v++)
            {
                for (int form = 0; form < most.Length; form++)
                    most[form] = Math.Max(most[form], ValueAt(form, v) / Small.MaxMagnitude(cone[v]));
            }
        }

        return reachesEdge;
    }

    private double ValueAt(int form, int vertex) =>
        form < work.Terms.Count ? work.Table.Denominators(form)[vertex] : work.Table.Cone[vertex][^1];

    /// <summary>Sums one cone's vertices at which every form with a zero in <see cref="fine"/> is zero.</summary>
    private bool FindEnd()
    {
        Span<double> sum = Room.For(ref end, work.Terms.Size);
        foreach (Cone cone in sublevel.Cones)
        {
            if (!work.Table.TryLoad(cone, work.Budget))
                return false;
            sum.Clear();
            for (int v = 0; v < cone.Count; v++)
            {
                bool isEnd = true;
                for (int form = 0; form <= work.Terms.Count; form++)
                    isEnd &= fine[form] > 0 || ValueAt(form, v) == 0;
                Small.AddScaled(sum, isEnd ? 1 : 0, cone[v]);
            }

            if (sum[^1] > 0 ? work.Region.Membership.TrySettle(sum) : work.Region.Membership.TrySettleRay(sum))
                return true;
        }

        return false;
    }

    /// <summary>Finds an end at which every denominator is zero and every term's numerator is negative.</summary>
    private bool FindEndlessDescent()
    {
        Room.For(ref fine, work.Terms.Count + 1).Clear();
        fine[work.Terms.Count] = 1;
        bool falls = FindEnd();
        for (int i = 0; i < work.Terms.Count && falls; i++)
        {
            work.Table.Read(i, out Span<double> f, out _);
            falls = Math.Sign(work.Terms.WeightOf(i)) * Small.Dot(f, end) < -1e-9 * Small.AbsDot(f, end);
        }

        return falls;
    }

    private SumResult AtEnd(Status status, Span<double> x, Span<double> ray)
    {
        if (end[x.Length] > 0)
        {
            end.AsSpan(0, x.Length).CopyTo(x);
            return Figures(status, status == Status.Unbounded ? double.NegativeInfinity : upper, OpenRegion.AtEdge(status));
        }

        end.AsSpan(0, ray.Length).CopyTo(ray);
        Small.Divide(ray, Small.MaxMagnitude(ray));
        return Figures(status, best.Value, status == Status.Unbounded ? Messages.Unbounded : Messages.Unattained);
    }

    // A point that is rounded off an equation can beat the bound. If it does so by much, its value says little.
    private bool Closes(double value) => Asked.Closes(lower, value) && lower - value <= Asked.At(upper) / 4;

    private SumResult Figures(Status status, double value, string? message) => new(status)
    {
        Objective = Budget.Known(work.Sign * value),
        Bound = Budget.Known(work.Sign * Math.Min(lower, value)),
        Gap = Budget.Known(Asked.Between(lower, value)),
        Message = message,
    };
}

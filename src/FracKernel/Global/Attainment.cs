using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Tells an optimum from a value that is only approached. Far enough out, some point is always within the gap of the limit, so
/// the gap cannot decide. A point counts if it is near the corners, within the gap, and not improved by going further.
/// In an open region, a point is also far when a denominator is a small part of what it is at the centre.
/// </summary>
internal sealed class Attainment(SumWorkspace work, RegularPiece regular)
{
    private const double Near = 16, Far = 16384;

    // Values closer than this share of their terms' size are tied. Near the corners that allows for a point on a kink being
    // placed less accurately, and the rounding of x is added; further out, the objective may be that close to a limit that it
    // never reaches.
    private const double NearTie = 1e-11, FarTie = 64 * Rounding.Unit;
    private readonly Incumbent near = new(work.Terms, work.Region.Membership);
    private Incumbent leader = null!;
    private double[] direction = [];

    /// <summary>The incumbent that holds an optimal point, or null if the best value lies at infinity.</summary>
    public Incumbent? Decide(Incumbent best, double bound, bool singular)
    {
        leader = best;
        Probe(best, singular);
        double tolerance = best.Tolerance.At(best.Value);
        if (best.AtInfinity > best.AtPoint.Value + tolerance)
            return best;
        if (best.HasPoint && IsWithin(Near, best.Point) && best.AtPoint.Value <= best.AtInfinity + NearMargin(best))
            return best;
        foreach (double distance in (ReadOnlySpan<double>)[Near, Far])
        {
            near.Reset(best.Centre, work.Budget.Options.Gap, best.Floor, ceiling: best.Value + 2 * tolerance);
            SolveWithin(distance);
            if (!near.HasPoint || !near.Tolerance.Closes(bound, near.AtPoint.Value))
                continue;
            Probe(near, singular);
            double rival = IsWithin(distance / 2, near.Point) ? near.AtInfinity : Math.Min(near.AtInfinity, best.Value);
            if (near.AtPoint.Value <= rival + (distance == Near ? NearMargin(near) : FarMargin(near)))
                return near;
        }

        return !singular && best.AtPoint.Value < best.AtInfinity - FarTie * best.AtPoint.Magnitude ? best : null;
    }

    private static double NearMargin(Incumbent incumbent) =>
        NearTie * (incumbent.AtPoint.Magnitude + incumbent.Floor) + 2 * Rounding.Unit * incumbent.AtPoint.Sensitivity;

    private static double FarMargin(Incumbent incumbent) => FarTie * (incumbent.AtPoint.Magnitude + incumbent.Floor);

    private bool IsWithin(double distance, ReadOnlySpan<double> point)
    {
        foreach (Cone cone in work.Region.Cones)
        {
            if (cone.RayCount > 0 && Small.Dot(work.Landmarks.Distance(cone), point) > distance)
                return false;
        }

        foreach (int strict in work.Region.Membership.Strict)
        {
            ReadOnlySpan<double> g = work.Space.Planes.Rounded(strict);
            if (distance * Small.Dot(g, point) < Small.Dot(g, leader.Centre))
                return false;
        }

        return true;
    }

    private void SolveWithin(double distance)
    {
        foreach (Cone cone in work.Region.Cones)
        {
            if (work.Budget.IsSpent())
                return;
            Cone part = cone.RayCount == 0 ? cone : cone.CutCopy(work.Cuts.Horizon(cone, distance));
            foreach (int strict in work.Region.Membership.Strict)
            {
                int shore = work.Cuts.Shore(strict, leader.Centre, distance);
                part = part == cone ? cone.CutCopy(shore) : part.Shrink(shore);
            }

            if (!part.IsEmpty && part.RayCount == 0)
                regular.Explore(part, near);
            if (part != cone)
                work.Space.Return(part);
        }
    }

    /// <summary>
    /// A point that is far out from the origin is close to the limit in its own direction, which may be no corner's.
    /// </summary>
    private void ProbeOnward(Incumbent incumbent)
    {
        Span<double> onward = Room.For(ref direction, work.Terms.Size);
        incumbent.Point.CopyTo(onward);
        if (work.Region.Membership.TrySettleRay(onward) && work.Region.Membership.IsClearOfEdge(onward))
            incumbent.OfferRay(incumbent.Point, onward, work.Terms.Evaluate(onward).Value);
    }

    /// <summary>Follows the region's rays from an incumbent's point, and the way to the best point of its edge.</summary>
    private void Probe(Incumbent incumbent, bool singular)
    {
        work.Probe.ToEdge(leader, incumbent);
        if (work.Region.IsOpen && incumbent.HasPoint)
            ProbeOnward(incumbent);
        foreach (Cone cone in work.Region.Cones)
        {
            if (!incumbent.HasPoint || cone.RayCount == 0 || (cone != work.Region.Cones[0] && work.Budget.IsSpent()))
                continue;
            if (singular)
            {
                work.Table.Load(cone);
                work.Probe.From(incumbent.Point, incumbent);
                continue;
            }

            for (int v = 0; v < cone.Count; v++)
            {
                if (cone.IsRay(v))
                    incumbent.OfferRay(incumbent.Point, cone[v], work.Terms.Evaluate(cone[v]).Value);
            }
        }
    }
}

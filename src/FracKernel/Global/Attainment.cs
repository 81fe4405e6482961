using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Tells an optimum from a value that is only approached. Far enough out, some point is always within the gap of the limit, so
/// the gap cannot decide. A point counts if it is near the corners, within the gap, and not improved by going further.
/// </summary>
internal sealed class Attainment(Workspace work, RegularPiece regular)
{
    private const double Tie = 64 * Rounding.Unit;
    private readonly Incumbent near = new(work.Terms, work.Region);

    /// <summary>The incumbent that holds an optimal point, or null if the best value lies at infinity.</summary>
    public Incumbent? Decide(Incumbent best, double bound, bool singular)
    {
        Probe(best, singular);
        double tolerance = best.Tolerance(best.Value);
        if (best.AtInfinity > best.AtPoint.Value + tolerance)
            return best;
        foreach (double distance in (ReadOnlySpan<double>)[16, 16384])
        {
            near.Reset(work.Budget.Options.Gap, best.Floor, ceiling: best.Value + 2 * tolerance);
            bool onHorizon = SolveWithin(distance);
            if (!near.HasPoint || near.AtPoint.Value - bound > near.Tolerance(near.AtPoint.Value))
                continue;
            Probe(near, singular);
            double rival = onHorizon ? Math.Min(near.AtInfinity, best.Value) : near.AtInfinity;
            if (near.AtPoint.Value <= rival + Tie * (near.AtPoint.Magnitude + near.Floor))
                return near;
        }

        return !singular && best.AtPoint.Value < best.AtInfinity - Tie * best.AtPoint.Magnitude ? best : null;
    }

    /// <summary>Gives whether the best point lies in the outer half of the part that was searched.</summary>
    private bool SolveWithin(double distance)
    {
        bool onHorizon = false;
        foreach (Cone cone in work.Region.Cones)
        {
            double before = near.AtPoint.Value;
            Cone part = cone.CutCopy(work.Cuts.Horizon(cone, cone.RayCount > 0 ? distance : 1e100));
            if (!part.IsEmpty && part.RayCount == 0)
                regular.Solve(part, near, double.NegativeInfinity);
            work.Space.Return(part);
            if (near.AtPoint.Value < before)
                onHorizon = cone.RayCount > 0 && Small.Dot(work.Landmarks.Distance(cone), near.Point) > distance / 2;
        }

        return onHorizon;
    }

    /// <summary>Follows the region's rays from an incumbent's point.</summary>
    private void Probe(Incumbent incumbent, bool singular)
    {
        foreach (Cone cone in work.Region.Cones)
        {
            if (!incumbent.HasPoint || cone.RayCount == 0)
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

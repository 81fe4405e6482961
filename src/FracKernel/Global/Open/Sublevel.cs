using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// The closure of the part of an open region where no term is above a level, as exact cones. A term stays below a level between
/// one or two planes f = k g. Each k is rounded outward, so a level that leaves no cone is a proved bound.
/// </summary>
internal sealed class Sublevel(SumWorkspace work)
{
    private List<Cone> cones = [], next = [];

    public List<Cone> Cones => cones;

    public double Level { get; private set; }

    /// <summary>The ratios at which a term is at most the level; Low is above High if there are none.</summary>
    public static Range Allowed(TermTable terms, int ratio, double level)
    {
        double weight = terms.WeightOf(ratio), most = level / weight;
        most += Math.CopySign(8 * Rounding.Unit * Math.Abs(most) + Rounding.Underflow * Math.Sign(Math.Abs(level)), weight);
        return terms.ShapeOf(ratio) switch
        {
            Shape.Identity => weight > 0 ? new(double.NegativeInfinity, most) : new(most, double.PositiveInfinity),
            _ when level < 0 => new(1, -1),
            _ when weight == 0 => new(double.NegativeInfinity, double.PositiveInfinity),
            Shape.Square => new(-Math.Sqrt(most), Math.Sqrt(most)),
            _ => new(-most, most),
        };
    }

    /// <summary>Becomes the whole region.</summary>
    public void Reset()
    {
        cones.Clear();
        cones.AddRange(work.Region.Cones);
        Level = double.PositiveInfinity;
    }

    /// <summary>Shrinks to a lower level; false, with nothing changed, if no point is there or the budget ran out.</summary>
    public bool TryLower(double level)
    {
        next.Clear();
        foreach (Cone cone in cones)
        {
            if (Below(cone, level) is { } part)
                next.Add(part);
        }

        if (next.Count == 0 || work.Budget.Reason is not null)
            return false;
        foreach (Cone cone in cones)
        {
            if (!work.Region.Cones.Contains(cone))
                work.Space.Return(cone);
        }

        (cones, next, Level) = (next, cones, level);
        return true;
    }

    private Cone? Below(Cone cone, double level)
    {
        Cone part = cone.CutCopy(work.Region.Membership.Strict[0]);
        bool isEmpty = false;
        for (int i = 0; i < work.Terms.Count && !isEmpty; i++)
        {
            (double low, double high) = Allowed(work.Terms, i, level);
            work.Table.Read(i, out Span<double> f, out Span<double> g);
            if (double.IsFinite(low))
                part = part.Shrink(work.Space.Planes.Add(1, f, -low, g));
            if (double.IsFinite(high))
                part = part.Shrink(work.Space.Planes.Add(-1, f, -high, g));
            long bytes = Math.Max(2 * part.Bytes + work.Space.Planes.Bytes, work.Table.BytesFor(part));
            isEmpty = part.IsEmpty || work.Budget.IsSpent(bytes);
        }

        if (!isEmpty && work.Region.MeetsOpenPart(part))
            return part;
        work.Space.Return(part);
        return null;
    }
}

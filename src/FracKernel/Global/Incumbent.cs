using FracKernel.Polytopes;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>The best point of the region found so far, and the best value approached along a ray.</summary>
internal sealed class Incumbent(TermTable terms, Membership membership)
{
    // Cells are closed a little inside the gap, which leaves room for the last, accurate evaluation to differ.
    private const double ShareOfGap = 0.9;

    // Products that are this much larger than the objective leave it uncertain even in doubled precision.
    private const double MostCancellation = 1e18;

    // Charts close to the edge of an open region have too few digits for a finer gap, and a search for it would not end.
    private const double FinestGapAtEdge = 2e-10;
    private double[] point = [], trial = [], ray = [], rayStart = [], centre = [];
    private double gap, ceiling;

    /// <summary>The least scale that the gap is relative to.</summary>
    public double Floor { get; set; }

    /// <summary>The objective at <see cref="Point"/>; infinite if there is none.</summary>
    public SumValue AtPoint { get; private set; }

    /// <summary>
    /// The limit of the objective from <see cref="RayStart"/> along <see cref="Ray"/>; infinite if there is none.
    /// </summary>
    public double AtInfinity { get; private set; }

    public bool HasPoint => double.IsFinite(AtPoint.Value);

    /// <summary>The point (x, 1).</summary>
    public ReadOnlySpan<double> Point => point.AsSpan(0, terms.Size);

    /// <summary>Whether the best limit is at a point on the edge of an open region, and not at infinity.</summary>
    public bool EndsAtEdge => AtInfinity < double.PositiveInfinity && Ray[^1] > 0;

    /// <summary>The direction (d, 0), or that point (x, 1): either way the path is RayStart + s Ray as s grows.</summary>
    public ReadOnlySpan<double> Ray => ray.AsSpan(0, terms.Size);

    public ReadOnlySpan<double> RayStart => rayStart.AsSpan(0, terms.Size);

    /// <summary>A central point (x, 1) of the region.</summary>
    public ReadOnlySpan<double> Centre => centre.AsSpan(0, terms.Size);

    /// <summary>Only values below this are of interest.</summary>
    public double Value => Math.Min(ceiling, Math.Min(AtPoint.Value, AtInfinity));

    /// <summary>A part of the region whose bound is this high can be closed.</summary>
    public double Cutoff => CutoffBelow(Value);

    /// <summary>What a search aims at, which may differ from the gap that was asked for.</summary>
    public Tolerance Tolerance => new(gap < FinestGapAtEdge && LeadsAtEdge ? FinestGapAtEdge : gap, Floor);

    private bool LeadsAtEdge => EndsAtEdge && AtInfinity <= AtPoint.Value + FinestGapAtEdge * Math.Abs(AtInfinity);

    public void Reset(ReadOnlySpan<double> central, double gap, double floor, double ceiling = double.PositiveInfinity)
    {
        // From a gap of 1, a better point could raise the cutoff above cells that are already closed.
        (this.gap, Floor, this.ceiling) = (Math.Min(gap, 0.5), floor, ceiling);
        (AtPoint, AtInfinity) = (new SumValue(double.PositiveInfinity, 0, 0), double.PositiveInfinity);
        central.CopyTo(Room.For(ref centre, terms.Size));
    }

    public double CutoffBelow(double value) => double.IsFinite(value) ? value - ShareOfGap * Tolerance.At(value) : value;

    /// <summary>Tries a point y = t (x, 1); false if it is outside the region.</summary>
    public bool TryOffer(ReadOnlySpan<double> y)
    {
        Span<double> x = Room.For(ref trial, 2 * terms.Size)[..terms.Size], inner = trial.AsSpan(terms.Size, terms.Size);
        y.CopyTo(x);
        bool keepsRows = membership.TrySettle(x);
        SumValue value = keepsRows ? terms.Evaluate(x) : new(double.NaN, 0, 0);
        if (keepsRows && !(Score(value) < Score(AtPoint)))
            return true;

        // Rounded to just outside a steep row, a point can beat the optimum. If that shows, one just inside stands in for it.
        if (x[^1] == 1 && TryDrawIn(x, inner, out double outside) && terms.Evaluate(inner) is var inside
            && !(outside * (inside.Value - value.Value) <= Tolerance.At(value.Value) / 8))
        {
            Accept(inner, inside);
            return true;
        }

        Accept(x, value);
        return keepsRows;
    }

    /// <summary>Notes the limit of the objective along a ray from a point, which is negative infinity if it has none.</summary>
    public void OfferRay(ReadOnlySpan<double> start, ReadOnlySpan<double> direction, double limit)
    {
        Span<double> from = Room.For(ref trial, 2 * terms.Size)[..terms.Size], along = trial.AsSpan(terms.Size, terms.Size);
        start.CopyTo(from);
        direction.CopyTo(along);
        if (!(limit < AtInfinity && membership.TrySettle(from) && membership.IsClearOfEdge(from)))
            return;
        if (!(along[^1] > 0 ? membership.TrySettle(along) : membership.TrySettleRay(along)))
            return;
        AtInfinity = limit;
        from.CopyTo(Room.For(ref rayStart, terms.Size));
        along.CopyTo(Room.For(ref ray, terms.Size));
    }

    /// <summary>
    /// Writes a point on the way to the centre that keeps the rows exactly, and what part of the step to it lies outside them.
    /// False if x keeps them, or no point close to it does.
    /// </summary>
    private bool TryDrawIn(ReadOnlySpan<double> x, Span<double> inner, out double outside)
    {
        outside = 1;
        for (double share = membership.ShareOutside(x, Centre); share is > 0 and < 0.01; share *= 2, outside /= 2)
        {
            for (int j = 0; j < x.Length; j++)
                inner[j] = x[j] + share * (Centre[j] - x[j]);
            if (membership.TrySettle(inner) && membership.ShareOutside(inner, Centre) == 0)
                return true;
        }

        return false;
    }

    private void Accept(ReadOnlySpan<double> x, SumValue value)
    {
        bool isKnown = double.IsFinite(value.Value) && value.Sensitivity <= MostCancellation * Tolerance.ScaleAt(value.Value);
        if (!(isKnown && Score(value) < Score(AtPoint) && membership.IsClearOfEdge(x)))
            return;
        x.CopyTo(Room.For(ref point, terms.Size));
        AtPoint = value;
    }

    // Of two points that differ only by rounding, the one whose terms cancel less is the better answer.
    private static double Score(SumValue point) => point.Value + Rounding.Unit * point.Magnitude;
}

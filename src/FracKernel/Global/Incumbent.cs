using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>The best point of the region found so far, and the best value approached along a ray.</summary>
internal sealed class Incumbent(TermTable terms, Region region)
{
    // Cells are closed a little inside the gap, which leaves room for the last, accurate evaluation to differ.
    private const double ShareOfGap = 0.9;

    // Terms that are this much larger than their sum leave it uncertain even in doubled precision.
    private const double MostCancellation = 1e18;
    private double[] point = [], trial = [], ray = [], rayStart = [];
    private double gap, ceiling;

    /// <summary>The least scale that the gap is relative to.</summary>
    public double Floor { get; set; }

    /// <summary>The objective at <see cref="Point"/>; infinite if there is none.</summary>
    public Evaluation AtPoint { get; private set; }

    /// <summary>
    /// The limit of the objective from <see cref="RayStart"/> along <see cref="Ray"/>; infinite if there is none.
    /// </summary>
    public double AtInfinity { get; private set; }

    public bool HasPoint => double.IsFinite(AtPoint.Value);

    /// <summary>The point (x, 1).</summary>
    public ReadOnlySpan<double> Point => point.AsSpan(0, terms.Size);

    /// <summary>The direction (d, 0).</summary>
    public ReadOnlySpan<double> Ray => ray.AsSpan(0, terms.Size);

    public ReadOnlySpan<double> RayStart => rayStart.AsSpan(0, terms.Size);

    /// <summary>Only values below this are of interest.</summary>
    public double Value => Math.Min(ceiling, Math.Min(AtPoint.Value, AtInfinity));

    /// <summary>A part of the region whose bound is this high can be closed.</summary>
    public double Cutoff => CutoffBelow(Value);

    public void Reset(double gap, double floor, double ceiling = double.PositiveInfinity)
    {
        // From a gap of 1, a better point could raise the cutoff above cells that are already closed.
        (this.gap, Floor, this.ceiling) = (Math.Min(gap, 0.5), floor, ceiling);
        (AtPoint, AtInfinity) = (new Evaluation(double.PositiveInfinity, 0), double.PositiveInfinity);
    }

    /// <summary>The distance from a value that the gap allows.</summary>
    public double Tolerance(double value) => gap * Math.Max(Floor, Math.Abs(value));

    public double CutoffBelow(double value) => double.IsFinite(value) ? value - ShareOfGap * Tolerance(value) : value;

    /// <summary>Tries a point y = t (x, 1); false if it is outside the region.</summary>
    public bool TryOffer(ReadOnlySpan<double> y)
    {
        Span<double> x = Room.For(ref trial, terms.Size);
        y.CopyTo(x);
        Small.Divide(x, y[^1]);
        if (!(y[^1] > 0 && double.IsFinite(Small.MaxMagnitude(x)) && region.TrySettle(x[..^1])))
            return false;
        Evaluation value = terms.Evaluate(x);
        bool isKnown =
            double.IsFinite(value.Value) && value.Magnitude <= MostCancellation * Math.Max(Floor, Math.Abs(value.Value));
        if (isKnown && Score(value) < Score(AtPoint))
        {
            x.CopyTo(Room.For(ref point, terms.Size));
            AtPoint = value;
        }

        return true;
    }

    /// <summary>Notes the limit of the objective along a ray from a point, which is negative infinity if it has none.</summary>
    public void OfferRay(ReadOnlySpan<double> start, ReadOnlySpan<double> direction, double limit)
    {
        if (!(limit < AtInfinity))
            return;
        AtInfinity = limit;
        start.CopyTo(Room.For(ref rayStart, terms.Size));
        direction.CopyTo(Room.For(ref ray, terms.Size));
        region.TrySettle(rayStart.AsSpan(0, terms.Size - 1));
        region.SettleRay(ray.AsSpan(0, terms.Size - 1));
    }

    // Of two points that differ only by rounding, the one whose terms cancel less is the better answer.
    private static double Score(Evaluation point) => point.Value + Rounding.Unit * point.Magnitude;
}

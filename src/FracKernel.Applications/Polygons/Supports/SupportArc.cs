namespace FracKernel.Applications.Polygons;

/// <summary>A linear function of t, by its values at 0 and 1.</summary>
internal readonly record struct Ramp(double Start, double End)
{
    public double Slope => End - Start;

    public LinearForm Form => new(new[] { Slope }, Start);
}

/// <summary>
/// The directions d = (1 - t) start + t end between two critical ones, and the cost there: a constant, a linear ratio for each
/// window and, for the area, the trapezoid height(t) width(t) / |d|^2 under the chord from the leftmost vertex to the rightmost.
/// </summary>
internal sealed record SupportArc(Chord Critical, PlanePoint Start, PlanePoint End, double Constant)
{
    public List<(Ramp Numerator, Ramp Denominator)> Windows { get; } = [];

    public Ramp Height { get; init; }

    public Ramp Width { get; init; }

    /// <summary>The most that the trapezoid's second derivative in the angle can be.</summary>
    public double Bend { get; init; }

    /// <summary>How much less the cost is exactly at the start than just after it.</summary>
    public double Dip { get; init; }

    /// <summary>The cost exactly at the start.</summary>
    public double CostAtStart =>
        Constant - Dip + Height.Start * Width.Start + Windows.Sum(window => window.Numerator.Start / window.Denominator.Start);

    /// <summary>A bound: each linear ratio is least at an end, and the trapezoid sags little below its ends.</summary>
    public double QuickBound()
    {
        double angle = Math.Atan2(Start.Cross(End), Start.Dot(End));
        return Constant + Math.Min(Height.Start * Width.Start, Height.End * Width.End) - Bend * angle * angle / 8
            + Windows.Sum(window => Math.Min(
                window.Numerator.Start / window.Denominator.Start, window.Numerator.End / window.Denominator.End));
    }

    public PlanePoint DirectionAt(double t) => Start.Toward(End, t).Normalized;

    /// <summary>The least cost, times <paramref name="weight"/>, as a problem in t.</summary>
    public Problem ToProblem(double weight)
    {
        // The ends are unit vectors, so |d|^2 = 1 - k t + k t^2.
        double k = (End - Start).Dot(End - Start);
        double slope = Height.Start * Width.Slope + Height.Slope * Width.Start;
        var product = new LinearForm(new[] { slope }, Height.Start * Width.Start);
        var trapezoid = new Term(product, new LinearForm(new[] { -k }, 1), weight)
        {
            NumeratorCurvature = new Curvature(new[] { Height.Slope * Width.Slope }),
            DenominatorCurvature = new Curvature(new[] { k }),
        };
        return new Problem
        {
            Variables = [new Variable("t", 0, 1)],
            Ratios =
            [
                new Term(new Ramp(Constant, Constant).Form, new Ramp(1, 1).Form, weight),
                .. Windows.Select(window => new Term(window.Numerator.Form, window.Denominator.Form, weight)),
                .. Bend > 0 ? [trapezoid] : Array.Empty<Term>(),
            ],
        };
    }
}

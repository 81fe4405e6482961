namespace FracKernel.Applications.Polygons;

/// <summary>The affine function slope . (c - anchor), whose zeros are a line.</summary>
internal readonly record struct Line(PlanePoint Slope, PlanePoint Anchor)
{
    public Line Reversed => new(-1 * Slope, Anchor);

    /// <summary>Twice the signed area of the triangle from, to, c.</summary>
    public static Line Through(PlanePoint from, PlanePoint to) => new((to - from).Normal, from);

    public double At(PlanePoint point) => Slope.Dot(point - Anchor);
}

/// <summary>The least and the greatest of some values.</summary>
internal readonly record struct Extent(double Low, double High)
{
    public static Extent None => new(double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>How far the values reach on the side of zero where they reach less; negative if all are on one side.</summary>
    public double Overlap => Math.Min(High, -Low);

    public Extent With(double value) => new(double.MinNative(Low, value), double.MaxNative(High, value));

    public double FarthestFrom(double value) => Math.Max(High - value, value - Low);
}

/// <summary>A convex polygon of centres, counter-clockwise.</summary>
internal sealed class Cell
{
    private Cell(PlanePoint[] corners) =>
        (Corners, Center) = (corners, 1.0 / corners.Length * corners.Aggregate((sum, corner) => sum + corner));

    public PlanePoint[] Corners { get; }

    public PlanePoint Center { get; }

    public static Cell Square(double radius) =>
        new([new(-radius, -radius), new(radius, -radius), new(radius, radius), new(-radius, radius)]);

    public Extent Range(Line line)
    {
        Extent range = Extent.None;
        foreach (PlanePoint corner in Corners)
            range = range.With(line.At(corner));
        return range;
    }

    /// <summary>The line that halves the longest diagonal. Its slope is that diagonal.</summary>
    public Line Bisector()
    {
        var longest = default(Line);
        foreach (PlanePoint from in Corners)
        {
            foreach (PlanePoint to in Corners)
            {
                if ((to - from).Dot(to - from) > longest.Slope.Dot(longest.Slope))
                    longest = new(to - from, from.Toward(to, 0.5));
            }
        }

        return longest;
    }

    /// <summary>The part where a function is 0 or more; null if there is none.</summary>
    public Cell? Clip(Line line)
    {
        List<PlanePoint> kept = [];
        PlanePoint last = Corners[^1];
        foreach (PlanePoint corner in Corners)
        {
            (double before, double here) = (line.At(last), line.At(corner));
            if (Math.Sign(before) * Math.Sign(here) < 0)
                kept.Add(last.Toward(corner, before / (before - here)));
            if (here >= 0)
                kept.Add(corner);
            last = corner;
        }

        return kept.Count == 0 ? null : new Cell([.. kept]);
    }
}

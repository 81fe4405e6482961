namespace FracKernel.Applications.Polygons;

/// <summary>
/// A shadow's triangle (v, a, b), as the centre c sees it. With p = [v, a, c] and q = [v, c, b] both positive, a window runs
/// from v toward c, and the covered area rises as it turns from a to b. It ends on the base ab, having passed the share
/// p / (p + q) of it, or at c itself if c is inside the triangle.
/// </summary>
internal readonly struct Wedge
{
    public Wedge(CoverFrame frame, Shadow shadow)
    {
        PlanePoint End(Chord window) => shadow.Share(frame.Lattice, window) is var (numerator, denominator)
            ? frame.Points[shadow.Wall.From].Toward(frame.Points[shadow.Wall.To], numerator / denominator)
            : default;
        (PlanePoint apex, PlanePoint from, PlanePoint to) = (frame.Points[shadow.Apex], End(shadow.From), End(shadow.To));
        (Line start, Line end) = (Line.Through(apex, from), Line.Through(apex, to).Reversed);
        (P, Q) = shadow.Grows ? (start, end) : (end, start);
        (Base, Size, Sign) = (Line.Through(to, from), start.At(to), shadow.Grows ? 1 : -1);
    }

    public Line P { get; }

    public Line Q { get; }

    /// <summary>p + q - size, which is positive beyond the base.</summary>
    public Line Base { get; }

    /// <summary>Twice the triangle's area.</summary>
    public double Size { get; }

    private int Sign { get; }

    /// <summary>The area that a window ending at the centre adds as that moves away from <paramref name="start"/>.</summary>
    public Line Inner(PlanePoint start) => new(Sign / 2.0 * (start - P.Anchor).Normal, start);

    /// <summary>The area that the window adds as the centre moves along a segment. It is continuous in every input.</summary>
    public double Swept(PlanePoint from, PlanePoint to)
    {
        // Here a point is its pair (p, q).
        (PlanePoint first, PlanePoint last) = (new(P.At(from), Q.At(from)), new(P.At(to), Q.At(to)));
        if (!Trim(ref first, ref last, first.X, last.X) || !Trim(ref first, ref last, first.Y, last.Y))
            return 0;
        (double before, double after) = (first.X + first.Y - Size, last.X + last.Y - Size);
        if (before < 0 == after < 0)
            return Between(first, last);
        PlanePoint onBase = first.Toward(last, before / (before - after));
        return Between(first, onBase) + Between(onBase, last);
    }

    /// <summary>Keeps the part of a segment where a function with these end values is positive, if there is one.</summary>
    private static bool Trim(ref PlanePoint first, ref PlanePoint last, double before, double after)
    {
        if (before <= 0 && after <= 0)
            return false;
        if (before < 0 || after < 0)
            (before < 0 ? ref first : ref last) = first.Toward(last, before / (before - after));
        return true;
    }

    private double Between(PlanePoint first, PlanePoint last) =>
        Size / 2 * last.Cross(first) / (Math.Max(Size, first.X + first.Y) * Math.Max(Size, last.X + last.Y));
}

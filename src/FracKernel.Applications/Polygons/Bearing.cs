namespace FracKernel.Applications.Polygons;

/// <summary>An exact angle that may wind past a full turn: that of a chord that points up, plus so many half turns.</summary>
internal readonly record struct Bearing(Chord Line, int HalfTurns)
{
    public Chord Direction => (HalfTurns & 1) == 0 ? Line : Line.Reversed;

    public Bearing Plus(int halfTurns) => new(Line, HalfTurns + halfTurns);
}

/// <summary>Takes and compares bearings among the vertices of a lattice.</summary>
internal sealed class Compass(Lattice lattice) : IComparer<Bearing>
{
    /// <summary>A chord's bearing in [0, 2 pi).</summary>
    public Bearing Of(Chord chord) => lattice.PointsUp(chord) ? new(chord, 0) : new(chord.Reversed, 1);

    /// <summary>A chord's least bearing that is not below <paramref name="start"/>.</summary>
    public Bearing From(Bearing start, Chord chord)
    {
        Bearing found = Of(chord).Plus(start.HalfTurns & ~1);
        return IsBelow(found, start) ? found.Plus(2) : found;
    }

    /// <summary>A chord's bearing that is within half a turn of <paramref name="last"/>.</summary>
    public Bearing Near(Bearing last, Chord chord)
    {
        Bearing found = Of(chord);
        int step = found.HalfTurns == (last.HalfTurns & 1) ? 0 : Math.Sign(lattice.Cross(last.Direction, chord));
        return new(found.Line, last.HalfTurns + step);
    }

    public int Compare(Bearing x, Bearing y) =>
        x.HalfTurns != y.HalfTurns ? x.HalfTurns - y.HalfTurns : Math.Sign(lattice.Cross(y.Line, x.Line));

    public bool IsBelow(Bearing left, Bearing right) => Compare(left, right) < 0;

    public Bearing Min(Bearing left, Bearing right) => IsBelow(right, left) ? right : left;

    public Bearing Max(Bearing left, Bearing right) => IsBelow(left, right) ? right : left;
}

namespace FracKernel.Applications.Polygons;

/// <summary>
/// Shamos and Hoey's test of whether a ring meets itself. A line sweeps the corners by x and then y, and holds the edges that it
/// crosses from the bottom up. Two edges that meet are next to each other there before the line has passed the first such place.
/// </summary>
/// <param name="points">The vertices.</param>
/// <param name="lattice">The same, for exact tests.</param>
/// <param name="corners">The vertices of the ring, which turns at each. Edge k leaves corner k.</param>
internal sealed class CrossingSweep(PlanePoint[] points, Lattice lattice, int[] corners)
{
    private readonly List<int> crossed = [];

    /// <summary>Two edges that meet and are not neighbours on the ring; null if there are none.</summary>
    public (Chord First, Chord Second)? Run()
    {
        int[] order = [.. Enumerable.Range(0, corners.Length).OrderBy(Position)];
        for (int k = 0; k < order.Length; k++)
        {
            bool isRepeated = k > 0 && Position(order[k - 1]) == Position(order[k]);
            if ((isRepeated ? (order[k - 1], order[k]) : Pass(order[k])) is var (one, other))
                return (Edge(Math.Min(one, other)), Edge(Math.Max(one, other)));
        }

        return null;
    }

    /// <summary>Negative if an edge's ends are on both sides of a line, and zero if one is on it.</summary>
    public int Sides(Chord line, Chord edge) =>
        Math.Sign(lattice.Turn(line.From, line.To, edge.From)) * Math.Sign(lattice.Turn(line.From, line.To, edge.To));

    /// <summary>Replaces the edges that end at a corner by those that start there.</summary>
    private (int, int)? Pass(int corner)
    {
        (int before, int after, int place) = (Wrap(corner - 1), Wrap(corner + 1), CountBelow(corner));
        for (; place < crossed.Count && Height(corner, crossed[place]) == 0; crossed.RemoveAt(place))
        {
            if (crossed[place] != before && crossed[place] != corner)
                return (crossed[place], corner);
        }

        ReadOnlySpan<int> starting = (Precedes(corner, before), Precedes(corner, after)) switch
        {
            (true, true) => Height(after, before) > 0 ? [before, corner] : [corner, before],
            (true, false) => [before],
            (false, true) => [corner],
            _ => [],
        };
        crossed.InsertRange(place, starting);
        return MeetingBelow(place) ?? MeetingBelow(place + starting.Length);
    }

    private int CountBelow(int corner)
    {
        (int low, int high) = (0, crossed.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Height(corner, crossed[middle]) > 0 ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private (int, int)? MeetingBelow(int place)
    {
        if (place == 0 || place == crossed.Count)
            return null;
        (Chord lower, Chord upper) = (Edge(crossed[place - 1]), Edge(crossed[place]));
        return lower.To != upper.From && lower.From != upper.To && Sides(lower, upper) <= 0 && Sides(upper, lower) <= 0
            ? (crossed[place - 1], crossed[place])
            : null;
    }

    /// <summary>Positive if a corner is above an edge's line, and zero if it is on it.</summary>
    private double Height(int corner, int edge) => corner == edge || corner == Wrap(edge + 1)
        ? 0
        : (Precedes(edge, Wrap(edge + 1)) ? 1 : -1) * lattice.Turn(corners[edge], corners[Wrap(edge + 1)], corners[corner]);

    private bool Precedes(int corner, int other) => Position(corner).CompareTo(Position(other)) < 0;

    private (double X, double Y) Position(int corner) => (points[corners[corner]].X, points[corners[corner]].Y);

    private Chord Edge(int edge) => new(corners[edge], corners[Wrap(edge + 1)]);

    private int Wrap(int corner) => (corner + corners.Length) % corners.Length;
}

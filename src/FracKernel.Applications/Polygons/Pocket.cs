namespace FracKernel.Applications.Polygons;

/// <summary>
/// A triangle that a window sweeps. A window is the border of what can be seen through a pocket's lid: it grazes the vertex
/// <paramref name="Apex"/> and ends on <paramref name="Wall"/>, as its direction turns counter-clockwise between two chords.
/// </summary>
/// <param name="Apex">The vertex that casts the shadow.</param>
/// <param name="Wall">The edge that it falls on, in the direction of the sweep.</param>
/// <param name="From">The window's first direction.</param>
/// <param name="To">Its last direction.</param>
/// <param name="Grows">Whether the sweep hides the triangle, or else reveals it.</param>
internal readonly record struct Shadow(int Apex, Chord Wall, Chord From, Chord To, bool Grows)
{
    /// <summary>The ratio whose value is the share of the wall that comes before a window's end.</summary>
    public (double Numerator, double Denominator) Share(Lattice lattice, Chord window) =>
        (lattice.Cross(window, new(Wall.From, Apex)), lattice.Cross(window, Wall));
}

/// <summary>
/// The space between a polygon and one lid of its hull, and how the view into it changes with the line of sight. All decisions
/// are exact. The shadows are triangles of the shortest-path maps of the lid's ends, so there are a few for each vertex.
/// </summary>
internal sealed class Pocket
{
    private readonly Lattice lattice;
    private readonly Compass compass;

    // The bearing of each vertex from the one under study, unwound along the boundary.
    private readonly Bearing[] bearings;

    private Pocket(Lattice lattice, Chord lid) =>
        (this.lattice, compass, Lid, bearings) = (lattice, new Compass(lattice), lid, new Bearing[lid.To - lid.From + 1]);

    public Chord Lid { get; }

    public List<Shadow> Shadows { get; } = [];

    /// <summary>
    /// The edges that are seen edge-on from outside, each pointing at the viewer. As the viewer moves counter-clockwise, such an
    /// edge appears or disappears whole.
    /// </summary>
    public List<(Chord Edge, bool Appears)> Flips { get; } = [];

    /// <summary>One pocket for each lid, empty where the lid is an edge; null if a limit is reached first.</summary>
    public static List<Pocket>? AllOf(Polygon polygon, Hull hull, Effort effort)
    {
        List<Pocket> pockets = hull.Lids.ConvertAll(lid => new Pocket(polygon.Lattice, lid));
        foreach (Pocket pocket in pockets)
        {
            for (int vertex = pocket.Lid.From; vertex <= pocket.Lid.To; vertex++)
            {
                if (effort.IsSpent())
                    return null;
                bool endsLid = vertex == pocket.Lid.From || vertex == pocket.Lid.To;
                if (endsLid || polygon.Lattice.Turn(vertex - 1, vertex, vertex + 1) > 0)
                    pocket.Study(vertex, effort);
            }
        }

        return effort.IsSpent() ? null : pockets;
    }

    private ref Bearing BearingOf(int vertex) => ref bearings[vertex - Lid.From];

    /// <summary>A window leaves a vertex opposite to a ray that escapes, on a line that only grazes the polygon there.</summary>
    private void Study(int apex, Effort effort)
    {
        (Bearing opens, Bearing closes) = Escape(apex);
        if (!compass.IsBelow(opens, closes))
            return;
        if (apex < Lid.To)
        {
            Bearing along = BearingOf(apex + 1);
            Cast(apex, opens.Plus(1), compass.Min(closes.Plus(1), along), grows: false, effort);
            if (!compass.IsBelow(along.Plus(-1), opens) && compass.IsBelow(along.Plus(-1), closes))
                Flips.Add((new Chord(apex + 1, apex), Appears: true));
        }

        if (apex > Lid.From)
        {
            Bearing along = BearingOf(apex - 1);
            Cast(apex, compass.Max(opens.Plus(-1), along), closes.Plus(-1), grows: true, effort);
            if (compass.IsBelow(opens, along.Plus(1)) && !compass.IsBelow(closes, along.Plus(1)))
                Flips.Add((new Chord(apex - 1, apex), Appears: false));
        }
    }

    /// <summary>Takes the bearings, and gives the angle between those of the boundary before the apex and after it.</summary>
    private (Bearing Opens, Bearing Closes) Escape(int apex)
    {
        if (apex == Lid.From)
            return Unwind(apex, +1, compass.Of(new(apex, apex + 1))) is var least ? (least.Plus(-1), least) : default;
        Bearing opens = Unwind(apex, -1, compass.Of(new(apex, apex - 1)));
        return (opens, apex == Lid.To ? opens.Plus(1) : Unwind(apex, +1, compass.From(BearingOf(apex - 1), new(apex, apex + 1))));
    }

    /// <summary>Follows the boundary to the lid. Gives the least bearing going forward, or the greatest going back.</summary>
    private Bearing Unwind(int apex, int step, Bearing first)
    {
        Bearing extreme = BearingOf(apex + step) = first;
        for (int vertex = apex + 2 * step; vertex >= Lid.From && vertex <= Lid.To; vertex += step)
        {
            Bearing next = BearingOf(vertex) = compass.Near(BearingOf(vertex - step), new(apex, vertex));
            extreme = step > 0 ? compass.Min(extreme, next) : compass.Max(extreme, next);
        }

        return extreme;
    }

    /// <summary>Sweeps a window from one bearing to another, making a shadow for each wall that is nearest in turn.</summary>
    private void Cast(int apex, Bearing from, Bearing to, bool grows, Effort effort)
    {
        if (!compass.IsBelow(from, to))
            return;
        List<Chord> ahead = WallsBetween(apex, from, to), crossed = [];
        for (int next = 0; compass.IsBelow(from, to) && !effort.IsSpent();)
        {
            while (next < ahead.Count && !compass.IsBelow(from, BearingOf(ahead[next].From)))
                crossed.Add(ahead[next++]);
            crossed.RemoveAll(wall => !compass.IsBelow(from, BearingOf(wall.To)));
            Chord nearest = crossed.Aggregate((best, wall) => Hides(wall, best) ? wall : best);
            Bearing until = compass.Min(to, BearingOf(nearest.To));
            for (int k = next; k < ahead.Count && compass.IsBelow(BearingOf(ahead[k].From), until); k++)
                until = Hides(ahead[k], nearest) ? BearingOf(ahead[k].From) : until;
            Shadows.Add(new Shadow(apex, nearest, from.Direction, until.Direction, grows));
            from = until;
        }
    }

    /// <summary>The edges that face the apex within an angle, in the order in which a sweep meets them.</summary>
    private List<Chord> WallsBetween(int apex, Bearing from, Bearing to)
    {
        List<Chord> walls = [];
        for (int k = Lid.From; k < Lid.To; k++)
        {
            if (k != apex && k + 1 != apex && compass.IsBelow(from, BearingOf(k)) && compass.IsBelow(BearingOf(k + 1), to)
                && compass.IsBelow(BearingOf(k + 1), BearingOf(k)))
            {
                walls.Add(new Chord(k + 1, k));
            }
        }

        walls.Sort((left, right) => compass.Compare(BearingOf(left.From), BearingOf(right.From)));
        return walls;
    }

    /// <summary>Of two walls that share an angle and have the apex on their left, whether the first is the nearer.</summary>
    private bool Hides(Chord first, Chord second)
    {
        int Side(Chord line, int vertex) => Math.Sign(lattice.Turn(line.From, line.To, vertex));
        int sides = Side(second, first.From) + Side(second, first.To);
        return sides != 0 ? sides > 0 : Side(first, second.From) + Side(first, second.To) < 0;
    }
}

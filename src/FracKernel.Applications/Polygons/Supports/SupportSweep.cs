namespace FracKernel.Applications.Polygons;

/// <summary>
/// Turns the build direction once round the circle, stopping wherever the cost's formula changes. The stops are ordered exactly.
/// A pocket is full of support until its lid faces up, and from then on its windows and flips say what is seen from above.
/// Lengths and areas are in the lattice's units.
/// </summary>
internal sealed class SupportSweep
{
    private const double Epsilon = 1.0 / (1L << 52);
    private readonly Lattice lattice;
    private readonly Compass compass;
    private readonly Hull hull;
    private readonly bool isArea;
    private readonly List<Change> changes = [];
    private readonly HashSet<Shadow> windows = [];

    // The area of the hull's fan from vertex 0, up to each corner.
    private readonly double[] fan;
    private double constant, dip;
    private int leftmost, rightmost, lowest;

    /// <summary>Plans the sweep, which is of no use if the effort is spent meanwhile.</summary>
    public SupportSweep(Polygon polygon, Hull hull, List<Pocket> pockets, SupportCost cost, Effort effort)
    {
        (lattice, compass, this.hull, isArea) = (polygon.Lattice, new Compass(polygon.Lattice), hull, cost == SupportCost.Area);
        constant = isArea ? hull.Area - polygon.Area / lattice.Unit / lattice.Unit : polygon.Perimeter / lattice.Unit;
        Error = Epsilon * (polygon.Vertices.Length + 32) * (isArea ? hull.Area : constant);
        fan = new double[hull.Corners.Length];
        for (int k = 1; k < fan.Length && !effort.IsSpent(); k++)
        {
            (int corner, var side) = (k, new Chord(hull.Corners[k - 1], hull.Corners[k]));
            fan[k] = fan[k - 1] + lattice.Turn(0, side.From, side.To) / 2;
            Plan(compass.Of(side), () => rightmost = corner);
            Plan(compass.Of(side.Reversed), () => leftmost = corner);
            Plan(compass.Of(side.Normal), () => lowest = corner);
        }

        foreach (Pocket pocket in pockets.TakeWhile(_ => !effort.IsSpent()))
            Plan(pocket);

        // Calling everything equal ends the sort quickly.
        (int comparisons, bool isSpent) = (0, effort.IsSpent());
        changes.Sort((left, right) =>
            (isSpent = isSpent || (++comparisons % 4096 == 0 && effort.IsSpent())) ? 0 : compass.Compare(left.At, right.At));
    }

    /// <summary>The most that rounding has changed any cost so far.</summary>
    public double Error { get; private set; }

    public IEnumerable<SupportArc> Arcs()
    {
        // A first lap sets the state at angle 0. It leaves out the changes that undo those of a lap before it.
        foreach (Change change in changes.Where(change => !change.IsInNextLap))
            change.Apply();
        for (int next = 0; next < changes.Count;)
        {
            Bearing start = changes[next].At;
            for (dip = 0; next < changes.Count && compass.Compare(changes[next].At, start) == 0; next++)
                changes[next].Apply();
            yield return ArcBetween(start.Direction, changes[next % changes.Count].At.Direction);
        }
    }

    private void Plan(Bearing at, Action apply) => changes.Add(new(new(at.Line, at.HalfTurns & 1), at.HalfTurns > 1, apply));

    private void Plan(Pocket pocket)
    {
        Bearing opens = compass.Of(pocket.Lid.Reversed);
        foreach (Shadow shadow in pocket.Shadows)
        {
            Plan(compass.From(opens, shadow.From.Reversed), () => Toggle(shadow, shadow.From, isStart: true));
            Plan(compass.From(opens, shadow.To.Reversed), () => Toggle(shadow, shadow.To, isStart: false));
        }

        if (isArea)
            return;

        // Exactly at its flip an edge is upright, with nothing standing beside it. So is an edge on the platform free.
        foreach ((Chord edge, bool appears) in pocket.Flips)
        {
            double length = lattice.Vector(edge).Length;
            Plan(compass.From(opens, edge), () => Shift(appears ? -length : length, appears ? 0 : length));
        }

        if (pocket.Lid.To == pocket.Lid.From + 1)
            Plan(compass.Of(pocket.Lid.Normal), () => Shift(0, lattice.Vector(pocket.Lid).Length));
    }

    private void Toggle(Shadow shadow, Chord window, bool isStart)
    {
        _ = isStart ? windows.Add(shadow) : windows.Remove(shadow);
        (double numerator, double denominator) = shadow.Share(lattice, window);
        Shift((isStart ? -1 : 1) * Weight(shadow) * numerator / denominator, 0);
    }

    private void Shift(double change, double exemption)
    {
        (constant, dip) = (constant + change, dip + exemption);
        Error += Epsilon * (Math.Abs(constant) + 16 * Math.Abs(change) + exemption);
    }

    /// <summary>What the cost would gain if a window swept the whole of its wall.</summary>
    private double Weight(Shadow shadow) => (shadow.Grows ? 1 : -1)
        * (isArea ? lattice.Turn(shadow.Apex, shadow.Wall.From, shadow.Wall.To) / 2 : lattice.Vector(shadow.Wall).Length);

    private SupportArc ArcBetween(Chord start, Chord end)
    {
        (PlanePoint first, PlanePoint last) = (lattice.Vector(start), lattice.Vector(end));
        var scale = new Ramp(1 / first.Length, 1 / last.Length);
        var arc = new SupportArc(start, first.Normalized, last.Normalized, constant) { Dip = dip };
        foreach (Shadow shadow in windows)
        {
            double weight = Weight(shadow);
            var (before, after) = (shadow.Share(lattice, start), shadow.Share(lattice, end));
            arc.Windows.Add((
                new(weight * scale.Start * before.Numerator, weight * scale.End * after.Numerator),
                new(scale.Start * before.Denominator, scale.End * after.Denominator)));
        }

        return isArea ? WithPlatform(arc, start, end, scale) : arc;
    }

    /// <summary>Adds the area between the hull and the platform: the trapezoid, less the hull's part of it.</summary>
    private SupportArc WithPlatform(SupportArc arc, Chord start, Chord end, Ramp scale)
    {
        (int left, int right, int low) = (hull.Corners[leftmost], hull.Corners[rightmost], hull.Corners[lowest]);
        double Height(Chord up) => (lattice.Dot(new(low, left), up) + lattice.Dot(new(low, right), up)) / 2;
        double Width(Chord up) => lattice.Cross(new(left, right), up);
        double below = fan[rightmost] - fan[leftmost] + (rightmost < leftmost ? hull.Area : 0) - lattice.Turn(0, left, right) / 2;
        return arc with
        {
            Constant = arc.Constant - below,
            Height = new(scale.Start * Height(start), scale.End * Height(end)),
            Width = new(scale.Start * Width(start), scale.End * Width(end)),
            Bend = (lattice.Vector(new(low, left)) + lattice.Vector(new(low, right))).Length
                * lattice.Vector(new(left, right)).Length,
        };
    }

    private sealed record Change(Bearing At, bool IsInNextLap, Action Apply);
}

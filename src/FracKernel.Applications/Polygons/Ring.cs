using static System.FormattableString;

namespace FracKernel.Applications.Polygons;

/// <summary>Checks that vertices make a simple polygon, and puts them in order. Messages count vertices from 1.</summary>
internal sealed class Ring
{
    // Within these sizes, a product of two coordinates as whole numbers fits in a double.
    private const double Smallest = 1e-60, Largest = 1e60;
    private readonly PlanePoint[] points;
    private readonly Lattice lattice;

    // The vertices at which the boundary does not run straight on.
    private readonly int[] corners;

    private Ring(PlanePoint[] points, int[] distinct)
    {
        (this.points, lattice) = (points, new Lattice(points));
        corners = [.. distinct.Where((_, k) => Bend(distinct, k) is not (0, > 0))];
    }

    /// <summary>Gives the fault, or null and the corners in the order of <see cref="Polygon.Vertices"/>.</summary>
    public static string? Clean(PlanePoint[] points, out PlanePoint[] ordered)
    {
        ordered = [];
        if (Array.FindIndex(points, point => !IsInRange(point.X) || !IsInRange(point.Y)) is >= 0 and var bad)
            return $"vertex {bad + 1} is {Show(points[bad])}; a coordinate must be 0, or between 1e-60 and 1e60 in size";

        // Of equal neighbours the first counts, so a closed ring starts at vertex 1 and not at its repetition.
        int open = Array.FindLastIndex(points, point => point != points[0]) + 1;
        int[] distinct = [.. Enumerable.Range(0, open).Where(k => k == 0 || points[k] != points[k - 1])];
        if (distinct.Length < 3)
            return "a polygon needs at least 3 different vertices";
        var ring = new Ring(points, distinct);
        if ((ring.Fold() ?? ring.Crossing()) is { } fault)
            return fault;

        ordered = Array.ConvertAll(ring.corners, k => points[k]);
        if (ring.lattice.Area(ring.corners) < 0)
            Array.Reverse(ordered);
        int first = Array.IndexOf(ordered, ordered.MinBy(point => (point.X, point.Y)));
        ordered = [.. ordered[first..], .. ordered[..first]];
        return null;
    }

    private static bool IsInRange(double value) => Math.Abs(value) is 0 or (>= Smallest and <= Largest);

    private static string Show(PlanePoint point) => Invariant($"({point.X:G12}, {point.Y:G12})");

    private static Chord Edge(int[] ring, int k) => new(ring[k % ring.Length], ring[(k + 1) % ring.Length]);

    private (double Cross, double Dot) Bend(int[] ring, int k)
    {
        (Chord arriving, Chord leaving) = (Edge(ring, k + ring.Length - 1), Edge(ring, k));
        return (lattice.Cross(arriving, leaving), lattice.Dot(arriving, leaving));
    }

    private string? Fold() =>
        corners.All(k => lattice.Turn(corners[0], corners[1], k) == 0) ? "the vertices all lie on one line"
        : corners.Where((_, k) => Bend(corners, k).Cross == 0)
            .Select(k => $"the boundary doubles back on itself at vertex {k + 1}, {Show(points[k])}")
            .FirstOrDefault();

    private string? Crossing()
    {
        var sweep = new CrossingSweep(points, lattice, corners);
        if (sweep.Run() is not var (first, second))
            return null;
        double slant = lattice.Cross(first, second);
        bool Holds(Chord edge, int vertex) => lattice.Dot(new(vertex, edge.From), new(vertex, edge.To)) <= 0;
        PlanePoint place = slant != 0
            ? points[first.From].Toward(points[first.To], lattice.Cross(new(first.From, second.From), second) / slant)
            : points[Holds(first, second.From) ? second.From : Holds(first, second.To) ? second.To : first.From];
        string verb = sweep.Sides(first, second) < 0 && sweep.Sides(second, first) < 0 ? "crosses" : "touches";
        return $"the boundary {verb} itself at {Show(place)}, where the edge from vertex {first.From + 1} to {first.To + 1} "
            + $"meets the edge from vertex {second.From + 1} to {second.To + 1}";
    }
}

namespace FracKernel.Applications.Polygons;

/// <summary>
/// Coordinates in which a large triangle of the hull is (0, 0), (1, 0), (0, 1). An affine map scales every cover's area alike,
/// and this one makes a thin or distant polygon round and of size 1.
/// </summary>
internal sealed class CoverFrame
{
    /// <summary>The most that rounding changes twice the area of a triangle here, with room to spare.</summary>
    public const double Rounding = 1.0 / (1L << 45);

    private const int MostKernelCuts = 100;
    private readonly PlanePoint origin, first, second;

    public CoverFrame(Polygon polygon, Hull hull)
    {
        Lattice lattice = Lattice = polygon.Lattice;
        (int a, int b, int c) = (0, hull.Corners.MaxBy(k => lattice.Vector(new(0, k)).Length), 0);
        for (int round = 0; round < 4; round++)
            (a, b, c) = (b, hull.Corners.MaxBy(k => Math.Abs(lattice.Turn(a, b, k))), a);
        (b, c) = lattice.Turn(a, b, c) > 0 ? (b, c) : (c, b);

        double twice = lattice.Turn(a, b, c);
        Points = [.. Enumerable.Range(0, polygon.Vertices.Length + 1)
            .Select(k => new PlanePoint(lattice.Turn(a, k, c) / twice, lattice.Turn(a, b, k) / twice))];
        origin = polygon.Vertices[a];
        (first, second) = (lattice.Unit * lattice.Vector(new(a, b)), lattice.Unit * lattice.Vector(new(a, c)));
        (AreaUnit, HullArea, PolygonArea) = (twice * lattice.Unit * lattice.Unit, hull.Area / twice, polygon.Area);
    }

    public Lattice Lattice { get; }

    /// <summary>The lattice's vertices.</summary>
    public PlanePoint[] Points { get; }

    /// <summary>The true size of an area that is 1 here.</summary>
    public double AreaUnit { get; }

    public double HullArea { get; }

    /// <summary>The polygon's area in its own units.</summary>
    public double PolygonArea { get; }

    /// <summary>
    /// A square that holds every best centre. A cover holds the polygon and all that its centre adds to the hull, and the hull is
    /// itself a cover. So the centre adds at most the pockets' area, and with the unit triangle it spans at least |x| / 2.
    /// </summary>
    public Cell Region => Cell.Square(2 * (2 * HullArea - PolygonArea / AreaUnit) + 1e-3);

    public PlanePoint ToGiven(PlanePoint point) => origin + (point.X * first + point.Y * second);

    /// <summary>A point that sees the whole polygon, or null. Each step cuts by the edge that it is farthest behind.</summary>
    public PlanePoint? KernelPoint()
    {
        Line[] edges = [.. Points.Zip(Points.Skip(1), Line.Through)];
        (Cell? cell, PlanePoint? onBorder) = (Region, null);
        for (int cuts = 0; cuts < MostKernelCuts && cell is { Center: var centre }; cuts++)
        {
            Line worst = edges.MinBy(edge => edge.At(centre));
            if (worst.At(centre) > Rounding)
                return centre;
            onBorder = worst.At(centre) >= 0 ? centre : onBorder;
            cell = cell.Clip(worst);
        }

        return onBorder;
    }
}

using System.Collections.Immutable;
using FracKernel.Applications.Polygons;

namespace FracKernel.Applications;

/// <summary>The star-shaped polygon of least area that holds a given one, with a bound over all centres in the plane.</summary>
public sealed class StarCover
{
    // The cover about one centre takes time up to the square of this.
    private const int MostVerticesAfterLimit = 2000;
    private readonly Lazy<ImmutableArray<PlanePoint>> outline;

    private StarCover(Polygon polygon, Result result)
    {
        (Polygon, Result) = (polygon, result with { Name = polygon.Name });
        outline = new(() => result.X.IsEmpty ? [] : [.. Envelope.Around(polygon, Center)]);
    }

    /// <summary>The polygon that is covered.</summary>
    public Polygon Polygon { get; }

    /// <summary>The status and the bound. Its objective is the area and its point is the centre.</summary>
    public Result Result { get; }

    /// <summary>The cover's area.</summary>
    public double Area => Result.Objective;

    /// <summary>A point from which the whole cover is seen. It need not be the only one.</summary>
    public PlanePoint Center => Result.X is [var x, var y] ? new(x, y) : new(double.NaN, double.NaN);

    /// <summary>The cover's boundary, counter-clockwise.</summary>
    public ImmutableArray<PlanePoint> Outline => outline.Value;

    /// <summary>Finds the cover. After a limit or a cancellation, it is the best so far and the bound is still true.</summary>
    public static StarCover Find(Polygon polygon, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(polygon);
        var effort = new Effort(options, cancellationToken);
        return new(polygon, effort.Fault(Method.BranchAndBound) is { } fault ? Result.Invalid(fault) : Search(polygon, effort));
    }

    private static Result Search(Polygon polygon, Effort effort)
    {
        var hull = new Hull(polygon);
        var frame = new CoverFrame(polygon, hull);
        (PlanePoint centre, double area, double bound) = (frame.KernelPoint() is { } inside)
            ? (frame.ToGiven(inside), polygon.Area, polygon.Area)
            : Pocket.AllOf(polygon, hull, effort) is { } pockets ? new CoverSearch(frame, pockets, effort).Run()
            : (polygon.Vertices[0], AreaAboutFirstVertex(polygon), polygon.Area);
        if (double.IsNaN(area))
            return effort.Conclude(area, bound, floor: 0, []);

        double blur = Blur(polygon, centre, point => point.X, point => point.Y)
            + Blur(polygon, centre, point => point.Y, point => point.X);
        if (blur > effort.Options.Gap / 10 * area)
            area += blur;
        return effort.Conclude(area, bound, floor: 0, [centre.X + 0.0, centre.Y + 0.0]);
    }

    /// <summary>
    /// The most that rounding one coordinate of the centre adds to the area. Windows are chords of separate parts of the
    /// boundary, and each sweeps at most half its extent across the move.
    /// </summary>
    private static double Blur(
        Polygon polygon, PlanePoint centre, Func<PlanePoint, double> along, Func<PlanePoint, double> across)
    {
        double size = polygon.Vertices.Append(centre).Max(point => Math.Abs(along(point)));
        double travel = polygon.Vertices
            .Select((vertex, k) => Math.Abs(across(vertex - polygon.Vertices[k > 0 ? k - 1 : ^1]))).Sum();
        return travel * (Math.BitIncrement(size) - size);
    }

    private static double AreaAboutFirstVertex(Polygon polygon)
    {
        if (polygon.Vertices.Length > MostVerticesAfterLimit)
            return double.NaN;
        List<PlanePoint> spokes = Envelope.Around(polygon, polygon.Vertices[0]).ConvertAll(point => point - polygon.Vertices[0]);
        return Math.Max(polygon.Area, spokes.Select((spoke, k) => spokes[k > 0 ? k - 1 : ^1].Cross(spoke)).Sum() / 2);
    }
}

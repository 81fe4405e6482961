using System.Text;
using FracKernel.Applications;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using WktPolygon = NetTopologySuite.Geometries.Polygon;

namespace FracKernel.Formats.Shapes;

/// <summary>Reads a geometry in well-known text. A ring need not repeat its first point.</summary>
internal static class WktShape
{
    public static Shape Parse(string text)
    {
        try
        {
            // The reader's table of characters is one short, and it throws at U+0100.
            if (!Ascii.IsValid(text))
                throw new ParseException("WKT has only plain ASCII characters");

            // The reader recurses into collections.
            if (text.ToUpperInvariant().AsSpan().Count("COLLECTION") > Limits.Nesting)
                return new Shape(null, [], $"a geometry may hold {Limits.Nesting} collections at most");
            return new Shape(null, [.. Parts(new WKTReader { FixStructure = true }.Read(text))]);
        }
        catch (ProblemFormatException error)
        {
            return new Shape(null, [], error.Message);
        }
        catch (Exception error) when (error is ParseException or ArgumentException or FormatException or InvalidCastException)
        {
            string cause = Excerpt.Cause(error);
            return new Shape(null, [], $"{Excerpt.Quote(text.Trim())} is neither JSON nor WKT: {cause}");
        }
    }

    private static IEnumerable<PlanePoint[][]> Parts(Geometry geometry) => geometry switch
    {
        { IsEmpty: true } => [],
        WktPolygon polygon => [[Ring(polygon.Shell), .. polygon.Holes.Select(Ring)]],
        GeometryCollection collection => collection.Geometries.SelectMany(Parts),
        _ => throw new ProblemFormatException(Shape.NotPolygon(geometry.GeometryType)),
    };

    private static PlanePoint[] Ring(LinearRing ring) => [.. ring.Coordinates.Select(point => new PlanePoint(point.X, point.Y))];
}

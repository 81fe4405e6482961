using System.Text;
using System.Xml.Linq;
using FracKernel.Applications;
using FracKernel.Formats;
using FracKernel.Tests.Support;
using static FracKernel.Tests.Shapes.Outlines;
using Coordinate = NetTopologySuite.Geometries.Coordinate;
using LinearRing = NetTopologySuite.Geometries.LinearRing;

namespace FracKernel.Tests.Shapes;

public class PolygonTests
{
    private const string Ring = "[[0,0],[4,0],[0,3],[0,0]]";
    private const string Geometry = $$"""{"type": "Polygon", "coordinates": [{{Ring}}]}""";
    private const string Feature = $$"""{"type": "Feature", "properties": {"NAME": "a]}\"b"}, "geometry": {{Geometry}}}""";

    [Fact]
    public void RepeatedAndCollinearVerticesAreDropped()
    {
        Polygon polygon = Of(0.3, 0.4, 0.3, 0.4, 0.3, 0.2, 0.1, 0.2, 0.2, 0.3, 0.3, 0.4);
        Assert.Equal(Points(0.1, 0.2, 0.3, 0.2, 0.3, 0.4), polygon.Vertices);
        Assert.Equal(0.02, polygon.Area, 1e-17);
    }

    [Theory]
    [InlineData(
        "crosses itself at (1, 1), where the edge from vertex 1 to 2 meets the edge from vertex 3 to 4",
        new double[] { 0, 0, 2, 2, 2, 0, 0, 2 })]
    [InlineData("from vertex 1 to 2 meets the edge from vertex 3 to 4", new double[] { 0, 0, 2, 2, 2, 0, 0, 2, 0, 0 })]
    [InlineData("touches itself at (2, 0)", new double[] { 0, 0, 4, 0, 4, 2, 2, 0, 0, 2 })]
    [InlineData("touches itself at (1, 1)", new double[] { 0, 0, 1, 1, 2, 0, 2, 2, 1, 1, 0, 2 })]
    [InlineData("doubles back on itself at vertex 2, (5, 0)", new double[] { 0, 0, 5, 0, 3, 0, 0, 2 })]
    [InlineData("all lie on one line", new double[] { 0, 0, 1, 1, 3, 3 })]
    [InlineData("at least 3", new double[] { 0, 0, 1, 1, 0, 0 })]
    [InlineData("vertex 2 is (1E+80, 0)", new double[] { 0, 0, 1e80, 0, 0, 1 })]
    public void FaultIsPlaced(string expected, double[] numbers) =>
        Assert.Contains(expected, Assert.Throws<ArgumentException>(() => Of(numbers)).Message);

    [Fact]
    public void SimplePolygonsAreThoseOfNetTopologySuite() => Seeded.Check(3000, random =>
    {
        // Few places make many touches. In order of angle, most edges do not cross.
        int size = random.Next(3, 9);
        PlanePoint[] points = [.. Enumerable.Range(0, random.Next(4, 14))
            .Select(_ => new PlanePoint(random.Next(size), random.Next(size)))
            .OrderBy(point => Math.Atan2(point.Y - size / 2, point.X - size / 2) + random.NextDouble() / 2)];
        var ring = new LinearRing([.. points.Append(points[0]).Select(at => new Coordinate(at.X, at.Y))]);
        Assert.Equal(ring.IsValid, Polygon.TryCreate(points, null, out _, out _));
    });

    [Theory]
    [InlineData($"{{\"name\": \"p\", \"vertices\": {Ring}}}\r\n\r\n{Ring}", "p", "2")]
    [InlineData($"[\n {{\"name\": 7, \"vertices\": {Ring}}},\n {Geometry}\n]", "7", "2")]
    [InlineData(
        $"{{\"features\" : [\n{Feature},\n{Feature}\n], \"crs\": {{\"a\": \"}}\"}}}}\n{Geometry}", "a]}\"b", "a]}\"b", "3")]
    [InlineData($"{{\"type\": \"GeometryCollection\", \"geometries\": [\n{Geometry}\n]}}", "1")]
    [InlineData("GEOMETRYCOLLECTION (\nPOLYGON ((0 0, 4 0, 0 3))\n)", "1")]
    [InlineData($"\u001E{{\"type\": \"MultiPolygon\", \"coordinates\":\n[[{Ring}]]}}", "1")]
    [InlineData("# two\nPOLYGON ((0 0, 4 0,\n  0 3, 0 0));\nSRID=4326;polygon z\r\n((0 0 1, 0 3 1, 4e0 0 1))", "1", "2")]
    public void EveryFormatGivesTheTriangle(string text, params string[] names) =>
        Assert.Equal(
            names.Select(name => ((string?)name, 6.0)),
            Read(text).Select(entry => entry.ToPolygon()).Select(polygon => (polygon.Name, polygon.Area)));

    [Theory]
    [InlineData("{\"vertices\": [[0,0],[4,0],", "this is not JSON")]
    [InlineData("{\"name\": \"open", "this is not JSON")]
    [InlineData("{\"vertices\": [[0,0],[4,\"a\"],[1,1]]}", "vertex 2: expected [x, y]")]
    [InlineData("{\"points\": []}", "expected the key \"vertices\"")]
    [InlineData("{\"type\": \"Feature\", \"geometry\": null}", "the Feature has no \"geometry\"")]
    [InlineData("LINESTRING (0 0, 1 1)", "of type \"LineString\"")]
    [InlineData("POLYGON EMPTY", "the polygon is empty")]
    [InlineData("POLYGON ((0 0, 4 0", "neither JSON nor WKT")]
    [InlineData("POLYGON ((0 0, 9 0, 0 9), (1 1, 2 1, 1 2))", "has a hole")]
    [InlineData("MULTIPOLYGON (((0 0, 1 0, 0 1)), ((5 5, 6 5, 5 6)))", "a multi-polygon of 2 parts")]
    public void BadLineIsNamedAndTheRestGoOn(string line, string expected)
    {
        string good = line[0] == '{' ? Geometry : "POLYGON ((0 0, 4 0, 0 3))";
        PolygonEntry[] entries = Read($"{good}\n{line}\n\n{good}");
        string message = Assert.Throws<ProblemFormatException>(entries[1].ToPolygon).Message;
        Assert.StartsWith("line 2: ", message);
        Assert.Contains(expected, message);
        Assert.Equal((3, 6), (entries.Length, entries[2].ToPolygon().Area));
    }

    [Fact]
    public void OutlinesTakesEachPart() => Assert.Equal(
        [("1/1", 40.5), ("1/2", 0.5)],
        Read("MULTIPOLYGON (((0 0, 9 0, 0 9), (1 1, 2 1, 1 2)), ((9 9, 10 9, 9 10)))", outlines: true)
            .Select(entry => (entry.Name, entry.ToPolygon().Area)));

    [Theory]
    [InlineData(" \n")]
    [InlineData($"{{\"features\": [{Feature}")]
    public void EmptyOrCutInputIsRefused(string text) => Assert.Throws<ProblemFormatException>(() => Read(text));

    [Fact]
    public void NameStaysTextInADrawing()
    {
        var polygon = Polygon.Create(Points(0, 0, 2, 1, 0, 2, 1, 1), "<b>&\u0001");
        var drawing = new PolygonDrawing();
        drawing.Add(StarCover.Find(polygon, cancellationToken: TestContext.Current.CancellationToken));
        drawing.Add(BuildDirection.Find(polygon, SupportCost.Contact, cancellationToken: TestContext.Current.CancellationToken));
        XElement[] elements = [.. XDocument.Parse(drawing.ToSvg()).Descendants()];
        Assert.Equal(2, elements.Count(element => element is { Name.LocalName: "text", Value: "<b>& " }));
        Assert.Equal(4, elements.Count(element => element.Name.LocalName == "polygon"));
    }

    private static PolygonEntry[] Read(string text, bool outlines = false) =>
        [.. PolygonFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), outlines)];
}

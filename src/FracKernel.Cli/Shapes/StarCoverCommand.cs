using System.CommandLine;
using System.Text.Json;
using FracKernel.Applications;

namespace FracKernel.Cli.Shapes;

/// <summary><c>frackernel star-cover</c>.</summary>
internal static class StarCoverCommand
{
    private const string Description = """
        Find the smallest star-shaped cover of each polygon, over all centres in the plane.

        The objective is the cover's area, and x is its centre.

        Try:  frackernel star-cover examples/parts.geojson --plot covers.svg
        """;

    public static Command Create(Terminal terminal)
    {
        var boundary = new Option<bool>("--boundary") { Description = "Give the cover's vertices too, in JSON results." };
        var command = new Command("star-cover", Description) { boundary };
        var runner = new PolygonRunner(command, terminal, "each polygon on its cover") { Columns = ["polygon_area"] };
        command.SetAction(parsed => runner.Run(parsed, (polygon, options) =>
        {
            var cover = StarCover.Find(polygon, options, terminal.Interruption);
            var answer = new Answer(cover.Result) { Keys = json => WriteKeys(json, cover, parsed.GetValue(boundary)) };
            return new Figure(answer, drawing => drawing.Add(cover));
        }));
        return command;
    }

    private static void WriteKeys(Utf8JsonWriter json, StarCover cover, bool withBoundary)
    {
        json.WriteNumber("polygon_area", cover.Polygon.Area);
        if (!withBoundary)
            return;
        json.WriteStartArray("boundary");
        foreach ((double x, double y) in cover.Outline)
        {
            json.WriteStartArray();
            json.WriteNumberValue(x);
            json.WriteNumberValue(y);
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }
}

using System.Text.Json;
using FracKernel.Applications;

namespace FracKernel.Formats.Shapes;

/// <summary>Reads {"name", "vertices"}, a bare array of vertices, or a GeoJSON feature or geometry.</summary>
internal static class JsonShape
{
    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public static Shape Parse(string text)
    {
        string? name = null;
        try
        {
            using JsonDocument document = JsonDocument.Parse(text, Lenient);
            JsonElement root = document.RootElement;
            name = NameOf(root);
            return new Shape(name, root.ValueKind == JsonValueKind.Array ? [[Ring(root)]] : [.. Parts(root)]);
        }
        catch (JsonException error)
        {
            string cause = Utf8Input.IsGarbled(text) ? Utf8Input.NotUtf8 : Excerpt.Cause(error);
            string line = error.LineNumber > 0 ? $"line {error.LineNumber + 1} of it, " : "";
            string place = $"{line}byte {error.BytePositionInLine + 1}";
            return new Shape(name, [], $"this is not JSON, at {place}: {cause}");
        }
        catch (Exception error) when (error is ProblemFormatException or InvalidOperationException)
        {
            return new Shape(name, [], error.Message);
        }
    }

    /// <summary>The member with a key in any letter case, unless it is null.</summary>
    private static JsonElement? Member(JsonElement? owner, string key) => owner?.ValueKind != JsonValueKind.Object
        ? null
        : owner.Value.EnumerateObject()
            .Where(member => member.Name.Equals(key, StringComparison.OrdinalIgnoreCase))
            .Where(member => member.Value.ValueKind != JsonValueKind.Null)
            .Select(member => (JsonElement?)member.Value).FirstOrDefault();

    private static string? NameOf(JsonElement root)
    {
        JsonElement? properties = Member(root, "properties");
        string? name =
            (Member(properties, "name") ?? Member(root, "name") ?? Member(root, "id") ?? Member(properties, "id"))?.ToString();
        return Utf8Input.IsGarbled(name) ? throw new ProblemFormatException(Utf8Input.NotUtf8) : name;
    }

    private static IEnumerable<PlanePoint[][]> Parts(JsonElement shape)
    {
        if (Member(shape, "vertices") is { } vertices)
            return [[Ring(vertices), .. Member(shape, "holes") is { } holes ? Rings(holes) : []]];
        JsonElement Needed(string key) =>
            Member(shape, key) ?? throw new ProblemFormatException($"the {Member(shape, "type")} has no \"{key}\"");
        string? type = Member(shape, "type")?.ToString();
        return type?.ToUpperInvariant() switch
        {
            "FEATURE" => Parts(Needed("geometry")),
            "POLYGON" => [Rings(Needed("coordinates"))],
            "MULTIPOLYGON" => Items(Needed("coordinates"), "polygons").Select(Rings),
            "GEOMETRYCOLLECTION" => Items(Needed("geometries"), "geometries").SelectMany(Parts),
            null => throw new ProblemFormatException("expected the key \"vertices\", or GeoJSON's \"type\""),
            _ => throw new ProblemFormatException(Shape.NotPolygon(type!)),
        };
    }

    private static JsonElement.ArrayEnumerator Items(JsonElement list, string what) => list.ValueKind == JsonValueKind.Array
        ? list.EnumerateArray()
        : throw new ProblemFormatException($"expected an array of {what}, but found {Excerpt.Quote(list.GetRawText())}");

    private static PlanePoint[][] Rings(JsonElement rings) => [.. Items(rings, "rings").Select(Ring)];

    // A third number is a height, which is left out.
    private static PlanePoint[] Ring(JsonElement ring) => [.. Items(ring, "vertices").Select((vertex, k) =>
        vertex.ValueKind == JsonValueKind.Array && vertex.GetArrayLength() is 2 or 3
        && vertex.EnumerateArray().All(number => number.ValueKind == JsonValueKind.Number)
            ? new PlanePoint(vertex[0].GetDouble(), vertex[1].GetDouble())
            : throw new ProblemFormatException(
                $"vertex {k + 1}: expected [x, y], but found {Excerpt.Quote(vertex.GetRawText())}"))];
}

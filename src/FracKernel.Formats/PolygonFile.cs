using FracKernel.Applications;
using FracKernel.Formats.Shapes;

namespace FracKernel.Formats;

/// <summary>Reads polygons from JSON lines, GeoJSON or WKT, which are told apart by their content.</summary>
public static class PolygonFile
{
    /// <summary>Each polygon as soon as it has arrived. A bad one is an entry too, and the rest go on.</summary>
    /// <param name="stream">The text, in UTF-8 or UTF-16, gzipped or not.</param>
    /// <param name="outlines">
    /// Whether to take the outer ring of each part as a polygon. If not, holes and several parts are faults.
    /// </param>
    /// <exception cref="ProblemFormatException">The stream is damaged or holds nothing.</exception>
    public static IEnumerable<PolygonEntry> Read(Stream stream, bool outlines = false)
    {
        using TextReader reader = Utf8Input.OpenText(stream);
        long count = 0;
        foreach ((long line, string text) in new ShapeSplitter(reader).Split())
        {
            Shape shape = text[0] is '{' or '[' ? JsonShape.Parse(text) : WktShape.Parse(text);
            count++;
            string name = shape.Name ?? $"{count}";
            if ((shape.Fault ?? Refusal(shape, outlines)) is { } fault)
            {
                yield return new PolygonEntry(name, line, [], fault);
                continue;
            }

            for (int part = 0; part < shape.Parts.Count; part++)
                yield return new(shape.Parts.Count > 1 ? $"{name}/{part + 1}" : name, line, shape.Parts[part][0], null);
        }

        if (count == 0)
            throw new ProblemFormatException("there is no polygon in the input");
    }

    private static string? Refusal(Shape shape, bool outlines) =>
        shape.Parts.Count == 0 || shape.Parts.Any(rings => rings.Length == 0) ? "the polygon is empty"
        : shape.Parts.Any(rings => rings[0].Length > Limits.Vertices) ? $"a polygon may have {Limits.Vertices} vertices at most"
        : outlines ? null
        : shape.Parts.Count > 1 ? $"this is a multi-polygon of {shape.Parts.Count} parts; --outlines takes each on its own"
        : shape.Parts[0].Length - 1 is > 0 and var holes
            ? $"the polygon has {(holes == 1 ? "a hole" : $"{holes} holes")}; --outlines takes its outer ring alone"
        : null;
}

/// <summary>One polygon of a file, not yet checked.</summary>
public sealed class PolygonEntry
{
    private readonly long line;
    private readonly PlanePoint[] vertices;
    private readonly string? fault;

    internal PolygonEntry(string name, long line, PlanePoint[] vertices, string? fault) =>
        (Name, this.line, this.vertices, this.fault) = (name, line, vertices, fault);

    /// <summary>Its name in the file, or else its number from 1. A part of a multi-polygon has /1, /2, ... added.</summary>
    public string Name { get; }

    /// <summary>Checks the polygon.</summary>
    /// <exception cref="ProblemFormatException">It is unreadable or not simple.</exception>
    public Polygon ToPolygon()
    {
        string? cause = fault;
        return cause is null && Polygon.TryCreate(vertices, Name, out Polygon? polygon, out cause)
            ? polygon
            : throw new ProblemFormatException($"line {line}: {cause}", Name);
    }
}

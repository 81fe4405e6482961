using FracKernel.Applications;

namespace FracKernel.Formats.Shapes;

/// <summary>A geometry as a file gives it. Each part is its outer ring and then its holes.</summary>
internal sealed record Shape(string? Name, IReadOnlyList<PlanePoint[][]> Parts, string? Fault = null)
{
    public static string NotPolygon(string kind) => $"expected a polygon, but found a geometry of type {Excerpt.Quote(kind)}";
}

using System.Text;
using System.Xml;
using FracKernel.Applications;
using static System.FormattableString;

namespace FracKernel.Formats;

/// <summary>A sheet of polygons, each with its cover or its supports, as SVG.</summary>
public sealed class PolygonDrawing
{
    private const double Side = 400, Margin = 24, Caption = 48;
    private const int LongestName = 36;
    private const string Part = """fill="#cfe3f0" stroke="#0072b2" """, Added = """fill="#f5b98a" stroke="#d55e00" """;
    private const string Support = """fill="#f5b98a" """;
    private readonly List<string> panels = [];

    /// <summary>The number of polygons drawn.</summary>
    public int Count => panels.Count;

    /// <summary>Draws a polygon on its cover, with the centre.</summary>
    public void Add(StarCover cover)
    {
        ArgumentNullException.ThrowIfNull(cover);
        if (cover.Outline.IsEmpty)
            return;
        Func<PlanePoint, PlanePoint> place = Fit(cover.Outline, new PlanePoint(0, 1));
        PlanePoint centre = place(cover.Center);
        double excess = 100 * (cover.Area / cover.Polygon.Area - 1);
        AddPanel(
            cover.Result,
            Invariant($"cover {cover.Area:g7}, {excess:0.##}% over the polygon"),
            Path(cover.Outline.Select(place), Added) + Path(cover.Polygon.Vertices.Select(place), Part)
                + Invariant($"""<circle cx="{centre.X:0.##}" cy="{centre.Y:0.##}" r="4" fill="#222" stroke="white"/>"""));
    }

    /// <summary>Draws a polygon turned upright on its platform, with its supports.</summary>
    public void Add(BuildDirection build)
    {
        ArgumentNullException.ThrowIfNull(build);
        if (build.Outline.IsEmpty)
            return;
        Func<PlanePoint, PlanePoint> place = Fit(build.Outline, build.Up);
        string cost = build.Cost == SupportCost.Area ? "support area" : "contact length";
        double floor = build.Outline.Max(point => place(point).Y);
        AddPanel(
            build.Result,
            Invariant($"{cost} {build.Result.Objective:g7}, up at {build.Degrees:0.###} degrees"),
            Invariant($"""<rect x="{Margin / 2}" y="{floor:0.##}" width="{Side - Margin}" height="5" fill="#555"/>""")
                + Path(build.Outline.Select(place), Support) + Path(build.Polygon.Vertices.Select(place), Part));
    }

    /// <summary>The sheet.</summary>
    public string ToSvg()
    {
        int columns = Math.Max(1, (int)Math.Ceiling(Math.Sqrt(Count))), rows = Math.Max(1, (Count + columns - 1) / columns);
        (double width, double height) = (columns * Side, rows * (Side + Caption));
        var svg = new StringBuilder(Invariant($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
            <rect width="{width}" height="{height}" fill="white"/>

            """));
        for (int k = 0; k < Count; k++)
        {
            (double x, double y) = (k % columns * Side, k / columns * (Side + Caption));
            svg.Append(Invariant($"<g transform=\"translate({x} {y})\">{panels[k]}</g>\n"));
        }

        return svg.Append("</svg>\n").ToString();
    }

    /// <summary>The map that turns <paramref name="up"/> to the top of a panel and fits some points into it.</summary>
    private static Func<PlanePoint, PlanePoint> Fit(IReadOnlyList<PlanePoint> points, PlanePoint up)
    {
        PlanePoint Turn(PlanePoint point) =>
            point - points[0] is var (x, y) ? new(x * up.Y - y * up.X, -x * up.X - y * up.Y) : default;
        PlanePoint[] turned = [.. points.Select(Turn)];
        var low = new PlanePoint(turned.Min(point => point.X), turned.Min(point => point.Y));
        PlanePoint size = new PlanePoint(turned.Max(point => point.X), turned.Max(point => point.Y)) - low;
        double scale = (Side - 2 * Margin) / Math.Max(size.X, size.Y);
        return point => new PlanePoint(Side / 2, Caption + Side / 2) + scale * (Turn(point) - low - 0.5 * size);
    }

    private static string Path(IEnumerable<PlanePoint> points, string paint) =>
        $"<polygon {paint}stroke-linejoin=\"round\" points=\""
        + string.Join(' ', points.Select(point => Invariant($"{point.X:0.##},{point.Y:0.##}"))) + "\"/>";

    private static string Label(string text, int y, int size) =>
        Invariant($"""<text x="{Side / 2}" y="{y}" font-family="sans-serif" font-size="{size}" text-anchor="middle">""")
        + string.Concat(text.EnumerateRunes().Select(rune => rune.Value switch
        {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            _ => Rune.IsControl(rune) || (rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value)) ? " " : rune.ToString(),
        }))
        + "</text>";

    private void AddPanel(Result result, string figures, string shapes)
    {
        string name = result.Name is { Length: > LongestName } whole ? $"{whole[..LongestName]}..." : result.Name ?? "";
        string status = result.Status == Status.Optimal ? "" : Invariant($" (not proved: gap {result.Gap:0.0e0})");
        panels.Add(Label(name + status, 28, 16) + Label(figures, 48, 13) + shapes);
    }
}

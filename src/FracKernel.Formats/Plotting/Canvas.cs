using System.Globalization;
using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FracKernel.Formats.Plotting;

/// <summary>The look that all plots share, and their export.</summary>
internal static class Canvas
{
    // From Okabe and Ito's palette, which colour-blind readers can tell apart.
    public static readonly OxyColor Blue = OxyColor.FromRgb(0, 114, 178), Orange = OxyColor.FromRgb(213, 94, 0);

    private const int Width = 640, Height = 520, MostLetters = 60;
    private const double Margin = 0.04;
    private static readonly OxyColor Grid = OxyColor.FromRgb(230, 230, 230);

    public static PlotModel Panel(string title, string subtitle) => new()
    {
        Title = Literal(title),
        Subtitle = subtitle,
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 13,
        SubtitleFontSize = 13,
        TitleFontSize = 16,
        Padding = new OxyThickness(14, 8, 28, 8),
        PlotAreaBorderColor = OxyColors.Gray,
        Legends =
        {
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendMargin = 2,
                LegendItemSpacing = 20,
            },
        },
    };

    /// <summary>An axis that shows all the finite values, with a margin around them.</summary>
    public static LinearAxis Axis(AxisPosition position, string title, IEnumerable<double> values, double margin = Margin)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        (double low, double high) = (finite.Min(), finite.Max());
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        double room = high - low > 1e-12 * size ? margin * (high - low) : size > 0 ? 0.1 * size : 1;

        // A narrow range far from zero needs more digits, and so fewer labels.
        int digits = Math.Clamp(3 + (int)Math.Ceiling(Math.Log10(1 + size / (high - low + 2 * room))), 6, 15);
        return Style(new LinearAxis
        {
            Position = position,
            Title = Literal(title),
            Minimum = low - room,
            Maximum = high + room,
            StringFormat = $"g{digits}",
            IntervalLength = position == AxisPosition.Bottom ? 12 * digits : 45,
        });
    }

    public static TAxis Style<TAxis>(TAxis axis)
        where TAxis : Axis
    {
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, Grid);
        (axis.TicklineColor, axis.MinorTickSize, axis.AxisTitleDistance) = (OxyColors.Gray, 0, 10);
        return axis;
    }

    /// <summary>A point that is not defined breaks the curve.</summary>
    public static LineSeries Curve(string? title, OxyColor color, IEnumerable<DataPoint> points)
    {
        var series = new LineSeries { Title = title, Color = color, MinimumSegmentLength = 0.5 };
        series.Points.AddRange(points);
        return series;
    }

    public static LineSeries Dots(string? title, OxyColor color, IEnumerable<DataPoint> points, double size)
    {
        LineSeries series = Curve(title, color, points);
        (series.LineStyle, series.MarkerType, series.MarkerSize, series.MarkerFill) =
            (LineStyle.None, MarkerType.Circle, size, color);
        return series;
    }

    public static List<DataPoint> Finite(IEnumerable<(double X, double Y)> points) =>
    [
        .. points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))
            .OrderBy(point => point.X).Select(point => new DataPoint(point.X, point.Y)),
    ];

    /// <summary>The panels side by side.</summary>
    public static string Export(params PlotModel[] panels)
    {
        var svg = new MemoryStream();
        using (var context = new SvgRenderContext(svg, Width * panels.Length, Height, true, new Ruler(), OxyColors.White, true))
        {
            foreach ((int k, IPlotModel panel) in panels.Index())
            {
                panel.Update(updateData: true);
                panel.Render(context, new OxyRect(k * Width, 0, Width, Height));
            }

            context.Complete();
            context.Flush();
        }

        return Encoding.UTF8.GetString(svg.ToArray()).TrimStart('\uFEFF') + "\n";
    }

    // OxyPlot escapes XML, but takes _{ and ^{ for markup, which a zero-width space defeats. XML has no way to write a
    // control character, half a surrogate pair, U+FFFE or U+FFFF.
    private static string Literal(string text)
    {
        Rune[] letters =
            [.. ResultReport.Printable(text).Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD').EnumerateRunes()];
        return string.Concat(letters.Take(MostLetters))
            .Replace("_{", "_\u200B{", StringComparison.Ordinal).Replace("^{", "^\u200B{", StringComparison.Ordinal)
            + (letters.Length > MostLetters ? "..." : "");
    }

    // The viewer picks the font, so sizes are generous estimates. OxyPlot's own are too small, and it clips text to them.
    private sealed class Ruler() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        private const char FirstWideLetter = '\u2E80';

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * text.Sum(letter => letter < FirstWideLetter ? 0.58 : 1), 1.3 * fontSize);
    }
}

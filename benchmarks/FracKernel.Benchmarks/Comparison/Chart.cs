using FracKernel.Formats.Plotting;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FracKernel.Benchmarks.Comparison;

/// <summary>Each solver's time against the size of the problem.</summary>
internal sealed class Chart(string title, string size, bool isLogarithmic)
{
    public static readonly Line Ours = new("FracKernel, proved", Canvas.Blue, IsJoined: true);
    public static readonly Line Local = new("SLSQP, no proof", OxyColors.Gray, IsJoined: true);
    public static readonly Line Global = new("SCIP, proved", Canvas.Orange, IsJoined: true);
    public static readonly Line GlobalOpen = new("SCIP, stopped", Canvas.Orange, IsJoined: false);
    private readonly List<(Line Line, DataPoint Point)> points = [];

    public static string Draw(params Chart[] charts) => Canvas.Export([.. charts.Select(chart => chart.Panel())]);

    public void Add(Line line, double at, double seconds)
    {
        if (double.IsFinite(seconds))
            points.Add((line, new DataPoint(at, seconds)));
    }

    private PlotModel Panel()
    {
        PlotModel model = Canvas.Panel(title, "one thread, gap 1e-6");
        model.Axes.Add(isLogarithmic
            ? Decades(AxisPosition.Bottom, size, "N0", points.Select(entry => entry.Point.X))
            : Canvas.Axis(AxisPosition.Bottom, size, points.Select(entry => entry.Point.X)));
        model.Axes[0].MinimumMajorStep = 1;
        model.Axes.Add(Decades(AxisPosition.Left, "seconds", "0e0", points.Select(entry => entry.Point.Y)));
        foreach (IGrouping<Line, DataPoint> line in points.GroupBy(entry => entry.Line, entry => entry.Point))
        {
            LineSeries series = Canvas.Dots(line.Key.Name, line.Key.Color, line, size: line.Key.IsJoined ? 4 : 6);
            (series.LineStyle, series.MarkerType) =
                line.Key.IsJoined ? (LineStyle.Solid, MarkerType.Circle) : (LineStyle.None, MarkerType.Triangle);
            model.Series.Add(series);
        }

        return model;
    }

    private static LogarithmicAxis Decades(AxisPosition position, string name, string format, IEnumerable<double> values) =>
        Canvas.Style(new LogarithmicAxis
        {
            Position = position,
            Title = name,
            StringFormat = format,
            Minimum = values.Min() / 2,
            Maximum = values.Max() * 2,
            IntervalLength = position == AxisPosition.Bottom ? 120 : 30,
        });

    internal sealed record Line(string Name, OxyColor Color, bool IsJoined);
}

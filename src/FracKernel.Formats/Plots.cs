using FracKernel.Formats.Plotting;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static System.FormattableString;

namespace FracKernel.Formats;

/// <summary>Pictures of results, as SVG text.</summary>
public static class Plots
{
    /// <summary>Both bounds of a solve as they converge. For one or two variables, the objective is drawn beside them.</summary>
    /// <param name="problem">The problem that was solved.</param>
    /// <param name="result">Its result.</param>
    /// <param name="history">What <see cref="SolverOptions.Progress"/> was told, in order.</param>
    public static string Solve(Problem problem, Result result, IReadOnlyList<SolveProgress> history)
    {
        PlotModel? landscape = Landscape.Draw(problem, result);
        PlotModel bounds = Convergence.Draw(problem.Sense, result, history);
        return landscape is null ? Canvas.Export(bounds)
            : double.IsFinite(result.Bound) ? Canvas.Export(landscape, bounds)
            : Canvas.Export(landscape);
    }

    /// <summary>The trade-off between two objectives.</summary>
    /// <param name="title">The heading.</param>
    /// <param name="firstLabel">The name of the objective that runs across.</param>
    /// <param name="secondLabel">The name of the one that runs up.</param>
    /// <param name="points">The points of the front.</param>
    /// <param name="joined">Whether the front is a curve through them, rather than the points alone.</param>
    public static string Front(
        string title, string firstLabel, string secondLabel, IReadOnlyList<(double First, double Second)> points, bool joined)
    {
        List<DataPoint> front = Canvas.Finite(points);
        PlotModel model = Canvas.Panel(title, front.Count == 1 ? "1 point" : Invariant($"{front.Count:N0} points"));
        model.Axes.Add(Canvas.Axis(AxisPosition.Bottom, firstLabel, front.Select(point => point.X)));
        model.Axes.Add(Canvas.Axis(AxisPosition.Left, secondLabel, front.Select(point => point.Y)));
        if (joined)
            model.Series.Add(Canvas.Curve(null, Canvas.Blue, front));
        model.Series.Add(Canvas.Dots(null, Canvas.Blue, front, front.Count > 100 ? 1.5 : 3.5));
        return Canvas.Export(model);
    }

    /// <summary>The signed error of an approximation, with the band of its largest size and the peaks that reach it.</summary>
    public static string ErrorCurve(string title, IReadOnlyList<(double T, double Error)> errors)
    {
        const double NearlyLargest = 0.999;
        List<DataPoint> curve = Canvas.Finite(errors);
        double largest = curve.Select(point => Math.Abs(point.Y)).DefaultIfEmpty().Max();
        bool IsPeak(DataPoint point, int k) => Math.Abs(point.Y) > NearlyLargest * largest
            && (k == 0 || point.Y * (point.Y - curve[k - 1].Y) > 0)
            && (k == curve.Count - 1 || point.Y * (point.Y - curve[k + 1].Y) >= 0);

        PlotModel model = Canvas.Panel(title, Invariant($"largest error {largest:g6}"));
        model.Axes.Add(Canvas.Axis(AxisPosition.Bottom, "t", curve.Select(point => point.X)));
        model.Axes.Add(Canvas.Axis(AxisPosition.Left, "error", [-largest, largest]));
        foreach (double level in curve.Count == 0 ? [] : (double[])[-largest, largest])
        {
            LineSeries band = Canvas.Curve(null, OxyColors.Gray, [new(curve[0].X, level), new(curve[^1].X, level)]);
            (band.LineStyle, band.StrokeThickness) = (LineStyle.Dash, 1);
            model.Series.Add(band);
        }

        model.Series.Add(Canvas.Curve(null, Canvas.Blue, curve));
        model.Series.Add(Canvas.Dots(null, Canvas.Orange, curve.Where(IsPeak), 4));
        return Canvas.Export(model);
    }
}

using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static System.FormattableString;

namespace FracKernel.Formats.Plotting;

/// <summary>The best value and the proved bound against the nodes, over their gap on a logarithmic scale.</summary>
internal static class Convergence
{
    private const string GapAxis = "gap";
    private const int LongSearch = 1000, FewSteps = 30;
    private const double LeastGap = 1e-16;

    public static PlotModel Draw(Sense sense, Result result, IReadOnlyList<SolveProgress> history)
    {
        // Of several reports at one node, the last knows most.
        SolveProgress[] steps =
        [
            .. history.Append(new(result.Objective, result.Bound, result.Nodes, result.Seconds))
                .GroupBy(step => Math.Max(1, step.Nodes), (nodes, same) => same.Last() with { Nodes = nodes }),
        ];
        PlotModel model = Canvas.Panel(
            "Bounds on the optimum",
            Words.Of(result.Status) + (double.IsFinite(result.Gap) ? Invariant($", gap {result.Gap:0.0e0}") : "")
            + Invariant($", {result.Nodes:N0} {(result.Nodes == 1 ? "node" : "nodes")}"));

        LinearAxis values = Canvas.Axis(
            AxisPosition.Left, "objective", steps.SelectMany(step => (double[])[step.Objective, step.Bound]));
        values.StartPosition = 0.4;
        model.Axes.Add(NodeAxis(steps.Max(step => step.Nodes)));
        model.Axes.Add(values);
        model.Axes.Add(GapScale([.. steps.Select(Gap).Where(double.IsFinite).DefaultIfEmpty(1)]));

        (string best, string bound) = sense == Sense.Minimize ? ("upper", "lower") : ("lower", "upper");
        model.Series.Add(Stairs($"best value ({best})", Canvas.Orange, steps, step => step.Objective));
        model.Series.Add(Stairs($"proved bound ({bound})", Canvas.Blue, steps, step => step.Bound));
        StairStepSeries gaps = Stairs(null, OxyColors.DimGray, steps, Gap);
        gaps.YAxisKey = GapAxis;
        model.Series.Add(gaps);
        return model;
    }

    private static double Gap(SolveProgress step) =>
        Math.Max(LeastGap, Math.Abs(step.Objective - step.Bound) / Math.Max(1, Math.Abs(step.Objective)));

    private static Axis NodeAxis(long nodes)
    {
        if (nodes >= LongSearch)
        {
            return Canvas.Style(new LogarithmicAxis
            {
                Position = AxisPosition.Bottom,
                Title = "nodes",
                Minimum = 0.8,
                Maximum = 1.5 * nodes,
                StringFormat = "N0",
            });
        }

        LinearAxis axis = Canvas.Axis(AxisPosition.Bottom, "nodes", [0, nodes]);
        axis.MinimumMajorStep = 1;
        return axis;
    }

    private static LogarithmicAxis GapScale(double[] gaps) => Canvas.Style(new LogarithmicAxis
    {
        Key = GapAxis,
        Position = AxisPosition.Left,
        Title = "relative gap",
        EndPosition = 0.34,
        Minimum = Math.Pow(10, Math.Floor(Math.Log10(gaps.Min()) - 0.3)),
        Maximum = Math.Pow(10, Math.Ceiling(Math.Log10(gaps.Max()) + 0.3)),
        IntervalLength = 30,
        StringFormat = "0e0",
    });

    // A bound holds from its report until the next, and nothing is known of when it moved in between.
    private static StairStepSeries Stairs(string? title, OxyColor color, SolveProgress[] steps, Func<SolveProgress, double> value)
    {
        var series = new StairStepSeries { Title = title, Color = color, MarkerFill = color, MarkerSize = 3 };
        series.Points.AddRange(Canvas.Finite(steps.Select(step => ((double)step.Nodes, value(step)))));
        series.MarkerType = series.Points.Count <= FewSteps ? MarkerType.Circle : MarkerType.None;
        return series;
    }
}

using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static System.FormattableString;

namespace FracKernel.Formats.Plotting;

/// <summary>The objective over the region, with the result's point: a curve for one variable, and a map for two.</summary>
internal static class Landscape
{
    // Fewer places are sampled where there are many terms, so that a plot takes about a second at most.
    private const double MostTermsEvaluated = 1e8;
    private const int MostIntegers = 60;

    /// <summary>Null where there is no point, or there are more than two variables.</summary>
    public static PlotModel? Draw(Problem problem, Result result)
    {
        if (result.X.Length is not (1 or 2) || new Outline(problem, result) is not { Corners.Count: > 0 } outline)
            return null;

        string label = result.Status switch
        {
            Status.Optimal => problem.Sense == Sense.Minimize ? "minimum" : "maximum",
            Status.DenominatorVanishes => "zero denominator",
            _ => "best point",
        };
        PlotModel model = Canvas.Panel(
            problem.Name ?? "The objective",
            label + (double.IsFinite(result.Objective) ? Invariant($" {result.Objective:g8}") : "")
            + $" at ({string.Join(", ", result.X.Select(value => Invariant($"{value:g8}")))})"
            + (outline.IsCut ? "; the region goes on" : ""));

        double samples = MostTermsEvaluated / Math.Max(1, problem.Ratios.Length);
        DataPoint place = outline.IsFlat
            ? AddCurve(model, problem, result, outline, (int)Math.Clamp(samples, 200, 2000))
            : AddMap(model, problem, result, outline, (int)Math.Clamp(Math.Sqrt(samples), 40, 200));
        LineSeries mark = Canvas.Dots(label, Canvas.Orange, [place], 6);
        (mark.MarkerStroke, mark.MarkerStrokeThickness) = (OxyColors.White, 1.5);
        model.Series.Add(mark);
        return model;
    }

    // Along the region's one direction, against the variable that moves. Returns where the result's point is drawn.
    private static DataPoint AddCurve(PlotModel model, Problem problem, Result result, Outline outline, int samples)
    {
        double[][] corners = [.. outline.Corners.Select(corner => (double[])[corner.X, corner.Y])];
        double Extent(int j) => corners.Max(corner => corner[j]) - corners.Min(corner => corner[j]);
        int axis = Extent(0) >= 1e-3 * Extent(1) ? 0 : 1;
        (double[] from, double[] to) = (corners.MinBy(corner => corner[axis])!, corners.MaxBy(corner => corner[axis])!);
        double[] PointAt(double t) => [.. result.X.Select((_, j) =>
            Extent(axis) > 0 ? double.Lerp(from[j], to[j], (t - from[axis]) / (to[axis] - from[axis])) : from[j])];
        DataPoint Sample(double t) => new(t, Surface.At(problem, PointAt(t)));

        double[] places = [from[axis], .. Centres(from[axis], to[axis], samples), to[axis], result.X[axis]];
        DataPoint[] curve = [.. places.Order().Select(Sample)];
        (double low, double high) = Heights.Range(curve.Select(point => point.Y), result.Objective);
        model.Axes.Add(Canvas.Axis(AxisPosition.Bottom, problem.Variables[axis].Name, [from[axis], to[axis]]));
        model.Axes.Add(Canvas.Axis(AxisPosition.Left, "objective", [low, high]));

        // A line from one side of a pole to the other would be false.
        bool IsJump(int k) => k > 0 && Math.Min(curve[k].Y, curve[k - 1].Y) < low && Math.Max(curve[k].Y, curve[k - 1].Y) > high;
        double overshoot = 10 * (high - low);
        model.Series.Add(Canvas.Curve(null, Canvas.Blue, curve.Select((point, k) =>
            IsJump(k) ? DataPoint.Undefined : new(point.X, Math.Clamp(point.Y, low - overshoot, high + overshoot)))));

        bool IsWhole(double t) => PointAt(t).Index().All(entry =>
            !problem.Variables[entry.Index].IsInteger || Math.Abs(entry.Item - Math.Round(entry.Item)) < 1e-6);
        if (problem.Variables[axis].IsInteger && Integers(from[axis], to[axis]) is { Length: > 0 } integers)
            model.Series.Add(Canvas.Dots("integer points", Canvas.Blue, integers.Where(IsWhole).Select(Sample), 3.5));
        return new(result.X[axis], double.IsFinite(result.Objective) ? result.Objective : (low + high) / 2);
    }

    private static DataPoint AddMap(PlotModel model, Problem problem, Result result, Outline outline, int side)
    {
        double[] xs = [.. outline.Corners.Select(corner => corner.X)], ys = [.. outline.Corners.Select(corner => corner.Y)];
        (double left, double right, double bottom, double top) = (xs.Min(), xs.Max(), ys.Min(), ys.Max());
        double[] columns = Centres(left, right, side), rows = Centres(bottom, top, side);
        double[,] heights = new double[side, side];
        foreach ((int row, double y) in rows.Index())
        {
            (double first, double last) = outline.SpanAt(y);
            foreach ((int column, double x) in columns.Index())
                heights[column, row] = x >= first && x <= last ? Surface.At(problem, [x, y]) : double.NaN;
        }

        model.Axes.Add(Canvas.Axis(AxisPosition.Bottom, problem.Variables[0].Name, xs));
        model.Axes.Add(Canvas.Axis(AxisPosition.Left, problem.Variables[1].Name, ys));
        Heights.AddColours(model, heights, new OxyRect(left, bottom, right - left, top - bottom), problem.Sense);
        model.Series.Add(Canvas.Curve(null, OxyColors.DimGray, outline.Border()));

        if (problem.Variables.All(variable => variable.IsInteger))
        {
            IEnumerable<DataPoint> lattice =
                from y in Integers(bottom, top)
                let span = outline.SpanAt(Math.Clamp(y, bottom, top))
                from x in Integers(span.Left, span.Right)
                select new DataPoint(x, y);
            if (right - left <= MostIntegers && top - bottom <= MostIntegers)
                model.Series.Add(Canvas.Dots("integer points", OxyColors.Black, lattice, 2));
        }

        return new(result.X[0], result.X[1]);
    }

    private static double[] Centres(double low, double high, int count) =>
        [.. Enumerable.Range(0, count).Select(k => double.Lerp(low, high, (k + 0.5) / count))];

    // None if there are too many to draw.
    private static double[] Integers(double low, double high)
    {
        double first = Math.Ceiling(low - 1e-6), count = Math.Floor(high + 1e-6) - first + 1;
        return count is > 0 and <= MostIntegers + 1 ? [.. Enumerable.Range(0, (int)count).Select(k => first + k)] : [];
    }
}

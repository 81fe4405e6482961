using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FracKernel.Formats.Plotting;

/// <summary>Scales for an objective. A ratio soars near its pole, so the full range would leave all else flat.</summary>
internal static class Heights
{
    private const int Bands = 24, BandsForEachLabel = 3;

    /// <summary>All the values but those far outside the middle four fifths, and always the marked one.</summary>
    public static (double Low, double High) Range(IEnumerable<double> values, double marked)
    {
        double[] sorted = Sorted(values);
        (double first, double last) = (Quantile(sorted, 0.1), Quantile(sorted, 0.9));
        double reach = last > first ? 2 * (last - first) : double.PositiveInfinity;
        return (double.MinNumber(marked, Math.Max(sorted[0], first - reach)),
            double.MaxNumber(marked, Math.Min(sorted[^1], last + reach)));
    }

    /// <summary>Bands of colour whose edges are contours. They narrow towards the best values, which are darkest.</summary>
    public static void AddColours(PlotModel model, double[,] heights, OxyRect box, Sense sense)
    {
        double[] sorted = Sorted(heights.Cast<double>());
        double Share(double band) => sense == Sense.Minimize ? Math.Pow(band / Bands, 1.5) : 1 - Math.Pow(1 - band / Bands, 1.5);
        double[] levels = [.. Enumerable.Range(0, Bands + 1).Select(band => Quantile(sorted, Share(band)))];
        double[,] bands = new double[heights.GetLength(0), heights.GetLength(1)];
        for (int i = 0; i < heights.GetLength(0); i++)
        {
            for (int j = 0; j < heights.GetLength(1); j++)
            {
                double height = heights[i, j];
                bands[i, j] = double.IsNaN(height) ? height : levels[1..Bands].Count(level => level < height) + 0.5;
            }
        }

        int digits = Enumerable.Range(3, 10).FirstOrDefault(
            count => Label(levels[0], count) != Label(levels[BandsForEachLabel], count)
                && Label(levels[^1], count) != Label(levels[^(BandsForEachLabel + 1)], count), 3) + 1;
        OxyPalette palette = OxyPalettes.Viridis(Bands);
        model.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Palette = sense == Sense.Minimize ? palette : palette.Reverse(),
            InvalidNumberColor = OxyColors.Transparent,
            Minimum = 0,
            Maximum = Bands,
            MajorStep = BandsForEachLabel,
            MinorTickSize = 0,
            AxisDistance = 6,
            LabelFormatter = band => Label(levels[Math.Clamp((int)Math.Round(band), 0, Bands)], digits),
        });
        model.Series.Add(new HeatMapSeries
        {
            Data = bands,
            CoordinateDefinition = HeatMapCoordinateDefinition.Edge,
            Interpolate = false,
            X0 = box.Left,
            X1 = box.Right,
            Y0 = box.Top,
            Y1 = box.Bottom,
        });
    }

    private static string Label(double value, int digits) => value.ToString($"g{digits}", CultureInfo.InvariantCulture);

    private static double[] Sorted(IEnumerable<double> values) => [.. values.Where(double.IsFinite).DefaultIfEmpty().Order()];

    private static double Quantile(double[] sorted, double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];
}

using System.Diagnostics;

namespace FracKernel.Benchmarks.Comparison;

/// <summary>Times warm calls.</summary>
internal static class Clock
{
    private const int LeastCalls = 3;

    /// <summary>The median seconds of a call, after one that is not counted.</summary>
    public static double Seconds(Action call, double leastSeconds = 0.02)
    {
        call();
        List<double> times = [];
        for (double total = 0; times.Count < LeastCalls || total < leastSeconds; total += times[^1])
        {
            long start = Stopwatch.GetTimestamp();
            call();
            times.Add((Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency);
        }

        return Median(times);
    }

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is var sorted ? (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2 : double.NaN;
}

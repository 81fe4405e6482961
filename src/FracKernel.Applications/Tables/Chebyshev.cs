namespace FracKernel.Applications.Tables;

/// <summary>A number as the sum of two doubles, which has twice the precision.</summary>
internal readonly record struct Twofold(double High, double Low = 0)
{
    public static Twofold operator +(Twofold left, Twofold right) =>
        Sum(left.High, right.High) is var lead ? Sum(lead.High, lead.Low + left.Low + right.Low) : default;

    public static Twofold operator -(Twofold left, Twofold right) => left + new Twofold(-right.High, -right.Low);

    public static Twofold operator *(Twofold left, Twofold right)
    {
        double lead = left.High * right.High, rest = Math.FusedMultiplyAdd(left.High, right.High, -lead);
        return Sum(lead, rest + left.High * right.Low + left.Low * right.High);
    }

    public static Twofold operator /(Twofold left, Twofold right)
    {
        double lead = left.High / right.High;
        return Sum(lead, (left - new Twofold(lead) * right).High / right.High);
    }

    private static Twofold Sum(double left, double right)
    {
        double sum = left + right, taken = sum - left;
        return new(sum, left - (sum - taken) + (right - taken));
    }
}

/// <summary>Series in the Chebyshev polynomials T_j(s) = cos(j acos s), for s in [-1, 1].</summary>
internal static class Chebyshev
{
    private const int MostCuts = 50_000;

    /// <summary>The s for a t in a range.</summary>
    public static Twofold Place(double t, double from, double to) =>
        (new Twofold(t) - new Twofold(from) - (new Twofold(to) - new Twofold(t))) / (new Twofold(to) - new Twofold(from));

    /// <summary>Clenshaw's recurrence.</summary>
    public static Twofold At(ReadOnlySpan<double> series, Twofold s)
    {
        (Twofold next, Twofold afterNext, Twofold twice) = (default, default, s + s);
        for (int j = series.Length - 1; j > 0; j--)
            (next, afterNext) = (new Twofold(series[j]) + twice * next - afterNext, next);
        return new Twofold(series[0]) + s * next - afterNext;
    }

    /// <summary>
    /// The lowest point found, and a value that the series is never below. The two come within a tenth of the value, or of
    /// <paramref name="resolution"/>, by halving: on [a, b] a series sags by at most max |q''| (b - a)^2 / 8 below its ends.
    /// </summary>
    public static (double Place, double Value, double Bound) Least(double[] series, double resolution)
    {
        // Markov's inequality: |T_j''| <= j^2 (j^2 - 1) / 3.
        double bend = series.Select((value, j) => Math.Abs(value) * j * j * (j * j - 1) / 3).Sum();
        (double Place, double Value) lowest = (0, double.PositiveInfinity);
        var open = new PriorityQueue<(double From, double To), double>();
        double Value(double s)
        {
            double value = At(series, new Twofold(s)).High;
            lowest = value < lowest.Value ? (s, value) : lowest;
            return value;
        }

        void Add(double from, double to) =>
            open.Enqueue((from, to), Math.Min(Value(from), Value(to)) - bend * (to - from) * (to - from) / 8);

        Add(-1, 1);
        for (int cuts = 0; ; cuts++)
        {
            open.TryDequeue(out (double From, double To) part, out double bound);
            if (cuts == MostCuts || lowest.Value - bound <= Math.Max(resolution, Math.Abs(lowest.Value)) / 10)
                return (lowest.Place, lowest.Value, bound - 1e-12 * Math.Abs(lowest.Value) - 1e-24);
            Add(part.From, (part.From + part.To) / 2);
            Add((part.From + part.To) / 2, part.To);
        }
    }
}

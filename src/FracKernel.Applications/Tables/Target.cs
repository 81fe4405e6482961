namespace FracKernel.Applications.Tables;

/// <summary>A value to be approximated at t, and the place of t in [-1, 1].</summary>
internal readonly record struct Sample(double T, double Value, Twofold Place);

/// <summary>A quotient of two Chebyshev series.</summary>
internal sealed record Quotient(double[] Numerator, double[] Denominator)
{
    public Twofold At(Twofold place) => Chebyshev.At(Numerator, place) / Chebyshev.At(Denominator, place);

    public double ErrorAt(Sample sample) => (At(sample.Place) - new Twofold(sample.Value)).High;
}

/// <summary>What is approximated: samples in order of t and, on an interval, the function between them.</summary>
internal sealed class Target
{
    private const int Halvings = 44;
    private static readonly Comparer<Sample> ByT = Comparer<Sample>.Create((left, right) => left.T.CompareTo(right.T));
    private readonly Func<double, double>? function;

    public Target(IEnumerable<(double T, double Value)> points, Func<double, double>? function = null)
    {
        (double T, double Value)[] sorted = [.. points];
        Sort(sorted);
        (From, To, this.function) = (sorted[0].T, sorted[^1].T, function);
        Samples = Array.ConvertAll(sorted, point => SampleAt(point.T, point.Value));
    }

    public double From { get; }

    public double To { get; }

    public Sample[] Samples { get; }

    /// <summary>The first t between the samples at which the function gave no finite value.</summary>
    public double? Undefined { get; private set; }

    /// <summary>Half the widest spread of values at one t, which no function's error is below.</summary>
    public double Spread
    {
        get
        {
            double widest = 0;
            for (int k = 0, first = 0; k < Samples.Length; k++)
            {
                first = Samples[k].T == Samples[first].T ? first : k;
                widest = Math.Max(widest, (Samples[k].Value - Samples[first].Value) / 2);
            }

            return widest;
        }
    }

    /// <summary>Samples that are spread as the extremes of a Chebyshev polynomial are.</summary>
    public IEnumerable<Sample> Outline(int count) => Samples.Length <= count ? Samples : Enumerable.Range(0, count)
        .Select(k => double.Lerp(From, To, (1 - Math.Cos(Math.PI * k / (count - 1))) / 2))
        .Select(t => Array.BinarySearch(Samples, new Sample(t, 0, default), ByT))
        .Select(found => Samples[Math.Min(found < 0 ? ~found : found, Samples.Length - 1)]);

    /// <summary>The largest error in each run of one sign, in order. Null if a limit is reached first.</summary>
    public List<(Sample Sample, double Error)>? Peaks(Quotient fit, Effort effort)
    {
        double[] errors = new double[Samples.Length];
        for (int k = 0; k < errors.Length; k++)
        {
            if (k % 4096 == 4095 && effort.IsSpent())
                return null;
            errors[k] = fit.ErrorAt(Samples[k]);
        }

        List<(Sample Sample, double Error)> peaks = [];
        for (int k = 0; k < errors.Length; k++)
        {
            int left = Math.Max(k - 1, 0), right = Math.Min(k + 1, errors.Length - 1), sign = errors[k] < 0 ? -1 : 1;
            if ((k > 0 && sign * errors[left] >= sign * errors[k]) || sign * errors[right] > sign * errors[k])
                continue;
            (Sample Sample, double Error) peak = Climb(fit, (Samples[k], errors[k]), Samples[left].T, Samples[right].T);
            if (peaks.Count == 0 || peaks[^1].Error < 0 != peak.Error < 0)
                peaks.Add(peak);
            else if (Math.Abs(peak.Error) > Math.Abs(peaks[^1].Error))
                peaks[^1] = peak;
        }

        return peaks;
    }

    /// <summary>By t and then by value. Plain keys sort several times faster than pairs.</summary>
    private static void Sort((double T, double Value)[] points)
    {
        double[] keys = Array.ConvertAll(points, point => point.T);
        Array.Sort(keys, points);
        for (int first = 0, end = 1; end <= keys.Length; end++)
        {
            if (end < keys.Length && keys[end] == keys[first])
                continue;
            points.AsSpan(first..end).Sort();
            first = end;
        }
    }

    private Sample SampleAt(double t, double value) => new(t, value, Chebyshev.Place(t, From, To));

    /// <summary>Follows a peak between two samples, in steps that halve. It may be a kink.</summary>
    private (Sample Sample, double Error) Climb(Quotient fit, (Sample Sample, double Error) peak, double from, double to)
    {
        for (int halvings = 1; function is not null && halvings <= Halvings; halvings++)
        {
            double step = Math.ScaleB(to - from, -halvings), middle = peak.Sample.T;
            foreach (double t in (ReadOnlySpan<double>)[Math.Max(from, middle - step), Math.Min(to, middle + step)])
            {
                Sample sample = SampleAt(t, function(t));
                if (!double.IsFinite(sample.Value))
                    Undefined ??= t;
                else if (fit.ErrorAt(sample) is var error && (peak.Error < 0 ? error < peak.Error : error > peak.Error))
                    peak = (sample, error);
            }
        }

        return peak;
    }
}

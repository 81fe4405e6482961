namespace FracKernel.Applications.Tables;

/// <summary>
/// An exchange method: the solver fits a few samples, the error's peaks and the denominator's dips are added, and so on.
/// The denominator is held above a floor, which is lowered only while that helps. The bound holds for every floor above 0.
/// </summary>
internal sealed class FitSearch
{
    private const int MostRounds = 60, SamplesPerCoefficient = 3;
    private static readonly double[] Floors = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12];
    private readonly Target target;
    private readonly Effort effort;
    private readonly FitProgram program;
    private readonly int coefficients;
    private readonly double size;
    private double error, bound;
    private string? refusal;

    public FitSearch(Target target, int numeratorDegree, int denominatorDegree, Effort effort)
    {
        (this.target, this.effort, coefficients) = (target, effort, numeratorDegree + denominatorDegree + 2);
        (error, bound) = (target.Samples.Max(sample => Math.Abs(sample.Value)), target.Spread);
        size = error;
        Best = new(new double[numeratorDegree + 1], [1, .. new double[denominatorDegree]]);
        program = new FitProgram(denominatorDegree, size, effort);
        program.Samples.UnionWith(target.Outline(SamplesPerCoefficient * coefficients));
    }

    public Quotient Best { get; private set; }

    /// <summary>A value that the best denominator is never below in the range.</summary>
    public double LeastDenominator { get; private set; } = 1;

    /// <summary>The search aims at the gap relative to the error itself, as far as rounding lets it.</summary>
    private double Tolerance => Math.Max(effort.Options.Gap * error, 1e-15 * size);

    private bool IsOver => error - bound <= Tolerance || refusal is not null || effort.IsSpent();

    public Result Run()
    {
        if (target.Peaks(Best, effort) is { } peaks)
        {
            // To beat the quotient 0 at peaks of alternating sign, p must change sign between them, whatever q is.
            error = peaks.Max(peak => Math.Abs(peak.Error));
            bound = Math.Max(bound, AlternationBound(peaks, needed: Best.Numerator.Length + 1));
        }

        foreach (double floor in Floors)
        {
            double before = error;
            bool restsOnFloor = Exchange(floor);
            if (!IsOver && program.RulesOut(Best, error - 0.9 * Tolerance))
                bound = error - 0.9 * Tolerance;
            if (IsOver || !restsOnFloor || error == before)
                break;
        }

        if (target.Undefined is { } t)
            refusal = FormattableString.Invariant($"the function has no finite value at t = {t}");
        return refusal is not null
            ? Result.Invalid(refusal)
            : effort.Conclude(error, Math.Min(bound, error), Math.Min(1, size), [.. Best.Numerator, .. Best.Denominator]);
    }

    /// <summary>
    /// De la Vallée Poussin: if the error alternates in sign at as many points as there are coefficients, a quotient that did
    /// better at them all would cross this one more often than their degrees allow. Gives the best such bound.
    /// </summary>
    private static double AlternationBound(List<(Sample Sample, double Error)> peaks, int needed)
    {
        bool Alternates(double level)
        {
            (int count, double lastT, double last) = (0, double.NegativeInfinity, 0);
            foreach ((Sample sample, double error) in peaks)
            {
                if (Math.Abs(error) >= level && sample.T > lastT && (count == 0 || error < 0 != last < 0))
                    (count, lastT, last) = (count + 1, sample.T, error);
            }

            return count >= needed;
        }

        double[] levels = [0, .. peaks.Select(peak => Math.Abs(peak.Error)).Order()];
        (int low, int high) = (0, levels.Length);
        while (high - low > 1)
            (low, high) = (low + high) / 2 is var middle && Alternates(levels[middle]) ? (middle, high) : (low, middle);
        return levels[low] * (1 - 1e-15);
    }

    /// <summary>Finds the best quotient above a floor, and tells whether its denominator comes down to that.</summary>
    private bool Exchange(double floor)
    {
        bool restsOnFloor = false;
        for (int round = 0; round < MostRounds && !IsOver; round++)
        {
            double before = error;
            (Quotient? fit, Result result) = program.Minimize(Best, error, floor);
            refusal = result.Status == Status.Invalid ? result.Message : null;
            if (fit is null)
                break;
            (double dip, double lowest, double least) = Chebyshev.Least(fit.Denominator, floor);
            restsOnFloor = lowest < 2 * floor;
            bool hasGrown = lowest < floor / 2 && program.Props.Add(new Twofold(dip));
            hasGrown |= least > 0 && Examine(fit, least);
            effort.Report(error, bound);
            if (!hasGrown && before - error <= Tolerance / 8)
                break;
        }

        return restsOnFloor;
    }

    /// <summary>Measures a quotient that has no pole. Adds the samples where it is worst, and tells if any is new.</summary>
    private bool Examine(Quotient fit, double leastDenominator)
    {
        if (target.Peaks(fit, effort) is not { } peaks)
            return false;
        double fitted = program.Samples.Max(sample => Math.Abs(fit.ErrorAt(sample)));
        double largest = Math.Max(fitted, peaks.Max(peak => Math.Abs(peak.Error)));
        if (largest < error)
            (Best, error, LeastDenominator) = (fit, largest, leastDenominator);
        bound = Math.Max(bound, AlternationBound(peaks, coefficients) - 1e-27 * size / leastDenominator);

        int before = program.Samples.Count;
        program.Samples.UnionWith(peaks.Where(peak => Math.Abs(peak.Error) > fitted + Tolerance / 8)
            .OrderByDescending(peak => Math.Abs(peak.Error)).Take(2 * coefficients).Select(peak => peak.Sample));
        return program.Samples.Count > before;
    }
}

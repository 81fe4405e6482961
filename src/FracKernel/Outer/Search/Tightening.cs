using FracKernel.Highs;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>
/// Shrinks the outlines of the terms that the relaxation underrates most, to the points that could beat the cutoff. An envelope
/// is held down by two or three points of its outline, so the programs probe just the directions that cut those points off.
/// </summary>
internal sealed class Tightening
{
    private readonly Relaxation relaxation;
    private readonly BestKnown best;
    private readonly Budget budget;
    private readonly Prober prober;

    public Tightening(Relaxation relaxation, BestKnown best, Budget budget)
    {
        (this.relaxation, this.best, this.budget) = (relaxation, best, budget);
        prober = new Prober(relaxation.Program, Notice);
    }

    /// <summary>One pass over the terms with the largest errors.</summary>
    public void Run(double[] errors)
    {
        relaxation.ImposeCutoff();
        double left = Tune.Share * errors.Sum();
        foreach (int term in Enumerable.Range(0, errors.Length).OrderByDescending(term => errors[term]))
        {
            if (left <= 0 || relaxation.IsClosed || budget.IsSpent())
                break;
            left -= errors[term];
            relaxation.Shrink(term, Probe(term));
            if (!relaxation.IsClosed)
                relaxation.Separate(term, relaxation.Point, 0.05 * errors[term]);
        }
    }

    private Outline Probe(int term)
    {
        (Summand summand, Outline outline) = (relaxation.Lifting.Terms[term], relaxation.Outlines[term]);
        (double f, double g) = relaxation.PairOf(term);
        int sign = summand.Direction(outline, f);
        if (summand.IsConcave || !outline.IsBounded)
            outline = prober.Ratio(term, prober.Ratio(term, outline, 1, f / g, 3), -1, -f / g, 3);
        if (!outline.IsBounded || Tune.Box)
        {
            if (Tune.Box)
                outline = prober.Ratio(term, prober.Ratio(term, outline, 1, f / g, 2), -1, -f / g, 2);
            return prober.Denominator(term, prober.Denominator(term, outline, 1), -1);
        }

        var envelope = new Envelope(outline, sign, f, g, double.NegativeInfinity);
        foreach (Spot support in envelope.Supports().Where(support => support.Value >= Tune.Support))
        {
            // The gradient there of the ratio's excess over the plane points into the outline.
            double onF = 1 / support.G - envelope.Plane.A, onG = -support.F / (support.G * support.G) - envelope.Plane.B;
            double height = (outline.GreatestRatio - outline.LeastRatio) * g, width = outline.Greatest - outline.Least;
            outline = Math.Abs(onF) * height > Tune.Upright * Math.Abs(onG) * width
                ? prober.Line(term, outline, onF > 0 ? sign : -sign, -onG / Math.Abs(onF))
                : prober.Denominator(term, outline, onG > 0 ? 1 : -1);
        }

        return outline;
    }

    // A probe ends far from where the cuts were made, so it shows which ones the next probes lack.
    private void Notice(Outcome outcome)
    {
        FormProgram program = relaxation.Program;
        if (outcome == Outcome.Unbounded && !relaxation.Lifting.IsProjective)
            best.OfferRay(program.Values, program.Ray);
        if (outcome != Outcome.Optimal)
            return;
        program.Retire(Tune.Idle);
        relaxation.Separate(program.Values, Tune.Side * Math.Max(relaxation.Room, best.Slack));
    }
}

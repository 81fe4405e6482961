using FracKernel.Highs;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>
/// Shrinks the outlines of the terms that the relaxation underrates most, to the points that could beat the cutoff. An envelope
/// is held down by two or three points of its outline, so the programs probe just the directions that cut those points off.
/// </summary>
internal sealed class Tightening
{
    private const int RatioSteps = 3;

    // A term with less than this part of the mean error, or a support with less than this share, is not worth a program.
    private const double Slight = 0.01;

    private readonly Relaxation relaxation;
    private readonly BestKnown best;
    private readonly Budget budget;
    private readonly Prober prober;

    public Tightening(Relaxation relaxation, BestKnown best, Budget budget)
    {
        (this.relaxation, this.best, this.budget) = (relaxation, best, budget);
        prober = new Prober(relaxation.Program, Notice);
    }

    private bool IsOver => relaxation.IsClosed || budget.IsSpent();

    /// <summary>One pass over the terms that have an error.</summary>
    public void Run(double[] errors)
    {
        relaxation.ImposeCutoff();
        double least = Slight * errors.Average();
        List<Probe> probes = [];
        for (int term = 0; term < errors.Length && !IsOver; term++)
        {
            if (errors[term] > least)
                Plan(term, probes);
        }

        while (probes.Count > 0 && !IsOver)
        {
            // The probe that the program's point is furthest along takes the fewest pivots.
            Probe probe = probes.MinBy(Distance)!;
            probes.Remove(probe);
            Outline outline = relaxation.Outlines[probe.Term];
            relaxation.Shrink(probe.Term, probe.OnF == 0
                ? prober.Denominator(probe.Term, outline, Math.Sign(probe.OnG))
                : prober.Line(probe.Term, outline, probe.OnF, -probe.OnG));
            if (!relaxation.IsClosed)
                relaxation.Separate(probe.Term, relaxation.Point, 0.05 * errors[probe.Term]);
        }
    }

    private void Plan(int term, List<Probe> probes)
    {
        (Summand summand, Outline outline) = (relaxation.Lifting.Terms[term], relaxation.Outlines[term]);
        (double f, double g) = relaxation.PairOf(term);
        if (summand.IsConcave || !outline.IsBounded)
        {
            outline = prober.Ratio(term, prober.Ratio(term, outline, 1, f / g, RatioSteps), -1, -f / g, RatioSteps);
            if (outline.Least < outline.Greatest && !outline.IsBounded)
                outline = prober.Denominator(term, prober.Denominator(term, outline, 1), -1);
            relaxation.Shrink(term, outline);
        }

        if (!outline.IsBounded)
            return;
        int sign = summand.Direction(outline, f);
        var envelope = new Envelope(outline, sign, f, g, double.NegativeInfinity);
        foreach (Spot support in envelope.Supports().Where(support => support.Value >= Slight))
        {
            // The gradient there of the ratio's excess over the plane points into the outline.
            double onF = sign * (1 / support.G - envelope.Plane.A), onG = -support.F / (support.G * support.G) - envelope.Plane.B;
            (int side, double slope) =
                outline.IsUpright(onF, onG) ? (0, double.CopySign(1, onG)) : (Math.Sign(onF), onG / Math.Abs(onF));
            probes.Add(new Probe(term, side, slope, side * sign * support.F + slope * support.G, side * f + slope * g));
        }
    }

    /// <summary>How far the program's point is from a probe's support, if the relaxation's point is 1 from it.</summary>
    private double Distance(Probe probe)
    {
        (double[] values, int f) = (relaxation.Program.Values, Lifting.NumeratorOf(relaxation.Program, probe.Term));
        double here = probe.OnF * values[f] + probe.OnG * values[f + 1];
        return (here - probe.AtSupport) / Math.Abs(probe.AtPoint - probe.AtSupport);
    }

    // A probe ends far from where the cuts were made, so it shows which ones the next probes lack.
    private void Notice(Outcome outcome)
    {
        FormProgram program = relaxation.Program;
        if (outcome == Outcome.Unbounded && !relaxation.Lifting.IsProjective)
            best.OfferRay(program.Values, program.Ray);
        if (outcome == Outcome.Optimal)
            relaxation.Separate(program.Values, Math.Max(relaxation.Room, best.Slack));
    }

    /// <summary>
    /// The cost OnF f + OnG g of one term, and its values at the support to be cut off and at the relaxation's point.
    /// </summary>
    private sealed record Probe(int Term, int OnF, double OnG, double AtSupport, double AtPoint);
}

using FracKernel.Highs;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>Where a search starts: the coordinates, the outline of each term on the whole region, and good points.</summary>
internal sealed class Root : IDisposable
{
    private const int RatioSteps = 8, MostStarts = 24;

    // A denominator that falls below this part of the mean is as good as zero at infinity.
    private const double LeastShare = 1e-7;

    private readonly FormProgram program;
    private readonly BestKnown best;
    private readonly Budget budget;
    private readonly List<double[]> starts = [];

    private Root(Lifting lifting, BestKnown best, Budget budget, bool alwaysHighs)
    {
        (Lifting, this.best, this.budget) = (lifting, best, budget);
        program = lifting.CreateProgram(0, [], budget, alwaysHighs);
        Local = new LocalSearch(lifting, program, best);
    }

    public Lifting Lifting { get; }

    public LocalSearch Local { get; }

    public List<Outline> Outlines { get; } = [];

    /// <summary>Divides by the mean denominator where that helps and leaves every outline bounded, and otherwise not.</summary>
    /// <exception cref="UnsettledException">The budget is spent, or a denominator is not proved positive.</exception>
    public static Root Create(Lifting affine, double[] start, BestKnown best, Budget budget, bool alwaysHighs)
    {
        Root? plain = null, projective = null, chosen = null;
        try
        {
            plain = new Root(affine, best, budget, alwaysHighs);
            projective = plain.Projective([.. start, 1]) is { } lifting ? new Root(lifting, best, budget, alwaysHighs) : null;
            chosen = projective?.Survey() == true ? projective : plain.Survey() ? plain : null;
            return chosen ?? throw new UnsettledException("that the denominators keep away from zero");
        }
        finally
        {
            (chosen == plain ? null : plain)?.Dispose();
            (chosen == projective ? null : projective)?.Dispose();
        }
    }

    /// <summary>
    /// Descends from the points where single terms are best, and follows the axes along which the region is open.
    /// </summary>
    public void FindPoints()
    {
        for (int j = 0; j < Lifting.Unit && !Lifting.IsProjective && !budget.IsSpent(); j++)
        {
            foreach (double end in (ReadOnlySpan<double>)[Lifting.Region.ImpliedLower[j], Lifting.Region.ImpliedUpper[j]])
            {
                if (double.IsInfinity(end))
                    best.OfferRay(starts[0], [.. new double[j], Math.Sign(end), .. new double[Lifting.Unit - j]]);
            }
        }

        foreach (double[] start in starts.TakeWhile(_ => !budget.IsSpent()))
            Local.Descend(start);
    }

    public void Dispose() => program.Dispose();

    private Lifting? Projective(double[] y)
    {
        (Summand[] terms, Region region) = (Lifting.Terms, Lifting.Region);

        // A ratio that is a function of its denominator alone is convex or concave, which dividing would spoil.
        bool IsMostlyUnivariate() => 2 * terms.Where((_, term) => Lifting.Regression(term).IsExact).Count() >= terms.Length;
        bool helps = region.Integer is null && (!region.IsKnownBounded || (Lifting.SharesFactor(y) && !IsMostlyUnivariate()));
        if (!helps || budget.IsSpent())
            return null;
        Form mean = Lifting.MeanDenominator(y);
        mean.Slopes(program.Columns).CopyTo(program.Cost);
        program.Minimize();
        return program.Bound is > 0 and < double.PositiveInfinity ? new Lifting(terms, region, mean, program.Bound) : null;
    }

    private bool Survey()
    {
        var prober = new Prober(program, Notice);
        for (int term = 0; term < Lifting.Terms.Length; term++)
        {
            if (budget.IsSpent() || Survey(term, prober) is not { } outline || (Lifting.IsProjective && !outline.IsBounded))
                return false;
            Outlines.Add(outline);
        }

        return true;
    }

    private Outline? Survey(int term, Prober prober)
    {
        int f = Lifting.NumeratorOf(program, term);
        bool isLinear = !Lifting.IsProjective && Lifting.Terms[term].Denominator.Indices is [int only] && only == Lifting.Unit;
        Outline outline = isLinear ? new Outline(1, 1) : prober.Denominator(term, new Outline(0, double.PositiveInfinity), 1);
        if (outline.IsEmpty || !(outline.Least > (Lifting.IsProjective ? LeastShare : 0)))
            return null;
        outline = isLinear ? outline : prober.Denominator(term, outline, -1);
        foreach (int sign in (ReadOnlySpan<int>)[-1, 1])
        {
            outline = prober.Line(term, outline, sign, sign * Lifting.Regression(term).Slope);
            double level = sign * program.Values[f] / program.Values[f + 1];
            outline = isLinear ? outline : prober.Ratio(term, outline, sign, double.IsFinite(level) ? level : 0, RatioSteps);
        }

        if (starts.Count < MostStarts)
            starts.Add([.. program.Values]);
        return outline.IsEmpty ? null : outline;
    }

    private void Notice(Outcome outcome)
    {
        if (outcome == Outcome.Unbounded && !Lifting.IsProjective)
            best.OfferRay(program.Values, program.Ray);
        else if (outcome == Outcome.Optimal)
            best.Offer(program.Values);
    }
}

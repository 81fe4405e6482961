using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>
/// The loop of every parametric method: solve the subproblem at a level, tighten the bounds, choose the next level.
/// </summary>
/// <remarks>
/// Frenk and Schaible stop when the parametric value is zero, which rounding never shows. Here, when a step gains next to
/// nothing, the next level is a probe just inside the gap: its value has a clear sign, and either proves the bound or finds a
/// better point.
/// </remarks>
internal sealed class LevelSearch(LevelRule rule, Tolerance tolerance, Budget budget)
{
    public const int UsualPatience = 500;
    public const double UsualMargin = 0.05;
    private const double MarginGrowth = 4;
    private const int MostFailedProbes = 30, MostBisections = 400;
    private int iterations, failedProbes;
    private bool isProbe;
    private double stride;

    public double Lower { get; set; } = double.NegativeInfinity;

    public double Upper { get; set; } = double.PositiveInfinity;

    /// <summary>The steps after which a method that is still crawling gives way to bisection.</summary>
    public int Patience { get; init; } = UsualPatience;

    /// <summary>The part of the tolerance at which the first probe is made.</summary>
    public double FirstMargin { get; init; } = UsualMargin;

    /// <summary>Where to start, if not at the bound that the rule steers by.</summary>
    public double FirstLevel { get; init; } = double.NaN;

    public Action<Iteration>? Observer { get; init; }

    private LevelRule Rule => iterations > Patience ? LevelRule.Bisection : rule;

    private bool IsOver =>
        tolerance.Closes(Lower, Upper) || !(Lower < Upper) || iterations - Patience > MostBisections || budget.IsSpent();

    private bool IsFromBelow => Rule == LevelRule.Dual ? double.IsFinite(Lower) : !double.IsFinite(Upper);

    private double Anchor => IsFromBelow ? Lower : Upper;

    private double Margin => Math.Max(FirstMargin * tolerance.Gap, 4 * Numbers.Epsilon)
        * tolerance.ScaleAt(Anchor) * Math.Pow(MarginGrowth, failedProbes);

    /// <summary>Runs until the bounds meet, precision ends or the budget is spent, and gives the best solution.</summary>
    public TSolution Run<TSolution>(IParametricProblem<TSolution> problem, TSolution best)
    {
        double level = Rule == LevelRule.Bisection ? Middle() : double.IsFinite(FirstLevel) ? FirstLevel : Anchor;
        while (double.IsFinite(level) && !IsOver)
        {
            ParametricStep<TSolution> step = problem.Solve(level);
            (double lower, double upper) = BoundsFrom(step, level);
            if (rule == LevelRule.Dual ? lower > Lower : upper < Upper)
                best = step.Solution;
            bool gained = Tighten(lower, upper);
            Record(new Iteration(level, step.Value, step.Subgradient, Lower, Upper));
            level = gained ? Advance(level - step.Value / step.Subgradient) : Probe();
        }

        return best;
    }

    // Theorems 6 and 35: p2(level) >= 0 puts the optimum at or above the level, and d2(level) <= 0 at or below it.
    private (double Lower, double Upper) BoundsFrom<TSolution>(in ParametricStep<TSolution> step, double level) =>
        rule == LevelRule.Dual
            ? (step.Ratio, step.Bound ?? (step.Value <= 0 ? level : double.NaN))
            : (step.Bound ?? (step.Value >= 0 ? level : double.NaN), step.Ratio);

    /// <summary>Takes in new bounds, and tells whether one that the rule steers by has moved by more than the margin.</summary>
    private bool Tighten(double lower, double upper)
    {
        (bool rose, bool fell, bool fromBelow) = (lower > Lower + Margin, upper < Upper - Margin, IsFromBelow);
        (Lower, Upper) = (double.MaxNumber(Lower, lower), double.MinNumber(Upper, upper));
        return Rule switch
        {
            LevelRule.Primal => fell,
            LevelRule.Dual => rose || (fell && !fromBelow),
            _ => rose || fell,
        };
    }

    private void Record(Iteration iteration)
    {
        iterations++;
        budget.Nodes++;
        Observer?.Invoke(iteration);
    }

    private double Advance(double newton)
    {
        (isProbe, failedProbes) = (false, 0);
        return Rule switch
        {
            LevelRule.Bisection => Middle(),
            LevelRule.Newton when newton > Lower && newton < Upper => newton,
            _ => Anchor,
        };
    }

    /// <summary>The middle of the bounds; while one is missing, ever longer strides from the other.</summary>
    private double Middle()
    {
        if (double.IsFinite(Upper - Lower))
            return Lower + (Upper - Lower) / 2;
        stride = Math.Max(2 * stride, tolerance.ScaleAt(Anchor));
        return IsFromBelow ? Lower + stride : Upper - stride;
    }

    /// <summary>A level a margin away from the anchor, further after each failure; NaN once there is none left to try.</summary>
    private double Probe()
    {
        failedProbes += isProbe ? 1 : 0;
        isProbe = true;
        double level = IsFromBelow ? Lower + Margin : Upper - Margin;
        return level > Lower && level < Upper && failedProbes <= MostFailedProbes ? level : double.NaN;
    }
}

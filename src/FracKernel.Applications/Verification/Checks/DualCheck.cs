using static FracKernel.Applications.Verification.Finding;

namespace FracKernel.Applications.Verification;

/// <summary>
/// What a dual solution proves. Let F and G be its sums of numerators and denominators, with the rows added to F. A level is a
/// bound if F - level G is 0 or more on the box, for then some term is no better than it at each feasible point.
/// </summary>
internal sealed class DualCheck
{
    private const int MostSteps = 50;

    private readonly Claim claim;
    private readonly WeightedSum above, below;

    private DualCheck(Claim claim, DualSolution dual)
    {
        ExactProblem problem = claim.Problem;
        (this.claim, above, below) = (claim, new(problem.Variables.Length), new(problem.Variables.Length));
        foreach ((int i, ExactTerm term) in problem.Terms.Index().Where(pair => dual.Weights[pair.Index] != 0))
        {
            Rational factor = dual.Weights[i] * claim.SignOf(term);
            above.Add(factor * problem.Direction * dual.Signs[i] * term.Weight, term.Numerator.Affine);
            below.Add(factor, term.Denominator.Affine);
        }

        foreach ((int k, double z) in dual.Multipliers.Index().Where(pair => pair.Item != 0))
            above.Add(-Math.Abs(z), problem.Rows[k].Slack(Math.Sign(z), claim.Region.RowSigns[k]));
    }

    /// <summary>
    /// Also gives the best level, up to the claimed one, that the dual proves as it stands, if the denominators keep their signs.
    /// </summary>
    public static Finding Run(Claim claim, DualSolution dual, out double provedLevel)
    {
        provedLevel = double.NegativeInfinity;
        if (Fault(claim.Problem, dual) is { } fault)
            return Failed(fault);
        if (claim.Region.RowSigns.Contains(0))
            return Unchecked("the sign of a row's denominator is not known");

        var check = new DualCheck(claim, dual);
        double level = claim.Problem.Direction * claim.Result.Bound;
        Rational near = level - Tolerance.Rounding * claim.ScaleAt(level);
        provedLevel = check.BestLevel(level);
        string? proved = double.IsFinite(provedLevel) ? Show(claim.Problem.Direction * provedLevel) : null;
        return proved is not null && provedLevel >= near ? Passed($"its inequality holds exactly at {proved}")
            : check.HoldsToRounding(level, near) ? Passed("its inequality holds if slopes that are rounding count as zero")
            : Failed($"it proves {(proved is null ? "no bound" : $"only {proved}")}");
    }

    private static string? Fault(ExactProblem problem, DualSolution dual)
    {
        (ExactTerm[] terms, ExactRow[] rows) = (problem.Terms, problem.Rows);
        if (dual.Weights.Length != terms.Length || dual.Signs.Length != terms.Length || dual.Multipliers.Length != rows.Length)
            return $"it needs {terms.Length} weights, {terms.Length} signs and {rows.Length} multipliers";
        if (!dual.Weights.All(y => y >= 0 && double.IsFinite(y)) || !dual.Weights.Any(y => y > 0))
            return "the weights must be 0 or more, and not all 0";
        foreach ((int i, double s) in dual.Signs.Index().Where(pair => dual.Weights[pair.Index] > 0))
        {
            // The term must be at least s * weight * ratio.
            bool isBelow = terms[i].Weight.Sign == 0 ? double.IsFinite(s)
                : terms[i].Transform == Transform.Identity ? s == 1
                : terms[i].Transform == Transform.Abs && Math.Abs(s) <= 1 && problem.Direction * terms[i].Weight.Sign >= 0;
            if (!isBelow)
                return $"signs[{i}] does not suit that term";
        }

        foreach ((int k, double z) in dual.Multipliers.Index())
        {
            if (!double.IsFinite(z) || (z != 0 && !rows[k].Sides.Contains(Math.Sign(z))))
                return $"multipliers[{k}] is for a limit that the row does not have";
        }

        return null;
    }

    /// <summary>Newton's method from above, on the least value over the box, which is concave in the level.</summary>
    private double BestLevel(double level)
    {
        for (int step = 0; step < MostSteps && double.IsFinite(level); step++)
        {
            (Rational f, Rational g) = WorstPiece(level);
            if (f >= level * g)
                return level;
            level = g.Sign > 0 ? (f / g).RoundDown() : double.NegativeInfinity;
        }

        return double.NegativeInfinity;
    }

    /// <summary>F and G at the box's worst corner, or their slopes in the worst direction in which it has no end.</summary>
    private (Rational F, Rational G) WorstPiece(Rational level)
    {
        (Rational f, Rational g) = (above.Values[^1], below.Values[^1]);
        (Rational F, Rational G)? endless = null;
        for (int j = 0; j < claim.Problem.Variables.Length; j++)
        {
            (Rational df, Rational dg) = (above.Values[j], below.Values[j]);
            int sign = (df - level * dg).Sign;
            double end = sign == 0 ? 0 : claim.Region.Box.LowEnd(j, sign);
            if (double.IsFinite(end))
                (f, g) = (f + df * end, g + dg * end);
            else if (sign * dg.Sign >= 0)
                return (-sign * df, -sign * dg);
            else if (endless is not var (worstF, worstG) || df / dg < worstF / worstG)
                endless = (-sign * df, -sign * dg);
        }

        return endless ?? (f, g);
    }

    /// <summary>The inequality just below the level, where a variable whose slope is rounding stays at x.</summary>
    private bool HoldsToRounding(Rational level, Rational near)
    {
        Rational[] x = claim.Start ?? new Rational[claim.Problem.Variables.Length];
        Rational Size(int j) => above.Sizes[j] + level.Abs() * below.Sizes[j];
        Rational largest = Enumerable.Range(0, x.Length).Max(Size);
        Rational least = above.Values[^1] - near * below.Values[^1] + Tolerance.Noise * Size(x.Length);
        for (int j = 0; j < x.Length; j++)
        {
            Rational slope = above.Values[j] - level * below.Values[j];
            double end = claim.Region.Box.LowEnd(j, slope.Sign);
            bool isRounding = slope.Abs() <= Tolerance.Rounding * Size(j) + Tolerance.Noise * largest;
            if (!isRounding && !double.IsFinite(end))
                return false;
            least += (above.Values[j] - near * below.Values[j]) * (isRounding ? x[j] : end);
            least += Tolerance.Noise * Size(j) * x[j].Abs();
        }

        return least.Sign >= 0;
    }

    /// <summary>A sum of forms: each slope and then the constant, with the absolute values that went into them.</summary>
    private sealed class WeightedSum(int variables)
    {
        public Rational[] Values { get; } = new Rational[variables + 1];

        public Rational[] Sizes { get; } = new Rational[variables + 1];

        public void Add(Rational factor, Affine form)
        {
            foreach ((int j, Rational value) in form.Slopes.Append((variables, form.Constant)))
            {
                Rational part = factor * value;
                (Values[j], Sizes[j]) = (Values[j] + part, Sizes[j] + part.Abs());
            }
        }
    }
}

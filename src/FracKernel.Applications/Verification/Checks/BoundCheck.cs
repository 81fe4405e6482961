using static FracKernel.Applications.Verification.Finding;

namespace FracKernel.Applications.Verification;

/// <summary>
/// No feasible point beats the bound. Where a linear term beats a level is one or two polyhedra, so what the dual has left
/// unproved is settled by exact searches. Levels are those of the problem as a minimisation.
/// </summary>
internal sealed class BoundCheck(Claim claim)
{
    // How far below the claimed level a proof is sought, in parts of the tolerance.
    private static readonly double[] Retreats = [0, 1e-4, 1];

    /// <summary>The best level that has been proved.</summary>
    public double Level { get; private set; } = double.NegativeInfinity;

    /// <summary>Why a problem's bound cannot be checked; null if it can.</summary>
    public static string? Obstacle(ExactProblem problem) =>
        problem.IsSum ? "the bound of a sum of ratios comes from a search, which the result does not record"
        : !problem.IsLinear ? "the bound of quadratic or square-root forms has no certificate"
        : problem.HasIntegers ? "the bound over integers comes from a search, which the result does not record"
        : null;

    /// <summary>The denominators must have been proved to keep their signs.</summary>
    public Finding Run(double levelOfDual)
    {
        (int direction, double bound) = (claim.Problem.Direction, claim.Result.Bound);
        Rational tolerance = Tolerance.Rounding * claim.ScaleAt(bound);
        string Proved(string how) => $"{Show(direction * Level)} is proved {how}; the result claims {Show(bound)}";
        Level = levelOfDual;
        if (double.IsFinite(Level) && Level >= direction * bound - tolerance)
            return Passed(Proved("by the dual"));

        Rational[] better = [];
        foreach (double part in Retreats)
        {
            double level = Math.Max((direction * bound - part * tolerance).RoundDown(), double.MinValue);
            if (FindBetter(level) is not { } point)
            {
                Level = level;
                return Passed(Proved("by exact pivoting"));
            }

            better = point;
        }

        return Failed($"{Show(better)} is feasible, and its value {Show(claim.Problem.ValueAt(better))} beats {Show(bound)}");
    }

    private Rational[]? FindBetter(Rational level)
    {
        Inequality[][][] terms = [.. claim.Problem.Terms.Select(term => WaysBelow(term, level))];
        if (!claim.Problem.TakesWorst)
            return terms.SelectMany(ways => ways).Select(claim.Region.FindPoint).FirstOrDefault(point => point is not null);

        // Every term must be below the level. One with two ways is left out until a point shows that it matters.
        Stack<Inequality[]> open = new([[.. terms.Where(ways => ways.Length == 1).SelectMany(ways => ways[0])]]);
        while (open.TryPop(out Inequality[]? chosen))
        {
            if (claim.Region.FindPoint(chosen) is not { } point)
                continue;
            bool Breaks(Inequality[] way) => way[0].Form.At(point).Sign <= 0;
            if (Array.Find(terms, ways => ways.Length == 2 && ways.All(Breaks)) is not { } two)
                return point;
            foreach (Inequality[] way in two)
                open.Push([.. chosen, .. way]);
        }

        return null;
    }

    /// <summary>The polyhedra that hold every point at which a term is below a level. A root is rounded to widen them.</summary>
    private Inequality[][] WaysBelow(ExactTerm term, Rational level)
    {
        claim.Checkpoint();
        int sign = claim.SignOf(term);
        (Affine f, Affine g) = (sign * term.Numerator.Affine, sign * term.Denominator.Affine);
        Rational weight = claim.Problem.Direction * term.Weight;
        Inequality Below(Rational factor, Rational limit) => new(limit * g - factor * f, IsStrict: true);
        if (term.Transform == Transform.Identity || weight.Sign == 0)
            return [[Below(weight, level)]];
        if (term.Transform == Transform.Square && level.Sign * weight.Sign > 0)
        {
            Rational square = level / weight, root = square.Root();
            (weight, level) = weight.Sign > 0 ? (1, square / root) : ((Rational)(-1), -root);
        }

        (Inequality plus, Inequality minus) = (Below(weight, level), Below(-weight, level));
        return weight.Sign > 0 ? [[plus, minus]] : [[plus], [minus]];
    }
}

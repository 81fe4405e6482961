using static FracKernel.Applications.Verification.Finding;

namespace FracKernel.Applications.Verification;

/// <summary>What a status says of the region: that it is empty, that a denominator is zero on it, or that none is.</summary>
internal static class RegionCheck
{
    private const string Relaxation = "without its integer or other nonlinear conditions";

    public static Finding Emptiness(Claim claim)
    {
        ExactRow[] rows = claim.Problem.Rows;
        if (rows.Any(row => row.Lower > row.Upper) || claim.Region.FindPoint(NonzeroRows(claim)) is not { } point)
            return Passed("no point keeps the bounds and rows");
        return claim.Region.IsRelaxed ? Unchecked($"the region has points {Relaxation}") : Failed($"{Show(point)} is feasible");
    }

    /// <summary>The denominator that the result names is zero at x.</summary>
    public static Finding Zero(Claim claim, Rational[] x)
    {
        (ExactProblem problem, Result result) = (claim.Problem, claim.Result);
        string place = result.Ratio is { } i ? $"ratios[{i}]" : $"constraints[{result.Constraint}]";
        ExactForm? g = result.Ratio is { } ratio
            ? problem.Terms.ElementAtOrDefault(ratio)?.Denominator
            : problem.Rows.ElementAtOrDefault(result.Constraint ?? -1) is { IsRatio: true } row ? new(row.Denominator) : null;
        if (g is null)
            return Failed($"the problem has no denominator at {place}");

        // Near the origin the terms are small too, so there an exact zero must be shown to exist.
        Rational value = g.At(x);
        bool isZero = value.Abs() <= Tolerance.Point * g.TermsAt(x) || (IsNearZero(g, x)
            && (!g.IsLinear || claim.Region.FindPoint(new Inequality(g.Affine), new Inequality(-1 * g.Affine)) is not null));
        string message = $"the denominator of {place} is {(g.IsRoot ? "the root of " : "")}{Show(value)} at x";
        return isZero ? Passed(message) : Failed(message);
    }

    /// <summary>x is where the result says that the open region ends.</summary>
    public static Finding Edge(Claim claim, Rational[] x)
    {
        ExactForm[] denominators = [.. claim.Problem.Terms.Select(term => term.Denominator)];
        return Array.FindIndex(denominators, g => g.At(x).Sign < 0 && !IsNearZero(g, x)) is >= 0 and var negative
            ? Failed($"the denominator of ratios[{negative}] is negative at x")
            : Array.FindIndex(denominators, g => IsNearZero(g, x)) is >= 0 and var zero
                ? Unchecked($"the denominator of ratios[{zero}] is zero at x, but the objective's limit there is not found")
                : Failed("there is no ray, and no denominator is zero at x");
    }

    /// <summary>Every denominator keeps one sign on the whole region.</summary>
    public static Finding Signs(Claim claim)
    {
        (ExactProblem problem, ExactRegion region) = (claim.Problem, claim.Region);
        if (Array.IndexOf(region.RowSigns, 0) is >= 0 and var unknown)
            return Unchecked($"the other rows let the denominator of constraints[{unknown}] take both signs");
        IEnumerable<(Affine, string)> positive = problem.Terms.Index()
            .Where(pair => pair.Item.Denominator.IsLinear && !problem.IsOpen)
            .Select(pair => (claim.SignOf(pair.Item) * pair.Item.Denominator.Affine, $"ratios[{pair.Index}]"))
            .Concat(problem.Rows.Select((row, k) => (region.RowSigns[k] * row.Denominator, $"constraints[{k}]")));
        foreach ((Affine g, string place) in positive)
        {
            if (region.FindPoint(new Inequality(-1 * g)) is { } point)
            {
                return region.IsRelaxed
                    ? Unchecked($"the denominator of {place} reaches zero on the region {Relaxation}")
                    : Failed($"the denominator of {place} has reached zero at {Show(point)}, which is feasible");
            }
        }

        return problem.IsOpen || problem.Terms.All(term => term.Denominator.IsLinear)
            ? Passed("none is zero on the region")
            : Unchecked("that a quadratic or a root is nowhere zero on the region");
    }

    private static bool IsNearZero(ExactForm g, Rational[] x) => g.At(x).Abs() <= Tolerance.Point * g.SizeAt(x);

    private static Inequality[] NonzeroRows(Claim claim) =>
    [
        .. claim.Problem.Rows.Zip(claim.Region.RowSigns).Where(pair => pair.First.IsRatio && pair.Second != 0)
            .Select(pair => new Inequality(pair.Second * pair.First.Denominator, IsStrict: true)),
    ];
}

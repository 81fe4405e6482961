using static FracKernel.Applications.Verification.Finding;

namespace FracKernel.Applications.Verification;

/// <summary>The result has what its status calls for, and its objective, bound and gap agree.</summary>
internal static class StatusCheck
{
    // A gap may have been printed with two digits.
    private const double Printing = 1.05;

    public static Finding Run(Claim claim)
    {
        Result result = claim.Result;
        if (Misfit(claim) is { } misfit)
            return Failed(misfit);
        if (!double.IsFinite(result.Objective) || !double.IsFinite(result.Bound))
            return Passed("the result has the keys that its status calls for");

        Rational distance = claim.Problem.Direction * ((Rational)result.Objective - result.Bound);
        if (-distance > Tolerance.Rounding * claim.ScaleAt(result.Objective))
            return Failed($"the objective {Show(result.Objective)} beats the bound {Show(result.Bound)}");

        // The solver may have used a floor below 1, which only makes its gap larger than this.
        Rational gap = distance.Abs() / Math.Max(1, Math.Abs(result.Objective));
        if (result.Gap < 0 || (double.IsFinite(result.Gap) && gap > (Rational)result.Gap * Printing + 1e-15))
            return Failed($"the gap is {Roughly(gap)}, not {Show(result.Gap)}");
        if (result.Status != Status.Optimal)
            return Passed("the objective, the bound and the gap agree");
        gap = double.IsFinite(result.Gap) ? Rational.Max(gap, result.Gap) : gap;
        return gap <= claim.Gap * (1 + Tolerance.Rounding)
            ? Passed($"the gap is {Roughly(gap)}, within {Roughly(claim.Gap)}")
            : Failed($"the gap is {Roughly(gap)}, which is not optimal at a gap of {Roughly(claim.Gap)}");
    }

    private static string? Misfit(Claim claim) => claim.Result switch
    {
        { Status: Status.Optimal } result when !double.IsFinite(result.Objective) || !double.IsFinite(result.Bound) =>
            "an optimal result needs an objective and a bound",
        { Status: Status.Infeasible, X.IsEmpty: false } => "an empty region has no x",
        { Status: Status.Unbounded or Status.Unattained, Ray.IsEmpty: true } when !claim.Problem.IsOpen =>
            "this status needs a ray, unless the region is that of positive denominators",
        { Status: Status.Unbounded } result when double.IsFinite(result.Bound) => "an unbounded objective has no bound",
        { Status: Status.Unattained } result when !double.IsFinite(result.Bound) => "an unattained result needs a bound",
        { Status: Status.DenominatorVanishes } result when result.Ratio.HasValue == result.Constraint.HasValue =>
            "this status needs either a ratio or a constraint",
        { X.IsEmpty: true } result when double.IsFinite(result.Objective) && result.Status != Status.Unattained =>
            "an objective needs an x",
        { X.IsEmpty: true } result when result.Status == Status.DenominatorVanishes || claim.IsAtEdge => "this status needs an x",
        _ => null,
    };
}

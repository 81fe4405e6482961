using static FracKernel.Applications.Verification.Finding;

namespace FracKernel.Applications.Verification;

/// <summary>x is in the region, and the objective is its value.</summary>
internal static class PointCheck
{
    public static Finding Feasibility(Claim claim)
    {
        (ExactProblem problem, Result result) = (claim.Problem, claim.Result);
        if (claim.X is not { } x)
            return Failed($"x must have a finite number for each of the {problem.Variables.Length} variables");
        foreach ((int j, double value) in result.X.Index())
        {
            if (problem.Variables[j].IsInteger && (x[j] - Math.Round(value)).Abs() > Tolerance.Point)
                return Failed($"{problem.NameOf(j)} is {Show(value)}, which is not a whole number");
        }

        // Where one row's denominator vanishes, the other ratio rows have no agreed meaning.
        bool skipsRatios = result is { Status: Status.DenominatorVanishes, Constraint: not null };
        Rational worst = 0;
        foreach ((ExactRow row, string place) in problem.Limits.Where(pair => !(skipsRatios && pair.Row.IsRatio)))
        {
            int sign = row.Denominator.At(x).Sign;
            if (sign == 0)
                return Failed($"the denominator of {place} is zero at x");
            foreach (int side in row.Sides)
            {
                if (row.Slack(side, sign).At(x) is not { Sign: < 0 } slack)
                    continue;
                Rational size = row.SizeAt(x, side);
                worst = Rational.Max(worst, -slack / (size.Sign == 0 ? 1 : size));
                if (worst > Tolerance.Point)
                {
                    string value = Show(row.Numerator.At(x) / row.Denominator.At(x));
                    return Failed($"x breaks {place}: {value} is {(side > 0 ? "above" : "below")} {Show(row.Limit(side))}");
                }
            }
        }

        string rows = skipsRatios ? "linear rows" : "rows";
        return Passed($"x keeps the bounds and {rows}; the worst excess is {Roughly(worst)} of a row's size");
    }

    public static Finding Value(Claim claim, Rational[] x)
    {
        if (claim.IsAtEdge)
            return Unchecked("x is on the edge of the open region, where the objective is a limit");
        foreach ((int i, ExactTerm term) in claim.Problem.Terms.Index())
        {
            if (Array.Exists([term.Numerator, term.Denominator], half => half.IsRoot && IsNegative(half, x)))
                return Failed($"a radicand of ratios[{i}] is negative at x");
            int sign = term.Denominator.At(x).Sign;
            if (sign == 0 || (sign < 0 && (claim.Problem.IsOpen || term.Denominator.IsRoot)))
                return Failed($"the denominator of ratios[{i}] is {(sign == 0 ? "zero" : "negative")} at x");
        }

        Rational value = claim.Problem.ValueAt(x);
        return (value - claim.Result.Objective).Abs() <= Tolerance.Point * claim.ScaleAt(value)
            ? Passed($"the objective at x is {Show(value)}")
            : Failed($"the objective at x is {Show(value)}, not {Show(claim.Result.Objective)}");
    }

    private static bool IsNegative(ExactForm radicand, Rational[] x) =>
        radicand.At(x) is { Sign: < 0 } value && -value > Tolerance.Point * radicand.SizeAt(x);
}

using static FracKernel.Applications.Verification.Finding;

namespace FracKernel.Applications.Verification;

/// <summary>The ray stays in the region, and the objective along it does what the status says.</summary>
internal static class RayCheck
{
    // A slope of this much of a form's steepest is not due to the ray's being only close to a direction.
    private const double Clear = 1e-3;

    public static Finding Direction(Claim claim)
    {
        if (claim.Ray is not { } ray || ray.All(step => step.Sign == 0))
            return Failed($"the ray must have {claim.Problem.Variables.Length} finite numbers, not all zero");
        if (claim.Start is not { } x)
            return Failed("the region is empty");
        ray = Normalized(ray);
        foreach ((ExactRow row, string place) in claim.Problem.Limits)
        {
            int sign = row.Denominator.At(x).Sign;
            if (row.Sides.Any(side => -row.Slack(side, sign).Along(ray) > Tolerance.Point * row.SizeAt(ray, side)))
                return Failed($"the ray breaks {place}");
        }

        return Passed("the region has no end in its direction");
    }

    public static Finding Limit(Claim claim, Rational[] x, Rational[] ray)
    {
        (ExactProblem problem, Result result) = (claim.Problem, claim.Result);
        ray = Normalized(ray);
        if (problem.Terms.Select(term => Growth.Of(term, x, ray)).ToArray() is var terms && terms.Any(term => term is null))
            return Unchecked("a term is not defined far along the ray");
        if (Growth.Combine(problem, terms!) is not { } limit)
            return Unchecked("the terms' leading parts cancel along the ray");

        bool agrees = result.Status == Status.Unbounded
            ? limit.IsInfinite && limit.Coefficient.Sign == -problem.Direction
            : !limit.IsInfinite && double.IsFinite(result.Bound)
                && (limit.Coefficient - result.Bound).Abs() <= (claim.Gap + Tolerance.Rounding) * Scale(result.Bound);
        string value = !limit.IsInfinite ? Show(limit.Coefficient) : limit.Coefficient.Sign > 0 ? "infinity" : "-infinity";
        string message = $"the objective tends to {value} along the ray";
        return agrees ? Passed(message)
            : IsDecisive(problem, terms!, x, ray) ? Failed(message)
            : Unchecked($"{message}, but a curve in that direction may do better");
    }

    private static Rational Scale(double bound) => Math.Max(1, Math.Abs(bound));

    private static Rational[] Normalized(Rational[] ray)
    {
        Rational largest = ray.Max(step => step.Abs());
        return Array.ConvertAll(ray, step => (step / largest).Shorten());
    }

    /// <summary>Whether every curve in the ray's direction has the same limit, or a straight line must do as well.</summary>
    private static bool IsDecisive(ExactProblem problem, Growth[] terms, Rational[] x, Rational[] ray)
    {
        bool Grows(ExactForm half) => half.Affine.Along(ray).Abs() > Clear * half.Affine.Steepest;
        bool IsFixed(ExactTerm term) => term.Numerator.Affine.Slopes is [] && term.Denominator.Affine.Slopes is [];
        bool IsFirm(ExactTerm term) => Grows(term.Denominator)
            || (term.Denominator.Leading(x, ray).Degree == 0 && (terms.Length == 1 || Grows(term.Numerator) || IsFixed(term)));
        bool isTorn = terms.Where(term => term.IsInfinite).DistinctBy(term => term.Coefficient.Sign).Count() > 1;
        return problem.IsLinear && !(problem.IsSum && isTorn) && problem.Terms.All(IsFirm);
    }

    /// <summary>A finite limit if the order is 0, and otherwise a leading term c t^(order / 2).</summary>
    private sealed record Growth(Rational Coefficient, int Order)
    {
        public bool IsInfinite => Order > 0;

        public static Growth? Of(ExactTerm term, Rational[] x, Rational[] ray)
        {
            (Rational f, int above) = term.Numerator.Leading(x, ray);
            (Rational g, int below) = term.Denominator.Leading(x, ray);
            if (g.Sign == 0 || (term.Denominator.IsRoot && g.Sign < 0) || (term.Numerator.IsRoot && above > 0 && f.Sign < 0))
                return null;
            int order = above * (term.Numerator.IsRoot ? 1 : 2) - below * (term.Denominator.IsRoot ? 1 : 2);
            Rational coefficient = order < 0 ? 0 : term.From(f, g);
            return new(coefficient, coefficient.Sign == 0 ? 0 : order * (term.Transform == Transform.Square ? 2 : 1));
        }

        /// <summary>Null if the fastest terms of a sum cancel.</summary>
        public static Growth? Combine(ExactProblem problem, Growth[] terms)
        {
            if (!problem.IsSum)
            {
                IOrderedEnumerable<Growth> rising =
                    terms.OrderBy(term => term.Order * term.Coefficient.Sign).ThenBy(term => term.Coefficient);
                return problem.Aggregate == Aggregate.Min ? rising.First() : rising.Last();
            }

            int order = terms.Max(term => term.Order);
            Rational[] fastest = [.. terms.Where(term => term.Order == order).Select(term => term.Coefficient)];
            Rational sum = Rational.Sum(fastest);
            bool cancel = order > 0 && sum.Abs() <= Tolerance.Rounding * Rational.Sum(fastest.Select(part => part.Abs()));
            return cancel ? null : new(sum, order);
        }
    }
}

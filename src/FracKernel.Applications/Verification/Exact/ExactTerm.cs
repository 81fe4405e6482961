namespace FracKernel.Applications.Verification;

/// <summary>One term of the objective, in exact numbers.</summary>
internal sealed record ExactTerm(ExactForm Numerator, ExactForm Denominator, Rational Weight, Transform Transform)
{
    public bool IsLinear => Numerator.IsLinear && Denominator.IsLinear;

    public static ExactTerm Of(Term term, int variables) => new(
        new(term.Numerator, term.NumeratorCurvature, variables), new(term.Denominator, term.DenominatorCurvature, variables),
        term.Weight, term.Transform);

    /// <summary>The term, to 2^-128 min(1, its size), from the values of its halves before their roots are taken.</summary>
    public Rational From(Rational above, Rational below)
    {
        (Rational fSquared, int fSign) = Squared(Numerator, above);
        (Rational gSquared, int gSign) = Squared(Denominator, below);
        if (Transform == Transform.Square)
            return (Weight * fSquared / gSquared).Shorten();
        Rational size = Numerator.IsRoot || Denominator.IsRoot
            ? (Weight * Weight * fSquared / gSquared).Root()
            : (Weight * above / below).Abs().Shorten();
        return Weight.Sign * (Transform == Transform.Abs ? 1 : fSign * gSign) * size;
    }

    // A radicand that is below zero by rounding counts as zero.
    private static (Rational Square, int Sign) Squared(ExactForm half, Rational value) =>
        half.IsRoot ? (Rational.Max(value, 0), 1) : (value * value, value.Sign);
}

using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>
/// Says "every term is below a level" as "every piece is negative", by multiplying through by the denominators.
/// </summary>
/// <param name="goal">One term, or the largest of several.</param>
/// <param name="side">
/// The sign that is taken for a numerator whose absolute value is maximised, if it has none of its own.
/// </param>
internal sealed class Levels(Goal goal, int side)
{
    public Goal Goal => goal;

    /// <summary>
    /// The ways to read a goal whose numerators are convex as they count and whose denominators are convex or concave, the best
    /// of whose optima is its own. None if it is of another kind.
    /// </summary>
    public static Levels[] Of(Goal goal, Budget budget)
    {
        bool Fits(Fraction term, int side) =>
            SignOf(term.Denominator) != 0
            && (term.Denominator.IsConvex(1, budget) || term.Denominator.IsConvex(-1, budget))
            && Array.TrueForAll(Factors(term, side), factor => term.Numerator.IsConvex(Math.Sign(factor), budget));
        int split =
            goal.Terms.Count(term => term.Transform != Transform.Identity && term.Weight < 0 && SignOf(term.Numerator) == 0);
        int[] sides = split == 0 ? [1] : [1, -1];
        return (goal.Terms.Length == 1 || goal.Aggregate == Aggregate.Max) && split <= 1
            && sides.All(side => goal.Terms.All(term => Fits(term, side)))
            ? Array.ConvertAll(sides, side => new Levels(goal, side))
            : [];
    }

    /// <summary>The pieces, each divided by its denominator at a point if one is given.</summary>
    public Excess[] At(double level, double[]? normalizer) => [.. goal.Terms.SelectMany(term =>
    {
        double threshold = term.Transform == Transform.Identity || term.Weight == 0 ? level : Math.Max(0, level / term.Weight);
        threshold = term.Transform == Transform.Square && term.Weight != 0 ? Math.Sqrt(threshold) : threshold;
        bool isReversed = term.Transform != Transform.Identity && term.Weight < 0;
        double divisor = normalizer is null ? 1 : Math.Abs(term.Denominator.At(normalizer));
        double multiple = (isReversed ? threshold : -threshold) * SignOf(term.Denominator);
        return Factors(term, side).Select(factor => isReversed && level > 0
            ? new Excess(Form.One, -level, Form.One, 0)
            : new Excess(term.Numerator, factor, term.Denominator, multiple, divisor));
    })];

    private static int SignOf(Form form) => form.Range.Lower >= 0 ? 1 : form.Range.Upper <= 0 ? -1 : 0;

    /// <summary>The numerator's factor in each of a term's pieces.</summary>
    private static double[] Factors(Fraction term, int side) =>
        term.Transform == Transform.Identity || term.Weight == 0 ? [term.Weight * SignOf(term.Denominator)]
        : SignOf(term.Numerator) is not 0 and var sign ? [Math.Sign(term.Weight) * sign]
        : term.Weight > 0 ? [1, -1]
        : [-side];
}

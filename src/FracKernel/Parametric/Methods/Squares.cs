using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>When all terms are squares, t |t| maps the problem in sign(w) sqrt|w| |r| onto them, keeping their order.</summary>
internal static class Squares
{
    public static bool Occur(Problem problem) => problem.Ratios.Any(IsSquare);

    public static Problem Roots(Problem problem) => problem with
    {
        Ratios = [.. problem.Ratios.Select(term => term with
        {
            Weight = Math.CopySign(Math.Sqrt(Math.Abs(term.Weight)), term.Weight),
            Transform = Transform.Abs,
        })],
    };

    public static Result Restore(Result ofRoots, Problem problem)
    {
        double objective = ofRoots.Objective * Math.Abs(ofRoots.Objective), bound = ofRoots.Bound * Math.Abs(ofRoots.Bound);

        // The roots of the weights and these products are rounded.
        bound -= NormalForm.SenseOf(problem) * 4 * Numbers.Epsilon * Math.Abs(bound);
        (int sense, var tolerance) = (NormalForm.SenseOf(problem), new Tolerance(0, ofRoots.Floor * ofRoots.Floor));
        double gap = Budget.Known(tolerance.Between(sense * bound, sense * objective));
        return ofRoots with { Objective = objective, Bound = bound, Gap = gap, Floor = tolerance.Floor, Dual = null };
    }

    private static bool IsSquare(Term term) => term.Transform == Transform.Square && term.Weight != 0;
}

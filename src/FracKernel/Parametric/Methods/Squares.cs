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
        double scale = ofRoots.Gap > 0 ? Math.Abs(ofRoots.Objective - ofRoots.Bound) / ofRoots.Gap : ofRoots.Objective;
        double gap = objective == bound ? 0 : Math.Abs(objective - bound) / (scale * scale);
        return ofRoots with { Objective = objective, Bound = bound, Gap = gap, Dual = null };
    }

    private static bool IsSquare(Term term) => term.Transform == Transform.Square && term.Weight != 0;
}

using FracKernel.Parametric;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>
/// x'Ax / x'Bx for a definite B, over every x but zero. Its range runs between the extreme generalised eigenvalues, and
/// Cholesky's factorisation of A - level B proves a level to be outside it.
/// </summary>
internal sealed class Rayleigh(Fraction term, double[] a, double[] b, int n, Budget budget)
{
    private const double FirstMargin = 1e-4, MarginGrowth = 16;

    /// <summary>The quotient that a problem asks for; null if it is of another kind.</summary>
    public static Rayleigh? Of(Problem problem, Goal goal, Budget budget)
    {
        static bool IsPure(Form form) =>
            !form.IsRoot && form.Quadric.Linear.Constant == 0 && Numbers.Largest(form.Quadric.Linear.Coefficients) == 0;
        static bool IsFree(Variable variable) => variable == new Variable(variable.Name);
        if (goal.Terms is not [var term] || !IsPure(term.Numerator) || !IsPure(term.Denominator)
            || !problem.Constraints.IsEmpty || !problem.Variables.All(IsFree))
        {
            return null;
        }

        int n = problem.Variables.Length, sign = term.Denominator.Quadric.Products is [{ Value: < 0 }, ..] ? -1 : 1;
        double[] Oriented(Form form) => Array.ConvertAll(Definiteness.Matrix(form.Quadric.Products, n), entry => sign * entry);
        (double[] a, double[] b) = (Oriented(term.Numerator), Oriented(term.Denominator));
        return Definiteness.IsDefinite(0, a, 1, b, n, budget) || budget.IsSpent() ? new Rayleigh(term, a, b, n, budget) : null;
    }

    public Verdict Solve()
    {
        if (budget.IsSpent() || Eigen.Extremes(a, b, n, budget) is not var (least, greatest))
            return new Verdict(double.NaN, [], double.NegativeInfinity, new Tolerance(budget.Options.Gap, 1));
        budget.Nodes++;
        (double lowest, double highest) = (RatioAt(least), RatioAt(greatest));
        List<double[]> candidates = [least, greatest];
        if (lowest < 0 && highest > 0)
            candidates.Add([.. least.Zip(greatest, (low, high) => Math.Sqrt(highest) * low + Math.Sqrt(-lowest) * high)]);
        double[] x = candidates.Select(ToUnitLength).MinBy(point => term.At(point))!;

        double spread = Math.Max(Math.Abs(lowest), Math.Abs(highest)), size = Math.Abs(term.Of(spread));
        double slope = term.Transform == Transform.Identity ? term.Weight : 0;
        var range = new Interval(
            slope < 0 ? double.NegativeInfinity : Beyond(lowest, -1, spread),
            slope > 0 ? double.PositiveInfinity : Beyond(highest, 1, spread));
        return new Verdict(
            term.At(x), x, term.Of(range).Lower, new Tolerance(budget.Options.Gap, Tolerance.FloorFor(size)));
    }

    /// <summary>With its largest entry positive, so that the answer does not depend on the provider.</summary>
    private static double[] ToUnitLength(double[] x)
    {
        double largest = x.MaxBy(Math.Abs);
        double[] unit = Array.ConvertAll(x, entry => entry / largest + 0.0);
        Small.Divide(unit, Math.Sqrt(Compensated.Dot(unit, unit)));
        return unit;
    }

    private double RatioAt(double[] x) => term.Numerator.At(x) / term.Denominator.At(x);

    /// <summary>A level near an extreme value that the ratio is proved never to pass on that side.</summary>
    private double Beyond(double value, int side, double spread)
    {
        if (term.Numerator.Quadric.IsAffine)
            return 0;

        // A stiff problem's least eigenvalue can be proved far more closely than a rounding of its greatest.
        double margin = Math.Max(
            FirstMargin * budget.Options.Gap * Math.Abs(value), Numbers.Epsilon * Math.Max(Math.Abs(value), Math.Min(1, spread)));
        for (; margin > 0 && margin < MarginGrowth * spread && !budget.IsSpent(); margin *= MarginGrowth)
        {
            if (Definiteness.IsDefinite(-side, a, side * (value + side * margin), b, n, budget))
                return value + side * margin;
        }

        return side * double.PositiveInfinity;
    }
}

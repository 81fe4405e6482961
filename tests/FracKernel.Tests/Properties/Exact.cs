using FracKernel.Tests.Support;

namespace FracKernel.Tests.Properties;

/// <summary>
/// Evaluates a problem with no code of the solver's. Forms and rows are exact; a quotient or a root is taken to 200 bits.
/// </summary>
internal static class Exact
{
    /// <summary>1 to minimise, -1 to maximise.</summary>
    public static int Sign(this Problem problem) => problem.Sense == Sense.Minimize ? 1 : -1;

    public static bool IsBoxed(this Problem problem) => problem.Variables.All(v => double.IsFinite(v.Upper - v.Lower));

    public static bool IsLinear(this Problem problem) => problem.Ratios.All(term => term.IsLinear);

    public static Rational[] Point(IEnumerable<double> x) => [.. x.Select(value => (Rational)value)];

    /// <summary>A form's value, before its root is taken.</summary>
    public static Rational Radicand(LinearForm form, Curvature? curvature, Rational[] x)
    {
        Rational value = form.Constant;
        for (int k = 0; k < form.Coefficients.Length; k++)
            value += form.Coefficients[k] * x[form.IndexOf(k)];
        for (int place = 0; place < curvature?.Matrix.Length; place++)
            value += curvature.Matrix.Span[place] * x[place / x.Length] * x[place % x.Length];
        return value;
    }

    /// <summary>The objective; null where a denominator is zero.</summary>
    public static Rational? Objective(Problem problem, double[] point)
    {
        (Rational[] x, Rational? total) = (Point(point), null);
        foreach (Term term in problem.Ratios)
        {
            Rational below = Half(term.Denominator, term.DenominatorCurvature, x);
            if (below.Sign == 0)
                return null;
            Rational ratio = (Half(term.Numerator, term.NumeratorCurvature, x) / below).Rounded();
            Rational value = term.Weight * term.Transform switch
            {
                Transform.Abs => ratio.Abs(),
                Transform.Square => ratio * ratio,
                _ => ratio,
            };
            total = total is not { } others ? value
                : problem.Aggregate == Aggregate.Sum ? others + value
                : value >= others == (problem.Aggregate == Aggregate.Max) ? value : others;
        }

        return total;
    }

    /// <summary>Whether x keeps the bounds and integrality, and each linear row to a share of its size.</summary>
    public static bool Contains(Problem problem, double[] x, double tolerance = 0) =>
        problem.Variables.Zip(x).All(pair => pair.First.Lower <= pair.Second && pair.Second <= pair.First.Upper
            && double.IsFinite(pair.Second) && (!pair.First.IsInteger || double.IsInteger(pair.Second)))
        && problem.Constraints.Where(row => row.Denominator is null).All(row =>
        {
            (Rational value, double slack) = (Radicand(row.Form, null, Point(x)), tolerance * SizeOf(row.Form, x));
            return (double.IsInfinity(row.Lower) || value + slack >= row.Lower)
                && (double.IsInfinity(row.Upper) || value - slack <= row.Upper);
        });

    /// <summary>The sum of the sizes of a form's products at x, or its largest coefficient if that is more.</summary>
    public static double SizeOf(LinearForm form, double[] x)
    {
        double[] sizes = Array.ConvertAll(form.Coefficients.ToArray(), Math.Abs);
        return Math.Max(sizes.DefaultIfEmpty().Max(), sizes.Select((size, k) => size * Math.Abs(x[form.IndexOf(k)])).Sum());
    }

    private static Rational Half(LinearForm form, Curvature? curvature, Rational[] x) =>
        curvature?.UnderRoot == true ? Radicand(form, curvature, x).Root() : Radicand(form, curvature, x);
}

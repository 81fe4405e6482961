using FracKernel.Parametric;
using FracKernel.Polytopes;

namespace FracKernel.Auditing;

/// <summary>Evaluates any objective in doubled precision from start to end, so that terms may cancel.</summary>
internal static class AccurateObjective
{
    // Terms that are this much larger than their sum, and than 1, leave it uncertain even in doubled precision.
    private const double MostCancellation = 1e20;

    /// <summary>The value at x + step, a sum that is not rounded; NaN if it is uncertain. An empty step is zero.</summary>
    public static double At(Problem problem, ReadOnlySpan<double> x, ReadOnlySpan<double> step = default)
    {
        var point = new Doubled[x.Length];
        for (int j = 0; j < point.Length; j++)
            point[j] = Doubled.Sum(x[j], step.IsEmpty ? 0 : step[j]);
        Doubled total = At(problem.Ratios[0], point);
        double largest = 0;
        foreach (ref readonly Term term in problem.Ratios.AsSpan()[1..])
        {
            Doubled value = At(term, point);
            largest = Math.Max(largest, Math.Abs(value.High));
            total = problem.Aggregate switch
            {
                Aggregate.Max => Math.Max(total.High, value.High),
                Aggregate.Min => Math.Min(total.High, value.High),
                _ => total + value,
            };
        }

        bool isLost = problem.Aggregate == Aggregate.Sum && largest > MostCancellation * Math.Max(1, Math.Abs(total.High));
        return isLost ? double.NaN : total.High;
    }

    private static Doubled At(in Term term, Doubled[] point)
    {
        Doubled ratio =
            At(term.Numerator, term.NumeratorCurvature, point) / At(term.Denominator, term.DenominatorCurvature, point);
        return term.Weight * term.Transform switch
        {
            Transform.Abs when ratio.High < 0 => -ratio,
            Transform.Square => ratio * ratio,
            _ => ratio,
        };
    }

    private static Doubled At(in LinearForm form, Curvature? curvature, Doubled[] point)
    {
        Doubled value = form.Constant;
        ReadOnlySpan<double> slopes = form.Coefficients, matrix = curvature is null ? [] : curvature.Matrix.Span;
        for (int k = 0; k < slopes.Length; k++)
            value += slopes[k] * point[form.IndexOf(k)];
        for (int j = 0; j < point.Length && !matrix.IsEmpty; j++)
        {
            Doubled row = 0;
            for (int k = 0; k < point.Length && point[j].High != 0; k++)
                row += matrix[j * point.Length + k] * point[k];
            value += row * point[j];
        }

        if (curvature?.UnderRoot != true)
            return value;

        // A root halves the digits of a radicand that has all but cancelled.
        double[] x = Array.ConvertAll(point, coordinate => coordinate.High);
        bool isLost = Math.Abs(value.High) < Numbers.Epsilon * Numbers.Magnitude(form, x);
        return (isLost ? Exactly(form, matrix, point) : value).Root();
    }

    private static Doubled Exactly(in LinearForm form, ReadOnlySpan<double> matrix, Doubled[] point)
    {
        static void AddProduct(ExactNumber sum, ExactNumber factor, Doubled coordinate)
        {
            sum.AddProduct(factor, coordinate.High);
            sum.AddProduct(factor, coordinate.Low);
        }

        ExactNumber value = new(), slope = new(), part = new();
        double[] slopes = new double[point.Length];
        form.CopyCoefficientsTo(slopes);
        value.Set(form.Constant);
        for (int j = 0; j < point.Length; j++)
        {
            slope.Set(slopes[j]);
            for (int k = 0; k < point.Length && !matrix.IsEmpty; k++)
            {
                part.Set(matrix[j * point.Length + k]);
                AddProduct(slope, part, point[k]);
            }

            AddProduct(value, slope, point[j]);
        }

        return value.ToDouble(0);
    }
}

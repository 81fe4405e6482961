using FracKernel.Simd;

namespace FracKernel.Parametric;

/// <summary>Rough figures for a form that may have a quadratic part, to choose coordinates by. A root is left off.</summary>
internal static class Curves
{
    public static double At(in LinearForm form, Curvature? curvature, ReadOnlySpan<double> x)
    {
        double value = form.At(x);
        for (int j = 0; j < x.Length && curvature is { Matrix.IsEmpty: false }; j++)
            value += x[j] * Small.Dot(curvature.Matrix.Span.Slice(j * x.Length, x.Length), x);
        return value;
    }

    /// <summary>A linear form with the same value at a point, and about the same steps that double that value.</summary>
    public static LinearForm StandIn(in LinearForm form, Curvature? curvature, ReadOnlySpan<double> x)
    {
        if (curvature is not { Matrix.IsEmpty: false })
            return form;
        (int n, double value, double[] slopes) = (x.Length, At(form, curvature, x), new double[x.Length]);
        ReadOnlySpan<double> matrix = curvature.Matrix.Span;
        form.CopyCoefficientsTo(slopes);
        for (int j = 0; j < n; j++)
        {
            for (int k = 0; k < n; k++)
                slopes[j] += (matrix[j * n + k] + matrix[k * n + j]) * x[k];
            slopes[j] = Math.Abs(slopes[j]) + Math.Sqrt(Math.Abs(value * matrix[j * n + j]));
        }

        return new LinearForm(slopes, value - Small.Dot(slopes, x));
    }
}

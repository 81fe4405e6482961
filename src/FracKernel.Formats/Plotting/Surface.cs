namespace FracKernel.Formats.Plotting;

/// <summary>A problem's objective in plain floating point: good for a picture, and no part of any proof.</summary>
internal static class Surface
{
    /// <summary>NaN where the objective is not defined.</summary>
    public static double At(Problem problem, ReadOnlySpan<double> x)
    {
        double total = problem.Aggregate switch
        {
            Aggregate.Max => double.NegativeInfinity,
            Aggregate.Min => double.PositiveInfinity,
            _ => 0,
        };
        foreach (ref readonly Term term in problem.Ratios.AsSpan())
        {
            double ratio = At(term.Numerator, term.NumeratorCurvature, x) / At(term.Denominator, term.DenominatorCurvature, x);
            double value = term.Weight * term.Transform switch
            {
                Transform.Abs => Math.Abs(ratio),
                Transform.Square => ratio * ratio,
                _ => ratio,
            };
            total = problem.Aggregate switch
            {
                Aggregate.Max => Math.Max(total, value),
                Aggregate.Min => Math.Min(total, value),
                _ => total + value,
            };
        }

        return double.IsFinite(total) ? total : double.NaN;
    }

    private static double At(in LinearForm form, Curvature? curvature, ReadOnlySpan<double> x)
    {
        double value = form.At(x);
        if (curvature is null)
            return value;
        ReadOnlySpan<double> matrix = curvature.Matrix.Span;
        for (int k = 0; k < matrix.Length; k++)
            value += matrix[k] * x[k / x.Length] * x[k % x.Length];
        return curvature.UnderRoot ? Math.Sqrt(value) : value;
    }
}

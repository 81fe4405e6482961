using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Parametric;

/// <summary>Small floating-point tools.</summary>
internal static class Numbers
{
    /// <summary>Twice the relative error of one rounding.</summary>
    public const double Epsilon = 2 * Rounding.Unit;

    private const long ExponentBits = 0x7FFL << 52;
    private const int ShortestVectorised = 16;

    /// <summary>The power of two at or below a positive size; 1 for a size that has none.</summary>
    public static double Scale(double size) =>
        double.IsNormal(size) ? BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(size) & ExponentBits) : 1;

    /// <summary>The factor that brings a size into [1, 2) without rounding.</summary>
    public static double InverseScale(double size) => 1 / Scale(size);

    public static double Largest(ReadOnlySpan<double> values) =>
        values.Length >= ShortestVectorised ? Math.Abs(TensorPrimitives.MaxMagnitude(values)) : Small.MaxMagnitude(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right) =>
        left.Length >= ShortestVectorised ? TensorPrimitives.Dot(left, right) : Small.Dot(left, right);

    /// <summary>A sparse row times a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<int> indices, ReadOnlySpan<double> values, ReadOnlySpan<double> x)
    {
        if (values.Length == x.Length)
            return Dot(values, x);
        double sum = 0;
        for (int k = 0; k < values.Length; k++)
            sum += values[k] * x[indices[k]];
        return sum;
    }

    /// <summary>The sum of the absolute terms of that product, which its rounding error is proportional to.</summary>
    public static double Magnitude(ReadOnlySpan<int> indices, ReadOnlySpan<double> values, ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int k = 0; k < values.Length; k++)
            sum += Math.Abs(values[k] * x[indices[k]]);
        return sum;
    }

    /// <summary>target += factor * source</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        if (source.Length >= ShortestVectorised)
            TensorPrimitives.MultiplyAddEstimate(source, factor, target, target);
        else
            Small.AddScaled(target, factor, source);
    }

    /// <summary>form(x) + offset, as if computed in twice the precision and then rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Accurate(in LinearForm form, ReadOnlySpan<double> x, double offset = 0)
    {
        ReadOnlySpan<double> coefficients = form.Coefficients;
        Lanes64 high = form.Constant, low = 0;
        if (offset != 0)
            Compensated.AddProduct<Lanes64>(ref high, ref low, offset, 1);
        for (int k = 0; k < coefficients.Length; k++)
            Compensated.AddProduct<Lanes64>(ref high, ref low, coefficients[k], x[form.IndexOf(k)]);
        return Lanes64.Sum(high + low);
    }

    /// <summary>A term of linear forms at a point, free of cancellation.</summary>
    public static double Accurate(in Term term, ReadOnlySpan<double> x)
    {
        double ratio = Accurate(term.Numerator, x) / Accurate(term.Denominator, x);
        return term.Weight * term.Transform switch
        {
            Transform.Abs => Math.Abs(ratio),
            Transform.Square => ratio * ratio,
            _ => ratio,
        };
    }

    /// <summary>The sum of the absolute terms of form(x).</summary>
    public static double Magnitude(in LinearForm form, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<double> coefficients = form.Coefficients;
        double sum = Math.Abs(form.Constant);
        for (int k = 0; k < coefficients.Length; k++)
            sum += Math.Abs(coefficients[k] * x[form.IndexOf(k)]);
        return sum;
    }
}

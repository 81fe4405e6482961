using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace FracKernel.Parametric;

/// <summary>Small floating-point tools.</summary>
internal static class Numbers
{
    /// <summary>Twice the relative error of one rounding.</summary>
    public const double Epsilon = 1.0 / (1L << 52);

    private const long ExponentBits = 0x7FFL << 52;
    private const int ShortestVectorised = 16;

    /// <summary>The power of two at or below a positive size; 1 for a size that has none.</summary>
    public static double Scale(double size) =>
        double.IsNormal(size) ? BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(size) & ExponentBits) : 1;

    /// <summary>The factor that brings a size into [1, 2) without rounding.</summary>
    public static double InverseScale(double size) => 1 / Scale(size);

    public static double Largest(ReadOnlySpan<double> values)
    {
        if (values.Length >= ShortestVectorised)
            return Math.Abs(TensorPrimitives.MaxMagnitude(values));
        double largest = 0;
        foreach (double value in values)
            largest = double.MaxNative(largest, Math.Abs(value));
        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        if (left.Length >= ShortestVectorised)
            return TensorPrimitives.Dot(left, right);
        double sum = 0;
        for (int j = 0; j < left.Length; j++)
            sum += left[j] * right[j];
        return sum;
    }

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
        {
            TensorPrimitives.MultiplyAddEstimate(source, factor, target, target);
            return;
        }

        for (int j = 0; j < source.Length; j++)
            target[j] += factor * source[j];
    }

    /// <summary>form(x) + offset, as if computed in twice the precision and then rounded (Ogita, Rump and Oishi's Dot2).</summary>
    public static double Accurate(in LinearForm form, ReadOnlySpan<double> x, double offset = 0)
    {
        ReadOnlySpan<double> coefficients = form.Coefficients;
        (double sum, double error) = (form.Constant, 0);
        Add(ref sum, ref error, offset);
        for (int k = 0; k < coefficients.Length; k++)
        {
            double value = x[form.IndexOf(k)], product = coefficients[k] * value;
            error += Math.FusedMultiplyAdd(coefficients[k], value, -product);
            Add(ref sum, ref error, product);
        }

        return sum + error;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref double sum, ref double error, double term)
    {
        double next = sum + term, taken = next - sum;
        error += sum - (next - taken) + (term - taken);
        sum = next;
    }
}

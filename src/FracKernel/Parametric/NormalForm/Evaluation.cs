using System.Numerics.Tensors;

namespace FracKernel.Parametric;

/// <summary>All terms at one point. Each quantity is written to the same buffer, and lasts until the next is asked for.</summary>
internal sealed class Evaluation(Ratios ratios)
{
    private readonly double[] tops = new double[ratios.Count], buffer = new double[ratios.Count];

    public double[] Denominators { get; } = new double[ratios.Count];

    public Evaluation At(ReadOnlySpan<double> u)
    {
        ratios.Evaluate(u, tops, Denominators);
        return this;
    }

    /// <summary>The terms' values.</summary>
    public Span<double> Terms()
    {
        TensorPrimitives.Divide(tops, Denominators, buffer);
        return buffer;
    }

    /// <summary>(f_i - level g_i) / divisor_i</summary>
    public Span<double> Excesses(double level, ReadOnlySpan<double> divisors)
    {
        TensorPrimitives.MultiplyAddEstimate(Denominators, -level, tops, buffer);
        TensorPrimitives.Divide(buffer, divisors, buffer);
        return buffer;
    }

    /// <summary>The largest term; NaN unless every denominator is positive.</summary>
    public double Largest() =>
        TensorPrimitives.Min<double>(Denominators) > 0 ? TensorPrimitives.Max<double>(Terms()) : double.NaN;
}

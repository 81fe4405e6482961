using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>The objective at a point.</summary>
/// <param name="Value">Its value.</param>
/// <param name="Magnitude">The sum of its terms' absolute values.</param>
/// <param name="Sensitivity">How far it moves, at most, for a relative change in the coefficients.</param>
internal readonly record struct SumValue(double Value, double Magnitude, double Sensitivity);

/// <summary>Part of a <see cref="SumValue"/>, whose value is High + Low.</summary>
internal readonly record struct AccurateSum(double High, double Low, double Magnitude, double Sensitivity)
{
    public static SumValue Total(ReadOnlySpan<AccurateSum> parts)
    {
        AccurateSum sum = default;
        foreach (AccurateSum part in parts)
            sum = sum.Plus(part);
        return new SumValue(sum.High + sum.Low, sum.Magnitude, sum.Sensitivity);
    }

    public AccurateSum Plus(AccurateSum other)
    {
        double high = High + other.High, taken = high - High, lost = High - (high - taken) + (other.High - taken);
        return new AccurateSum(high, Low + other.Low + lost, Magnitude + other.Magnitude, Sensitivity + other.Sensitivity);
    }
}

/// <summary>Sums the terms in doubled precision, so that a far origin, a near pole or terms that cancel cost nothing.</summary>
internal unsafe ref struct AccurateSumKernel(TermTable terms, ReadOnlySpan<double> y, Share share) : IKernel
{
    private readonly ReadOnlySpan<double> y = y;

    public AccurateSum Result { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TLanes, TDimension>()
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        int size = TDimension.Of(terms.Ratios.Variables) + 1;
        TLanes sum = 0, lost = 0, magnitude = 0, sensitivity = 0;
        foreach (Segment segment in terms.Segments)
        {
            (Shape shape, int first, int end) = segment.Part(share);
            for (int block = first; block < end; block++)
            {
                TLanes* form = terms.Ratios.Block<TLanes>(block);
                TLanes f = 0, fLow = 0, g = 0, gLow = 0, fSize = 0, gSize = 0;
                for (int j = 0; j < size; j++)
                {
                    Compensated.AddProduct(ref f, ref fLow, form[j], y[j]);
                    Compensated.AddProduct(ref g, ref gLow, form[size + j], y[j]);
                    fSize += TLanes.Abs(form[j] * y[j]);
                    gSize += TLanes.Abs(form[size + j] * y[j]);
                }

                (TLanes ratio, TLanes ratioLow) = Compensated.Divide(f, fLow, g, gLow);
                TLanes weight = ((TLanes*)terms.Weights)[block], factor = weight, factorLow = 0;
                if (shape.IsSquared())
                {
                    factor = 0;
                    Compensated.AddProduct(ref factor, ref factorLow, weight, ratio);
                    factorLow = TLanes.MultiplyAdd(weight, ratioLow, factorLow);
                }
                else if (shape != Shape.Identity)
                {
                    factor = TLanes.IfLess(ratio, 0, -weight, weight);
                }

                Compensated.AddProduct(ref sum, ref lost, factor, ratio);
                lost += TLanes.MultiplyAdd(factor, ratioLow, factorLow * ratio);
                magnitude += TLanes.Abs(factor * ratio);
                sensitivity += TLanes.Abs(factor / (g + gLow)) * TLanes.MultiplyAdd(TLanes.Abs(ratio), gSize, fSize);
            }
        }

        Result = default;
        for (int lane = 0; lane < TLanes.Count; lane++)
            Result = Result.Plus(new(Lane(sum, lane), Lane(lost, lane), Lane(magnitude, lane), Lane(sensitivity, lane)));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Lane<TLanes>(TLanes vector, int lane)
        where TLanes : unmanaged => ((double*)&vector)[lane];
}

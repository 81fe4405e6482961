using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Kernels;

/// <summary>What <see cref="ValueKernel"/> writes for each ratio.</summary>
internal enum Quantity
{
    Term,
    Denominator,

    /// <summary>f - level g, where f / g is the term.</summary>
    Parametric,
}

/// <summary>Writes one number for each ratio, from <paramref name="firstBlock"/> on, until the destination is full.</summary>
internal readonly unsafe ref struct ValueKernel(
    RatioBlocks ratios, TermWeights weights, ReadOnlySpan<double> x, int firstBlock, Span<double> destination) : IKernel
{
    private readonly ReadOnlySpan<double> x = x;
    private readonly Span<double> destination = destination;

    public Quantity Quantity { get; init; }

    public double Level { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TLanes, TDimension>()
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        int n = TDimension.Of(ratios.Variables), block = firstBlock;
        (Quantity quantity, bool plain) = (Quantity, weights.IsPlain);
        TLanes level = Level;
        TLanes* form = ratios.Block<TLanes>(block);
        (nint step, nint column) = ratios.Step;
        fixed (double* coordinates = x, start = destination)
        {
            var point = new Point<TLanes, TDimension>(coordinates, n);
            double* end = start + destination.Length;
            for (double* next = start; next < end; next += TLanes.Count, form += step, block++)
            {
                TLanes f = point.At(form, column), g = point.At(form + (n + 1) * column, column);
                TLanes value = quantity switch
                {
                    Quantity.Term => plain ? f / g : weights.Value(block, f / g),
                    Quantity.Denominator => g,
                    _ => plain ? TLanes.MultiplyAdd(-level, g, f) : (weights.Value(block, f / g) - level) * g,
                };
                if (next + TLanes.Count <= end)
                    Unsafe.WriteUnaligned(next, value);
                else
                    StoreTail(value, next, (int)(end - next));
            }
        }
    }

    private static void StoreTail<TLanes>(TLanes value, double* destination, int count)
        where TLanes : unmanaged => new Span<double>(&value, count).CopyTo(new Span<double>(destination, count));
}

using System.Runtime.CompilerServices;
using FracKernel.Simd;
using static System.Runtime.CompilerServices.Unsafe;

namespace FracKernel.Kernels;

/// <summary>A point at which many forms are evaluated. With up to four variables, it stays in registers.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Point<TLanes, TDimension>(double* x, int n)
    where TLanes : unmanaged, ILanes<TLanes>
    where TDimension : IDimension
{
    private readonly TLanes first = n > 0 ? x[0] : 0, second = n > 1 ? x[1] : 0;
    private readonly TLanes third = n > 2 ? x[2] : 0, fourth = n > 3 ? x[3] : 0;

    /// <summary>The value of forms whose coefficients lie a step apart, which is 1 beyond four variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes At(TLanes* form, nint step = 1)
    {
        if (SizeOf<TDimension>() > 4)
            return Affine.At<TLanes, TDimension>(form, x, n);

        // The constant comes last, so that memory is read in order.
        TLanes value = form[0] * first;
        if (SizeOf<TDimension>() > 1) value = TLanes.MultiplyAdd(form[step], second, value);
        if (SizeOf<TDimension>() > 2) value = TLanes.MultiplyAdd(form[2 * step], third, value);
        if (SizeOf<TDimension>() > 3) value = TLanes.MultiplyAdd(form[3 * step], fourth, value);
        return value + form[SizeOf<TDimension>() * step];
    }
}

using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Kernels;

/// <summary>Affine forms, one in each lane.</summary>
internal static unsafe class Affine
{
    /// <summary>The value at the point of the forms with n coefficients and then a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes At<TLanes, TDimension>(TLanes* form, double* x, int n)
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension => Dot<TLanes, TDimension>(form, x, n, form[TDimension.Of(n)]);

    /// <summary>start + coefficients . x</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Dot<TLanes, TDimension>(TLanes* coefficients, double* x, int n, TLanes start)
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        for (int j = 0; j < TDimension.Of(n); j++)
            start = TLanes.MultiplyAdd(coefficients[j], x[j], start);
        return start;
    }
}

using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.CompilerServices.Unsafe;

namespace FracKernel.Simd;

/// <summary>
/// One vector for each variable, of which there is at least one. The JIT keeps fields in registers but never an array, so the
/// first four are fields and only the rest lie in memory. The tests of <see cref="IDimension"/>'s size compile to nothing.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal unsafe struct Row<TLanes, TDimension>(int length, TLanes* memory)
    where TLanes : unmanaged, ILanes<TLanes>
    where TDimension : IDimension
{
    private readonly int n = length;
    private readonly TLanes* rest = memory;
    private TLanes first, second, third, fourth;

    /// <summary>this = scale * source</summary>
    [MethodImpl(AggressiveInlining)]
    public void SetScaled(TLanes scale, TLanes* source)
    {
        first = scale * source[0];
        if (SizeOf<TDimension>() > 1) second = scale * source[1];
        if (SizeOf<TDimension>() > 2) third = scale * source[2];
        if (SizeOf<TDimension>() > 3) fourth = scale * source[3];
        if (SizeOf<TDimension>() > 4)
            for (int j = 4; j < n; j++) rest[j] = scale * source[j];
    }

    /// <summary>this += scale * source</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddScaled(TLanes scale, TLanes* source)
    {
        first = TLanes.MultiplyAdd(scale, source[0], first);
        if (SizeOf<TDimension>() > 1) second = TLanes.MultiplyAdd(scale, source[1], second);
        if (SizeOf<TDimension>() > 2) third = TLanes.MultiplyAdd(scale, source[2], third);
        if (SizeOf<TDimension>() > 3) fourth = TLanes.MultiplyAdd(scale, source[3], fourth);
        if (SizeOf<TDimension>() > 4)
            for (int j = 4; j < n; j++) rest[j] = TLanes.MultiplyAdd(scale, source[j], rest[j]);
    }

    /// <summary>this += scale * |source|</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddScaledAbs(TLanes scale, TLanes* source)
    {
        first = TLanes.MultiplyAdd(scale, TLanes.Abs(source[0]), first);
        if (SizeOf<TDimension>() > 1) second = TLanes.MultiplyAdd(scale, TLanes.Abs(source[1]), second);
        if (SizeOf<TDimension>() > 2) third = TLanes.MultiplyAdd(scale, TLanes.Abs(source[2]), third);
        if (SizeOf<TDimension>() > 3) fourth = TLanes.MultiplyAdd(scale, TLanes.Abs(source[3]), fourth);
        if (SizeOf<TDimension>() > 4)
            for (int j = 4; j < n; j++) rest[j] = TLanes.MultiplyAdd(scale, TLanes.Abs(source[j]), rest[j]);
    }

    /// <summary>start + this . x</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly TLanes Dot(double* x, TLanes start)
    {
        start = TLanes.MultiplyAdd(first, x[0], start);
        if (SizeOf<TDimension>() > 1) start = TLanes.MultiplyAdd(second, x[1], start);
        if (SizeOf<TDimension>() > 2) start = TLanes.MultiplyAdd(third, x[2], start);
        if (SizeOf<TDimension>() > 3) start = TLanes.MultiplyAdd(fourth, x[3], start);
        if (SizeOf<TDimension>() > 4)
            for (int j = 4; j < n; j++) start = TLanes.MultiplyAdd(rest[j], x[j], start);
        return start;
    }

    /// <summary>Adds the fields to their places in the row's memory, where the rest already are.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Flush()
    {
        rest[0] += first;
        if (SizeOf<TDimension>() > 1) rest[1] += second;
        if (SizeOf<TDimension>() > 2) rest[2] += third;
        if (SizeOf<TDimension>() > 3) rest[3] += fourth;
    }

    /// <summary>A square of such rows, for a sum of outer products.</summary>
    [method: MethodImpl(AggressiveInlining)]
    public struct Matrix(int length, TLanes* memory)
    {
        private Row<TLanes, TDimension> first = new(length, memory), second = new(length, memory + length);
        private Row<TLanes, TDimension> third = new(length, memory + 2 * length), fourth = new(length, memory + 3 * length);

        /// <summary>this += left right'</summary>
        [MethodImpl(AggressiveInlining)]
        public void AddOuter(in Row<TLanes, TDimension> left, TLanes* right)
        {
            first.AddScaled(left.first, right);
            if (SizeOf<TDimension>() > 1) second.AddScaled(left.second, right);
            if (SizeOf<TDimension>() > 2) third.AddScaled(left.third, right);
            if (SizeOf<TDimension>() > 3) fourth.AddScaled(left.fourth, right);
            for (int j = 4, n = first.n; SizeOf<TDimension>() > 4 && j < n; j++)
            {
                for (int k = 0; k < n; k++)
                    first.rest[j * n + k] = TLanes.MultiplyAdd(left.rest[j], right[k], first.rest[j * n + k]);
            }
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void Flush()
        {
            first.Flush();
            if (SizeOf<TDimension>() > 1) second.Flush();
            if (SizeOf<TDimension>() > 2) third.Flush();
            if (SizeOf<TDimension>() > 3) fourth.Flush();
        }
    }
}

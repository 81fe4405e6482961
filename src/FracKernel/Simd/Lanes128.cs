using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.CompilerServices.Unsafe;
using Native = System.Runtime.Intrinsics.Vector128<double>;

namespace FracKernel.Simd;

/// <summary>Two doubles: SSE2 and Arm.</summary>
internal readonly struct Lanes128(Native lanes) : ILanes<Lanes128>
{
    private readonly Native lanes = lanes;

    public static int Count => Native.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes128(double value) => BitCast<Native, Lanes128>(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => BitCast<Native, Lanes128>(left.lanes + right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => BitCast<Native, Lanes128>(left.lanes - right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => BitCast<Native, Lanes128>(left.lanes * right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 left, Lanes128 right) => BitCast<Native, Lanes128>(left.lanes / right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 value) => BitCast<Native, Lanes128>(-value.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) =>
        BitCast<Native, Lanes128>(Vector128.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 FusedMultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) =>
        BitCast<Native, Lanes128>(Vector128.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Abs(Lanes128 value) => BitCast<Native, Lanes128>(Vector128.Abs(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Sqrt(Lanes128 value) => BitCast<Native, Lanes128>(Vector128.Sqrt(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Min(Lanes128 left, Lanes128 right) =>
        BitCast<Native, Lanes128>(Vector128.MinNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Max(Lanes128 left, Lanes128 right) =>
        BitCast<Native, Lanes128>(Vector128.MaxNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfLess(Lanes128 left, Lanes128 right, Lanes128 then, Lanes128 otherwise) =>
        BitCast<Native, Lanes128>(
            Vector128.ConditionalSelect(Vector128.LessThan(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AllLess(Lanes128 left, Lanes128 right) => Vector128.LessThanAll(left.lanes, right.lanes);

    public static double Sum(Lanes128 value) => Vector128.Sum(value.lanes);
}

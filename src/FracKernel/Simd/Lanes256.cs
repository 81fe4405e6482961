using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.CompilerServices.Unsafe;
using Native = System.Runtime.Intrinsics.Vector256<double>;

namespace FracKernel.Simd;

/// <summary>Four doubles: AVX2.</summary>
internal readonly struct Lanes256(Native lanes) : ILanes<Lanes256>
{
    private readonly Native lanes = lanes;

    public static int Count => Native.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes256(double value) => BitCast<Native, Lanes256>(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => BitCast<Native, Lanes256>(left.lanes + right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => BitCast<Native, Lanes256>(left.lanes - right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => BitCast<Native, Lanes256>(left.lanes * right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 left, Lanes256 right) => BitCast<Native, Lanes256>(left.lanes / right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 value) => BitCast<Native, Lanes256>(-value.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) =>
        BitCast<Native, Lanes256>(Vector256.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 FusedMultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) =>
        BitCast<Native, Lanes256>(Vector256.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Abs(Lanes256 value) => BitCast<Native, Lanes256>(Vector256.Abs(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Sqrt(Lanes256 value) => BitCast<Native, Lanes256>(Vector256.Sqrt(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Min(Lanes256 left, Lanes256 right) =>
        BitCast<Native, Lanes256>(Vector256.MinNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Max(Lanes256 left, Lanes256 right) =>
        BitCast<Native, Lanes256>(Vector256.MaxNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfLess(Lanes256 left, Lanes256 right, Lanes256 then, Lanes256 otherwise) =>
        BitCast<Native, Lanes256>(
            Vector256.ConditionalSelect(Vector256.LessThan(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AllLess(Lanes256 left, Lanes256 right) => Vector256.LessThanAll(left.lanes, right.lanes);

    public static double Sum(Lanes256 value) => Vector256.Sum(value.lanes);
}

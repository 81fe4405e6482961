using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.CompilerServices.Unsafe;
using Native = System.Runtime.Intrinsics.Vector512<double>;

namespace FracKernel.Simd;

/// <summary>Eight doubles: AVX-512.</summary>
internal readonly struct Lanes512(Native lanes) : ILanes<Lanes512>
{
    private readonly Native lanes = lanes;

    public static int Count => Native.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes512(double value) => BitCast<Native, Lanes512>(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => BitCast<Native, Lanes512>(left.lanes + right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => BitCast<Native, Lanes512>(left.lanes - right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => BitCast<Native, Lanes512>(left.lanes * right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => BitCast<Native, Lanes512>(left.lanes / right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 value) => BitCast<Native, Lanes512>(-value.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        BitCast<Native, Lanes512>(Vector512.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 FusedMultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        BitCast<Native, Lanes512>(Vector512.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Abs(Lanes512 value) => BitCast<Native, Lanes512>(Vector512.Abs(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 value) => BitCast<Native, Lanes512>(Vector512.Sqrt(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Min(Lanes512 left, Lanes512 right) =>
        BitCast<Native, Lanes512>(Vector512.MinNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Max(Lanes512 left, Lanes512 right) =>
        BitCast<Native, Lanes512>(Vector512.MaxNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfLess(Lanes512 left, Lanes512 right, Lanes512 then, Lanes512 otherwise) =>
        BitCast<Native, Lanes512>(
            Vector512.ConditionalSelect(Vector512.LessThan(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AllLess(Lanes512 left, Lanes512 right) => Vector512.LessThanAll(left.lanes, right.lanes);

    public static double Sum(Lanes512 value) => Vector512.Sum(value.lanes);
}

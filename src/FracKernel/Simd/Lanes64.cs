using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FracKernel.Simd;

/// <summary>One double, for processors without vector instructions.</summary>
internal readonly struct Lanes64(double lane) : ILanes<Lanes64>
{
    private readonly double lane = lane;

    public static int Count => 1;

    public static implicit operator Lanes64(double value) => new(value);

    public static Lanes64 operator +(Lanes64 left, Lanes64 right) => new(left.lane + right.lane);

    public static Lanes64 operator -(Lanes64 left, Lanes64 right) => new(left.lane - right.lane);

    public static Lanes64 operator *(Lanes64 left, Lanes64 right) => new(left.lane * right.lane);

    public static Lanes64 operator /(Lanes64 left, Lanes64 right) => new(left.lane / right.lane);

    public static Lanes64 operator -(Lanes64 value) => new(-value.lane);

    [MethodImpl(AggressiveInlining)]
    public static Lanes64 MultiplyAdd(Lanes64 a, Lanes64 b, Lanes64 c) => new(double.MultiplyAddEstimate(a.lane, b.lane, c.lane));

    [MethodImpl(AggressiveInlining)]
    public static Lanes64 FusedMultiplyAdd(Lanes64 a, Lanes64 b, Lanes64 c) => new(Math.FusedMultiplyAdd(a.lane, b.lane, c.lane));

    public static Lanes64 Abs(Lanes64 value) => new(Math.Abs(value.lane));

    public static Lanes64 Sqrt(Lanes64 value) => new(Math.Sqrt(value.lane));

    [MethodImpl(AggressiveInlining)]
    public static Lanes64 Min(Lanes64 left, Lanes64 right) => left.lane < right.lane ? left : right;

    [MethodImpl(AggressiveInlining)]
    public static Lanes64 Max(Lanes64 left, Lanes64 right) => left.lane > right.lane ? left : right;

    [MethodImpl(AggressiveInlining)]
    public static Lanes64 IfLess(Lanes64 left, Lanes64 right, Lanes64 then, Lanes64 otherwise) =>
        left.lane < right.lane ? then : otherwise;

    public static bool AllLess(Lanes64 left, Lanes64 right) => left.lane < right.lane;

    public static double Sum(Lanes64 value) => value.lane;
}

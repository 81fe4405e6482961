using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>A term of a minimisation as a function of its ratio r, with the size of its weight folded into r.</summary>
internal enum Shape : byte
{
    /// <summary>r</summary>
    Identity,

    /// <summary>|r|</summary>
    Abs,

    /// <summary>r^2</summary>
    Square,

    /// <summary>-|r|</summary>
    NegatedAbs,

    /// <summary>-r^2</summary>
    NegatedSquare,
}

/// <summary>The blocks that hold the terms of one shape.</summary>
internal readonly record struct Segment(Shape Shape, int FirstBlock, int EndBlock)
{
    /// <summary>One thread's part.</summary>
    public Segment Part(Share share)
    {
        (int first, int end) = share.Of(FirstBlock, EndBlock);
        return new Segment(Shape, first, end);
    }
}

internal static class Shapes
{
    public static bool IsSquared(this Shape shape) => shape is Shape.Square or Shape.NegatedSquare;

    public static bool IsConcave(this Shape shape) => shape is Shape.NegatedAbs or Shape.NegatedSquare;

    /// <summary>r, |r| or r^2, without the shape's minus sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Unsigned<TLanes>(this Shape shape, TLanes ratio)
        where TLanes : unmanaged, ILanes<TLanes> =>
        shape == Shape.Identity ? ratio : shape.IsSquared() ? ratio * ratio : TLanes.Abs(ratio);
}

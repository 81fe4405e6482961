namespace FracKernel.Simd;

/// <summary>A vector of doubles of some width. A hot loop is written once against this and compiled for each width.</summary>
/// <remarks>
/// The JIT stops inlining, and a loop becomes many times slower, once a method has about 900 temporaries. That is why the
/// wrappers cast their results and do not call a constructor, and why a changed kernel's assembly should be checked for calls.
/// </remarks>
internal interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract implicit operator TSelf(double value);

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf value);

    /// <summary>a b + c, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>a b + c with one rounding on every processor, in software if need be.</summary>
    static abstract TSelf FusedMultiplyAdd(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Abs(TSelf value);

    static abstract TSelf Sqrt(TSelf value);

    /// <summary>The processor's own minimum: what it gives for NaN is not defined.</summary>
    static abstract TSelf Min(TSelf left, TSelf right);

    /// <summary>The processor's own maximum: what it gives for NaN is not defined.</summary>
    static abstract TSelf Max(TSelf left, TSelf right);

    /// <summary>left &lt; right ? then : otherwise, lane by lane.</summary>
    static abstract TSelf IfLess(TSelf left, TSelf right, TSelf then, TSelf otherwise);

    /// <summary>Whether left &lt; right in every lane; false for NaN.</summary>
    static abstract bool AllLess(TSelf left, TSelf right);

    static abstract double Sum(TSelf value);
}

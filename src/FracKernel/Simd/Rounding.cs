namespace FracKernel.Simd;

/// <summary>The constants of floating-point error analysis.</summary>
internal static class Rounding
{
    /// <summary>u = 2^-53: one operation is off by at most this share of its result.</summary>
    public const double Unit = 1.0 / (1L << 53);

    /// <summary>More than underflow can lose in any sum that we form.</summary>
    public const double Underflow = 1e-300;
}

namespace FracKernel.Applications.Verification;

/// <summary>What a result in double precision is allowed. The comparisons with these are exact.</summary>
internal static class Tolerance
{
    /// <summary>A point may miss a row, and an objective its value, by this much of their size.</summary>
    public static readonly Rational Point = 1e-8;

    /// <summary>A sum is rounding below this much of its terms, and so is a bound's distance from a proved one.</summary>
    public static readonly Rational Rounding = 1e-9;

    /// <summary>What multipliers in double precision may leave of the largest terms that they cancel.</summary>
    public static readonly Rational Noise = 1e-12;
}

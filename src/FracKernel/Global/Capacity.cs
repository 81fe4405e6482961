namespace FracKernel.Global;

/// <summary>What the search for sums is built to hold.</summary>
internal static class Capacity
{
    /// <summary>Variables that are not fixed. A cell has at least 2^n vertices, and locating one takes 2^n minors.</summary>
    public const int Variables = 10;
}

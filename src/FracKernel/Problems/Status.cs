namespace FracKernel;

/// <summary>How a solve ended.</summary>
public enum Status
{
    /// <summary>The input is malformed or unsupported; the message names the cause and the place.</summary>
    Invalid,

    /// <summary>The bound proves that the point is within the requested gap of the optimum.</summary>
    Optimal,

    /// <summary>The region is empty.</summary>
    Infeasible,

    /// <summary>The objective improves without limit along the ray.</summary>
    Unbounded,

    /// <summary>The best value, given as the bound, is finite but only approached along the ray.</summary>
    Unattained,

    /// <summary>A denominator is zero on the region; the ratio and the point show where.</summary>
    DenominatorVanishes,

    /// <summary>A limit, a cancellation or the end of double precision came first. Any point and bound are still true.</summary>
    Limit,
}

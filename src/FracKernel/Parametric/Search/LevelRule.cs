namespace FracKernel.Parametric;

/// <summary>How the next level is chosen.</summary>
internal enum LevelRule
{
    /// <summary>The upper bound, which is the ratio of the best x (Frenk and Schaible, section 6.2).</summary>
    Primal,

    /// <summary>The lower bound, which is the ratio of the best y (section 6.4).</summary>
    Dual,

    /// <summary>Newton's step on the parametric value, from either side, kept between the bounds (Gugat).</summary>
    Newton,

    /// <summary>The middle of the bounds.</summary>
    Bisection,
}

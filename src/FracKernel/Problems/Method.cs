namespace FracKernel;

/// <summary>An algorithm. One that does not apply to a problem gives <see cref="Status.Invalid"/>.</summary>
public enum Method
{
    /// <summary>The fastest method that applies.</summary>
    Auto,

    /// <summary>Spatial branch and bound, for a sum of ratios in few variables.</summary>
    BranchAndBound,

    /// <summary>One linear program in homogeneous coordinates, for one ratio.</summary>
    CharnesCooper,

    /// <summary>The simplex method on the ratio itself, one vertex at a time, for one ratio.</summary>
    Martos,

    /// <summary>The primal parametric method: each level is the objective at the last point.</summary>
    Dinkelbach,

    /// <summary>The primal method with each ratio's row divided by its last denominator, which converges superlinearly.</summary>
    Normalized,

    /// <summary>The dual parametric method: each level is the bound that the last weights on the ratios prove.</summary>
    Dual,

    /// <summary>Newton's method on the parametric function, which tightens both bounds at once.</summary>
    PrimalDual,

    /// <summary>Halves the range of the optimum with one linear program over all ratios at a time: a baseline.</summary>
    Bisection,

    /// <summary>Branch and bound on the ratios and their denominators, for many variables or integers.</summary>
    OuterSpace,
}

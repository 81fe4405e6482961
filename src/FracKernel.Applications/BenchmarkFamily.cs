namespace FracKernel.Applications;

/// <summary>A kind of benchmark problem. All but the last three lie on the cube [-1, 1]^n, with n corners cut off.</summary>
public enum BenchmarkFamily
{
    /// <summary>Ratios of either sign, whose poles are at least half the cube's width away.</summary>
    Smooth,

    /// <summary>Ratios of either sign, with poles between an eighth and a thousandth of that width away.</summary>
    Poles,

    /// <summary>Positive ratios with such poles, so that the optimum is inside.</summary>
    Barrier,

    /// <summary>Bounded ratios whose poles lie along the cube's sides at many distances, which makes many local minima.</summary>
    Ridges,

    /// <summary>Absolute residuals of a projective fit, a fifth of them outliers.</summary>
    L1,

    /// <summary>The same residuals, squared.</summary>
    L2,

    /// <summary>Positive ratios in many variables, at least 0 and under dense rows.</summary>
    Wide,

    /// <summary>The same, with numerators of either sign.</summary>
    Conflicting,

    /// <summary>The largest of such ratios.</summary>
    MinMax,
}

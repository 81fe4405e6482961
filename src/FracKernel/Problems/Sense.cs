namespace FracKernel;

/// <summary>Which way the objective is optimised.</summary>
public enum Sense
{
    /// <summary>Find the least value.</summary>
    Minimize,

    /// <summary>Find the greatest value.</summary>
    Maximize,
}

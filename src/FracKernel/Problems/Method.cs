namespace FracKernel;

/// <summary>An algorithm. One that does not apply to a problem gives <see cref="Status.Invalid"/>.</summary>
public enum Method
{
    /// <summary>The fastest method that applies.</summary>
    Auto,

    /// <summary>Spatial branch and bound, for a sum of ratios in few variables.</summary>
    BranchAndBound,
}

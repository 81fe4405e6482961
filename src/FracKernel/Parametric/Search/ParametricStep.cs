namespace FracKernel;

/// <summary>The solution of one parametric subproblem.</summary>
/// <param name="Solution">The x, or for the dual method the y, that was found.</param>
/// <param name="Ratio">Its worth in the fractional program: sup_y f / g at x, or inf_x f / g at y.</param>
/// <param name="Value">The subproblem's optimal value: p2(level), or d2(level).</param>
/// <param name="Subgradient">The slope of that value in the level, -g at the solution. It is only traced.</param>
public readonly record struct ParametricStep<TSolution>(
    TSolution Solution, double Ratio, double Value, double Subgradient = double.NaN)
{
    /// <summary>
    /// The bound on the optimum that this step proves, opposite to <see cref="Ratio"/>; NaN for none. Left null, the sign of
    /// <see cref="Value"/> is trusted: no x beats a level with p2 &gt;= 0, and no y beats one with d2 &lt;= 0.
    /// </summary>
    public double? Bound { get; init; }
}

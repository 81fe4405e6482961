namespace FracKernel;

/// <summary>Where a running solve stands. A value that is not yet known is NaN.</summary>
/// <param name="Objective">The best value found.</param>
/// <param name="Bound">A value that no feasible point beats.</param>
/// <param name="Nodes">The nodes bounded so far.</param>
/// <param name="Seconds">The time since the solve began.</param>
public readonly record struct SolveProgress(double Objective, double Bound, long Nodes, double Seconds);

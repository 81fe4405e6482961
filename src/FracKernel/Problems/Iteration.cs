namespace FracKernel;

/// <summary>One step of a parametric method. A number that is not known is NaN.</summary>
/// <param name="Level">The level at which the subproblem was solved.</param>
/// <param name="Value">The subproblem's value there, such as min_x max_i (f_i - level g_i); it is zero at the optimum.</param>
/// <param name="Subgradient">Its slope in the level at the subproblem's solution: -y . g(x).</param>
/// <param name="Lower">The lower bound on the optimum after this step.</param>
/// <param name="Upper">The upper bound on the optimum after this step.</param>
public readonly record struct Iteration(double Level, double Value, double Subgradient, double Lower, double Upper);

namespace FracKernel;

/// <summary>
/// The parametric function p(level) = max_i (f_i - level g_i) at one point and level. It is convex in the level, and its
/// subgradients are the interval [-max g_i, -min g_i] over the active ratios (Frenk and Schaible, Lemma 13).
/// </summary>
/// <param name="Value">The function's value.</param>
/// <param name="ActiveCount">How many ratios attain it, whether or not there was room to list them all.</param>
/// <param name="LeastSubgradient">The lower end of the interval: the derivative from the left.</param>
/// <param name="GreatestSubgradient">The upper end: the derivative from the right.</param>
public readonly record struct ParametricValue(double Value, int ActiveCount, double LeastSubgradient, double GreatestSubgradient);

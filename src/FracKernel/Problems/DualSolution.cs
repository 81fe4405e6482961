using System.Collections.Immutable;

namespace FracKernel;

/// <summary>
/// What proves the bound of a single ratio or a min-max problem. For every x within the variables' bounds,
/// <code>sense * sum_i y_i sign(g_i) (s_i weight_i f_i(x) - bound g_i(x)) + sum_k z_k (row_k(x) - limit_k) &gt;= 0</code>
/// where sense is 1 to minimise and -1 to maximise, and limit_k is the upper limit if z_k is positive, else the lower one.
/// </summary>
/// <param name="Weights">y: one for each ratio, 0 or more, with sum 1.</param>
/// <param name="Signs">
/// s: 1 for a plain ratio; for an absolute value, the number in [-1, 1] with which |r| &gt;= s r is used.
/// </param>
/// <param name="Multipliers">z: one for each row. For a ratio row, row - limit stands for sign(g) (f - limit g).</param>
public sealed record DualSolution(
    ImmutableArray<double> Weights, ImmutableArray<double> Signs, ImmutableArray<double> Multipliers);

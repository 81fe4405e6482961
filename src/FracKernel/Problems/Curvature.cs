namespace FracKernel;

/// <summary>What turns a linear form a(x) into x'Qx + a(x), or into the square root of that.</summary>
/// <param name="Matrix">Q by rows, with no factor of one half; it need not be symmetric. Empty if it is zero.</param>
/// <param name="UnderRoot">Whether the square root is taken.</param>
public sealed record Curvature(ReadOnlyMemory<double> Matrix, bool UnderRoot = false);

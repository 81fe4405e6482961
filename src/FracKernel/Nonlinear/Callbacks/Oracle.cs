namespace FracKernel;

/// <summary>
/// A function of the caller's: gives its value at <paramref name="x"/>, and writes its gradient there, or at a kink the slopes of
/// any plane that touches it from one side. Where it has no finite value or slopes, another point is tried.
/// </summary>
/// <param name="x">A point within the variables' bounds and the linear rows.</param>
/// <param name="subgradient">One slope for each variable, all zero on entry.</param>
public delegate double Oracle(ReadOnlySpan<double> x, Span<double> subgradient);

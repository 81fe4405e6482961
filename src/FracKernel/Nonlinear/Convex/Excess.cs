using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>
/// One piece of a parametric subproblem: (a f + b g) / divisor, which is negative where a term is below the level.
/// </summary>
internal readonly record struct Excess(Form F, double A, Form G, double B, double Divisor = 1)
{
    public double At(ReadOnlySpan<double> x) => (A * F.At(x) + B * G.At(x)) / Divisor;

    /// <summary>Whether <paramref name="sign"/> times the piece is convex.</summary>
    public bool IsConvex(int sign, Budget budget) =>
        F.IsConvex(sign * Math.Sign(A), budget) && G.IsConvex(sign * Math.Sign(B), budget);
}

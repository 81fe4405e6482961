using FracKernel.Parametric;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>A numerator or a denominator: a quadric or its square root, with what is known of it on the region.</summary>
internal sealed class Form(Quadric quadric, bool isRoot = false)
{
    public readonly Quadric Quadric = quadric;
    private bool? isConvex, isConcave, isSquare;

    public static Form One => new(new Quadric(new LinearForm(default, 1), [])) { Inner = 1 };

    public bool IsRoot => isRoot;

    /// <summary>A range that holds the quadric's values on the region.</summary>
    public Interval Inner { get; set; } = Interval.All;

    /// <summary>A range that holds the form's own values there.</summary>
    public Interval Range => isRoot ? Inner.Root() : Inner;

    public static Form Of(in LinearForm linear, Curvature? curvature, int variables) =>
        new(Quadric.Of(linear, curvature is null ? [] : curvature.Matrix.Span, variables), curvature?.UnderRoot ?? false);

    /// <summary>The value. A radicand that rounding has made negative counts as zero.</summary>
    public double At(ReadOnlySpan<double> x) => isRoot ? Math.Sqrt(Math.Max(0, Quadric.At(x))) : Quadric.At(x);

    /// <summary>Whether a point is so far out that even twice the precision loses the value among its terms.</summary>
    public bool IsLostAt(double[] x, double[] scale) =>
        Numbers.Epsilon * Numbers.Epsilon * Quadric.SizeAt(x) > 1e-9 * (Math.Abs(Quadric.At(x)) + Quadric.SizeAt(scale));

    /// <summary>Whether a sign, which may be 0, times the form is known to be convex.</summary>
    public bool IsConvex(int sign, Budget budget) =>
        sign == 0
        || (sign < 0 ? isConcave ??= Definiteness.IsSemidefinite(Quadric.Products, -1, budget)
            : isRoot ? IsSquare(budget)
            : isConvex ??= Definiteness.IsSemidefinite(Quadric.Products, 1, budget));

    /// <summary>Whether the quadric is a sum of squares of affine functions, so that its root is a norm of those.</summary>
    public bool IsSquare(Budget budget) => isSquare ??= Definiteness.IsSemidefinite(Quadric.Homogenize(), 1, budget);

    /// <inheritdoc cref="Goal.Sensitivity"/>
    public double Sensitivity(double[] x, double[] steps)
    {
        double[] gradient = new double[x.Length];
        Quadric.Differentiate(x, gradient);
        double change = Small.AbsDot(gradient, steps);
        return !isRoot ? change : At(x) is > 0 and var root ? change / (2 * root) : 0;
    }

    /// <inheritdoc cref="Quadric.Along"/>
    public (double Coefficient, double Degree) Along(ReadOnlySpan<double> x, ReadOnlySpan<double> ray)
    {
        (double coefficient, double degree) = Quadric.Along(x, ray);
        return isRoot ? (Math.Sqrt(Math.Max(0, coefficient)), degree / 2) : (coefficient, degree);
    }
}

using FracKernel.Parametric;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>A multiple of a form to second order about a point. If it is convex, it is nowhere below its tangent.</summary>
internal sealed class Tangent
{
    // A root has no tangent at zero. It is taken where the radicand is this part of its terms.
    private const double Smallest = 1e-28;
    private readonly Form form;
    private readonly double factor, inner, root, size;

    public Tangent(Form form, double factor, double[] x, Polyhedron region)
    {
        (this.form, this.factor, Slopes) = (form, factor, new double[x.Length]);
        (inner, size) = (form.Quadric.At(x), form.Quadric.SizeAt(x));
        form.Quadric.Differentiate(x, Slopes);
        root = form.IsRoot ? Math.Sqrt(Math.Max(inner, Smallest * (size > 0 ? size : form.Quadric.SizeAt(region.Scale)))) : 1;

        // At its apex a convex root is held up by zero.
        Chain = !form.IsRoot ? factor : root == 0 || (factor > 0 && inner <= Smallest * size) ? 0 : factor / (2 * root);
        Value = factor * (form.IsRoot ? Math.Sqrt(Math.Max(0, inner)) : inner);
    }

    public double Value { get; }

    /// <summary>The quadric's gradient, which <see cref="Chain"/> turns into the multiple's.</summary>
    public double[] Slopes { get; }

    /// <inheritdoc cref="Slopes"/>
    public double Chain { get; }

    /// <summary>Adds a multiple of the tangent to a certificate.</summary>
    public void AddTo(TangentBound bound, double weight)
    {
        // A norm is at least its polar form over its value s, and any root is at most (q + s^2) / 2s, for every s > 0.
        Interval value = Interval.About(inner, Numbers.Epsilon * Math.Abs(inner) + form.Quadric.Doubt * size);
        Interval divisor = !form.IsRoot ? 1 : 2 * (factor > 0 ? value.Root() : root);
        Interval height = !form.IsRoot ? value : factor > 0 ? value.Root() : (value + root * (Interval)root) / divisor;
        if (Chain == 0)
            return;
        Interval multiple = weight * (Interval)factor;
        bound.Add(multiple * height, multiple / divisor, Slopes, form.Quadric);
    }

    /// <summary>
    /// Adds a multiple of the Hessian to a lower triangle, for the variables that have a place, each in its unit. If
    /// <paramref name="isCautious"/>, a norm is replaced by the parabola above it, which does not overshoot the apex.
    /// </summary>
    public void AddHessian(double weight, int[] places, double[] units, Span<double> hessian, int width, bool isCautious)
    {
        foreach ((int row, int column, double value) in form.Quadric.Products)
        {
            if (places[row] >= 0 && places[column] >= 0)
            {
                hessian[places[row] * width + places[column]] +=
                    (row == column ? 2 : 1) * weight * Chain * value * units[row] * units[column];
            }
        }

        if (!form.IsRoot || Chain == 0 || (isCautious && factor > 0))
            return;
        double[] scaled =
            [.. Enumerable.Range(0, places.Length).Where(j => places[j] >= 0).Select(j => Slopes[j] * units[j] / root)];
        for (int k = 0; k < scaled.Length; k++)
            Small.AddScaled(hessian.Slice(k * width, k + 1), -weight * Chain / 2 * scaled[k], scaled);
    }
}

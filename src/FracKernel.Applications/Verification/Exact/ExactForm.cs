namespace FracKernel.Applications.Verification;

/// <summary>A numerator or denominator: x'Qx + affine(x), perhaps under a root. Values are those under the root.</summary>
internal sealed class ExactForm
{
    private readonly ReadOnlyMemory<double> matrix;

    /// <exception cref="ArgumentException">The form does not fit the variables.</exception>
    public ExactForm(LinearForm form, Curvature? curvature, int variables)
    {
        (Affine, matrix, IsRoot) = (Affine.Of(form, variables), curvature?.Matrix ?? default, curvature?.UnderRoot ?? false);
        if (!matrix.IsEmpty && matrix.Length != (long)variables * variables)
            throw new ArgumentException($"a quadratic form must have {variables} rows of {variables} numbers");
    }

    public ExactForm(Affine affine) => Affine = affine;

    public Affine Affine { get; }

    public bool IsRoot { get; }

    public bool IsLinear => matrix.IsEmpty && !IsRoot;

    public Rational At(Rational[] x) => Affine.At(x) + Rational.Sum(Products(x, x));

    /// <summary>The sum of the terms' absolute values.</summary>
    public Rational TermsAt(Rational[] x) => Affine.TermsAt(x) + Affine.Constant.Abs() + Magnitude(Products(x, x));

    /// <summary>The same with every variable at least 1 in size, so that it is not zero at the origin.</summary>
    public Rational SizeAt(Rational[] x) => TermsAt(Array.ConvertAll(x, value => Rational.Max(1, value.Abs())));

    /// <summary>The leading term c t^degree at x + t ray. A coefficient that cancels to within the tolerance is zero.</summary>
    public (Rational Coefficient, int Degree) Leading(Rational[] x, Rational[] ray)
    {
        IEnumerable<Rational> slopes = Affine.Slopes.Select(slope => slope.Value * ray[slope.Variable]);
        Rational? Net(Rational[] terms) =>
            Rational.Sum(terms) is var sum && sum.Abs() > Tolerance.Rounding * Magnitude(terms) ? sum : default(Rational?);
        return Net([.. Products(ray, ray)]) is { } second ? (second, 2)
            : Net([.. slopes, .. Products(x, ray), .. Products(ray, x)]) is { } first ? (first, 1)
            : (At(x), 0);
    }

    private static Rational Magnitude(IEnumerable<Rational> terms) => Rational.Sum(terms.Select(term => term.Abs()));

    /// <summary>The terms of u'Qv.</summary>
    private IEnumerable<Rational> Products(Rational[] u, Rational[] v)
    {
        for (int k = 0; k < matrix.Length; k++)
        {
            if (matrix.Span[k] is not 0 and var entry)
                yield return entry * u[k / u.Length] * v[k % u.Length];
        }
    }
}

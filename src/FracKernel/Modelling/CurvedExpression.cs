namespace FracKernel;

/// <summary>A quadratic expression, or a multiple of the square root of one: either half of a <see cref="Ratio"/>.</summary>
public class CurvedExpression
{
    private readonly QuadraticExpression? radicand;
    private readonly double factor = 1;

    internal CurvedExpression(QuadraticExpression radicand, double factor) => (this.radicand, this.factor) = (radicand, factor);

    private protected CurvedExpression()
    {
    }

    private QuadraticExpression Inner => radicand ?? (QuadraticExpression)this;

    /// <summary>A linear expression.</summary>
    public static implicit operator CurvedExpression(LinearExpression linear) => new QuadraticExpression(linear);

    /// <summary>A constant.</summary>
    public static implicit operator CurvedExpression(double constant) => new QuadraticExpression(constant);

    /// <summary>A multiple.</summary>
    public static CurvedExpression operator *(double factor, CurvedExpression value) =>
        value.radicand is null ? factor * value.Inner : new CurvedExpression(value.radicand, factor * value.factor);

    /// <summary>The negative.</summary>
    public static CurvedExpression operator -(CurvedExpression value) => -1 * value;

    /// <summary>The ratio.</summary>
    public static Ratio operator /(CurvedExpression numerator, CurvedExpression denominator)
    {
        (QuadraticExpression top, QuadraticExpression bottom) = (numerator.Inner, denominator.Inner);
        var term = new Term(top.Linear.ToForm(), bottom.Linear.ToForm(), numerator.factor / denominator.factor)
        {
            NumeratorCurvature = top.ToCurvature(underRoot: numerator.radicand is not null),
            DenominatorCurvature = bottom.ToCurvature(underRoot: denominator.radicand is not null),
        };
        return new Ratio(Ownership.Common(top.Owner, bottom.Owner), term);
    }

    /// <summary>The value at a result's point; NaN if it has none.</summary>
    /// <exception cref="ArgumentException">The result is that of another model.</exception>
    public double ValueIn(Result result) =>
        Ownership.PointIn(result, Inner.Owner) is not { IsEmpty: false } x ? double.NaN
        : radicand is null ? Inner.At(x)
        : factor * Math.Sqrt(Math.Max(0, radicand.At(x)));
}

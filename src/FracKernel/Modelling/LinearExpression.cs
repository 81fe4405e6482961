using System.Collections.Immutable;

namespace FracKernel;

/// <summary>An affine function of a model's variables, built with operators. Dividing two gives a <see cref="Ratio"/>.</summary>
public class LinearExpression
{
    private readonly ImmutableSortedDictionary<int, double> coefficients;
    private readonly double constant;

    private protected LinearExpression(object? owner, ImmutableSortedDictionary<int, double> coefficients, double constant) =>
        (Owner, this.coefficients, this.constant) = (owner, coefficients, constant);

    /// <summary>The model whose variables this uses; null for a constant.</summary>
    internal object? Owner { get; }

    /// <summary>A constant.</summary>
    public static implicit operator LinearExpression(double constant) =>
        new(null, ImmutableSortedDictionary<int, double>.Empty, constant);

    /// <summary>The sum.</summary>
    public static LinearExpression operator +(LinearExpression left, LinearExpression right)
    {
        (LinearExpression longer, LinearExpression shorter) = left.coefficients.Count < right.coefficients.Count
            ? (right, left)
            : (left, right);
        ImmutableSortedDictionary<int, double> sum = longer.coefficients;
        foreach ((int index, double coefficient) in shorter.coefficients)
            sum = sum.SetItem(index, sum.GetValueOrDefault(index) + coefficient);
        return new LinearExpression(Ownership.Common(left.Owner, right.Owner), sum, left.constant + right.constant);
    }

    /// <summary>The difference.</summary>
    public static LinearExpression operator -(LinearExpression left, LinearExpression right) => left + -right;

    /// <summary>The negative.</summary>
    public static LinearExpression operator -(LinearExpression value) => -1 * value;

    /// <summary>A multiple.</summary>
    public static LinearExpression operator *(double factor, LinearExpression value) => value.Map(number => factor * number);

    /// <summary>A multiple.</summary>
    public static LinearExpression operator *(LinearExpression value, double factor) => factor * value;

    /// <summary>The product.</summary>
    public static QuadraticExpression operator *(LinearExpression left, LinearExpression right) =>
        QuadraticExpression.Multiply(left, right);

    /// <summary>A fraction of the expression.</summary>
    public static LinearExpression operator /(LinearExpression value, double divisor) => value.Map(number => number / divisor);

    /// <summary>The ratio.</summary>
    public static Ratio operator /(LinearExpression numerator, LinearExpression denominator) =>
        new(Ownership.Common(numerator.Owner, denominator.Owner), new Term(numerator.ToForm(), denominator.ToForm()));

    /// <summary>The condition left &lt;= right.</summary>
    public static Condition operator <=(LinearExpression left, LinearExpression right) =>
        (left - right).Between(double.NegativeInfinity, 0);

    /// <summary>The condition left &gt;= right.</summary>
    public static Condition operator >=(LinearExpression left, LinearExpression right) =>
        (left - right).Between(0, double.PositiveInfinity);

    /// <summary>The equation this = other.</summary>
    public Condition EqualTo(LinearExpression other) => (this - other).Between(0, 0);

    /// <summary>The condition lower &lt;= this &lt;= upper.</summary>
    public Condition Between(double lower, double upper) =>
        new(Owner, new Constraint(ToForm(0), lower - constant, upper - constant));

    /// <summary>The square.</summary>
    public QuadraticExpression Square() => this * this;

    /// <inheritdoc cref="QuadraticExpression.Sqrt"/>
    public CurvedExpression Sqrt() => new QuadraticExpression(this).Sqrt();

    /// <summary>The value at a result's point; NaN if it has none.</summary>
    /// <exception cref="ArgumentException">The result is that of another model.</exception>
    public double ValueIn(Result result) =>
        Ownership.PointIn(result, Owner) is { IsEmpty: false } x ? ToForm().At(x) : double.NaN;

    internal LinearForm ToForm() => ToForm(constant);

    private LinearForm ToForm(double withConstant) => new([.. coefficients.Keys], coefficients.Values.ToArray(), withConstant);

    private LinearExpression Map(Func<double, double> change) =>
        new(Owner, coefficients.ToImmutableSortedDictionary(entry => entry.Key, entry => change(entry.Value)), change(constant));
}

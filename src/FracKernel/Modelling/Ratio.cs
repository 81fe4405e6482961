namespace FracKernel;

/// <summary>One weighted ratio of expressions, or its absolute value or square.</summary>
public sealed class Ratio : RatioSum
{
    internal Ratio(object? owner, Term term)
        : base(owner, [term])
    {
    }

    internal Term Term => Terms[0];

    /// <summary>The negative.</summary>
    public static Ratio operator -(Ratio value) => -1 * value;

    /// <summary>A multiple.</summary>
    public static Ratio operator *(double factor, Ratio value) => value.With(factor * value.Term.Weight, value.Term.Transform);

    /// <summary>A multiple.</summary>
    public static Ratio operator *(Ratio value, double factor) => factor * value;

    /// <summary>The condition ratio &lt;= limit.</summary>
    /// <inheritdoc cref="Between" path="/exception"/>
    public static Condition operator <=(Ratio ratio, double limit) => ratio.Between(double.NegativeInfinity, limit);

    /// <summary>The condition ratio &gt;= limit.</summary>
    /// <inheritdoc cref="Between" path="/exception"/>
    public static Condition operator >=(Ratio ratio, double limit) => ratio.Between(limit, double.PositiveInfinity);

    /// <summary>The condition limit &lt;= ratio.</summary>
    /// <inheritdoc cref="Between" path="/exception"/>
    public static Condition operator <=(double limit, Ratio ratio) => ratio >= limit;

    /// <summary>The condition limit &gt;= ratio.</summary>
    /// <inheritdoc cref="Between" path="/exception"/>
    public static Condition operator >=(double limit, Ratio ratio) => ratio <= limit;

    /// <summary>The equation this = value.</summary>
    /// <inheritdoc cref="Between" path="/exception"/>
    public Condition EqualTo(double value) => Between(value, value);

    /// <summary>The condition lower &lt;= this &lt;= upper.</summary>
    /// <exception cref="NotSupportedException">The ratio is not linear, or its absolute value is kept from zero.</exception>
    public Condition Between(double lower, double upper)
    {
        if (!Term.IsLinear)
            throw new NotSupportedException("A row can limit only a ratio of linear expressions.");
        LinearForm numerator = Term.Numerator;
        if (Term.Transform != Transform.Identity)
        {
            (lower, upper) = Term.Transform == Transform.Abs && Term.Weight >= 0 && lower <= 0
                ? (-upper, upper)
                : throw new NotSupportedException(
                    "A row can limit a ratio, or its absolute value from above, but no other term.");
        }

        int[] indices = [.. Enumerable.Range(0, numerator.Coefficients.Length).Select(numerator.IndexOf)];
        double[] weighted = Array.ConvertAll(numerator.Coefficients.ToArray(), coefficient => Term.Weight * coefficient);
        var form = new LinearForm(indices, weighted, Term.Weight * numerator.Constant);
        return new Condition(Owner, new Constraint(form, lower, upper) { Denominator = Term.Denominator });
    }

    /// <summary>The absolute value.</summary>
    public Ratio Abs() => With(Math.Abs(Term.Weight), Term.Transform == Transform.Square ? Transform.Square : Transform.Abs);

    /// <summary>The square.</summary>
    /// <exception cref="NotSupportedException">The ratio is squared already.</exception>
    public Ratio Square() => Term.Transform == Transform.Square
        ? throw new NotSupportedException("A ratio can be squared only once.")
        : With(Term.Weight * Term.Weight, Transform.Square);

    private Ratio With(double weight, Transform transform) => new(Owner, Term with { Weight = weight, Transform = transform });
}

namespace FracKernel;

/// <summary>One weighted ratio of linear expressions, or its absolute value or square.</summary>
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

    /// <summary>The absolute value.</summary>
    public Ratio Abs() => With(Math.Abs(Term.Weight), Term.Transform == Transform.Square ? Transform.Square : Transform.Abs);

    /// <summary>The square.</summary>
    /// <exception cref="NotSupportedException">The ratio is squared already.</exception>
    public Ratio Square() => Term.Transform == Transform.Square
        ? throw new NotSupportedException("A ratio can be squared only once.")
        : With(Term.Weight * Term.Weight, Transform.Square);

    private Ratio With(double weight, Transform transform) => new(Owner, Term with { Weight = weight, Transform = transform });
}

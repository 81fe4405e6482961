using System.Collections.Immutable;

namespace FracKernel;

/// <summary>A weighted sum of ratios, built with operators. Linear expressions and constants can be added to it.</summary>
public class RatioSum : Objective
{
    private protected RatioSum(object? owner, ImmutableList<Term> terms)
        : base(owner, terms, FracKernel.Aggregate.Sum)
    {
    }

    /// <summary>The sum of no terms, to add to in a loop.</summary>
    public static RatioSum Zero { get; } = new(null, []);

    /// <summary>A linear expression, as a ratio over 1.</summary>
    public static implicit operator RatioSum(LinearExpression linear) => linear / (LinearExpression)1;

    /// <summary>A quadratic expression or a root, as a ratio over 1.</summary>
    public static implicit operator RatioSum(CurvedExpression curved) => curved / (CurvedExpression)1;

    /// <summary>A constant, as a ratio over 1.</summary>
    public static implicit operator RatioSum(double constant) => (LinearExpression)constant;

    /// <summary>The sum.</summary>
    public static RatioSum operator +(RatioSum left, RatioSum right) =>
        new(Ownership.Common(left.Owner, right.Owner), left.Terms.AddRange(right.Terms));

    /// <summary>The difference.</summary>
    public static RatioSum operator -(RatioSum left, RatioSum right) => left + -right;

    /// <summary>The negative.</summary>
    public static RatioSum operator -(RatioSum value) => -1 * value;

    /// <summary>A multiple.</summary>
    public static RatioSum operator *(double factor, RatioSum value) =>
        new(value.Owner, value.Terms.ConvertAll(term => term with { Weight = factor * term.Weight }));

    /// <summary>A multiple.</summary>
    public static RatioSum operator *(RatioSum value, double factor) => factor * value;

    /// <summary>A fraction of the sum.</summary>
    public static RatioSum operator /(RatioSum value, double divisor) => 1 / divisor * value;

    /// <summary>The sum of many parts.</summary>
    public static RatioSum Of(IEnumerable<RatioSum> parts) => parts.Aggregate(Zero, (sum, part) => sum + part);
}

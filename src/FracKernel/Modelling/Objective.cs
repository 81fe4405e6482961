using System.Collections.Immutable;

namespace FracKernel;

/// <summary>What a model optimises: a ratio, a sum of ratios, or the largest or least of some.</summary>
public class Objective
{
    private protected Objective(object? owner, ImmutableList<Term> terms, Aggregate aggregate) =>
        (Owner, Terms, Aggregate) = (owner, terms, aggregate);

    internal object? Owner { get; }

    internal ImmutableList<Term> Terms { get; }

    internal Aggregate Aggregate { get; }

    /// <summary>A linear expression, as a ratio over 1.</summary>
    public static implicit operator Objective(LinearExpression linear) => linear / (LinearExpression)1;

    /// <summary>A quadratic expression or a root, as a ratio over 1.</summary>
    public static implicit operator Objective(CurvedExpression curved) => curved / (CurvedExpression)1;

    /// <summary>The largest of some ratios, linear expressions or constants.</summary>
    /// <exception cref="ArgumentException">One of them is a sum of ratios.</exception>
    public static Objective Max(params IEnumerable<RatioSum> terms) => Combine(terms, Aggregate.Max);

    /// <summary>The least of some ratios, linear expressions or constants.</summary>
    /// <exception cref="ArgumentException">One of them is a sum of ratios.</exception>
    public static Objective Min(params IEnumerable<RatioSum> terms) => Combine(terms, Aggregate.Min);

    private static Objective Combine(IEnumerable<RatioSum> terms, Aggregate aggregate)
    {
        RatioSum all = RatioSum.Of(terms.Select((term, index) => term.Terms.Count == 1
            ? term
            : throw new ArgumentException(
                $"Term {index} is a sum of {term.Terms.Count} ratios, but must be one ratio.", nameof(terms))));
        return new Objective(all.Owner, all.Terms, aggregate);
    }
}

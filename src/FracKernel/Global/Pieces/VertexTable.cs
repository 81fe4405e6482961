using FracKernel.Polytopes;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>The values that a ratio takes on a cone lie in [Low, High]; either end may be infinite.</summary>
internal readonly record struct Range(double Low, double High)
{
    public bool IsFinite => double.IsFinite(High - Low);

    public bool CrossesZero => Low < 0 && High > 0;
}

/// <summary>
/// Every numerator and denominator at every vertex of a cone, with exact zeros, and from them each ratio's range.
/// </summary>
internal sealed class VertexTable(TermTable terms)
{
    /// <summary>More than the share of its size by which a product or quotient of a few entries can be off.</summary>
    public const double Accuracy = 16 * Cone.ValueAccuracy;

    // So many ratios at vertices take a few milliseconds.
    private const int EntriesBetweenChecks = 1 << 16;
    private double[] values = [], forms = [];
    private Range[] ranges = [];
    private bool[] singular = [];

    public TermTable Terms => terms;

    public Cone Cone { get; private set; } = null!;

    /// <summary>Whether a denominator is zero at a vertex.</summary>
    public bool IsSingular { get; private set; }

    /// <summary>Whether one is zero at a ray.</summary>
    public bool HasSingularRay { get; private set; }

    /// <summary>Whether one is zero at every vertex, so that the cone holds no point of an open region.</summary>
    public bool IsVoid { get; private set; }

    /// <summary>Whether every entry is a number; one that underflows is not.</summary>
    public bool IsKnown { get; private set; }

    /// <summary>The memory that loading a cone takes.</summary>
    public long BytesFor(Cone cone) =>
        2L * terms.Count * cone.Count is var entries && entries < Array.MaxLength ? entries * sizeof(double) : long.MaxValue;

    public void Load(Cone cone) => TryLoad(cone, budget: null);

    /// <summary>False if a limit is reached on the way, which leaves the table unfit for use.</summary>
    public bool TryLoad(Cone cone, Budget? budget)
    {
        (Cone, IsSingular, HasSingularRay, IsVoid, IsKnown) = (cone, false, false, false, true);
        Room.For(ref singular, cone.Count).Clear();
        Room.For(ref values, checked(2 * terms.Count * cone.Count));
        Room.For(ref ranges, terms.Count);
        for (int i = 0; i < terms.Count; i++)
        {
            if (MustStopAt(i, budget))
                return false;
            Read(i, out Span<double> f, out Span<double> g);
            Span<double> tops = Numerators(i), bottoms = Denominators(i);
            for (int v = 0; v < tops.Length; v++)
            {
                (tops[v], bottoms[v]) = (cone.Value(f, v), cone.Value(g, v));
                singular[v] |= !(bottoms[v] > 0);
                IsKnown &= double.IsFinite(tops[v] + bottoms[v]);
            }

            ranges[i] = RangeOf(tops, bottoms);
            IsVoid |= bottoms[0] == 0 && Small.MaxMagnitude(bottoms) == 0;
        }

        for (int v = 0; v < cone.Count; v++)
            (IsSingular, HasSingularRay) = (IsSingular || singular[v], HasSingularRay || (singular[v] && cone.IsRay(v)));
        return true;
    }

    /// <summary>For a pass over the ratios: asks the budget now and then, and never in a small table.</summary>
    public bool MustStopAt(int ratio, Budget? budget) =>
        (ratio + 1L) * Cone.Count % EntriesBetweenChecks < Cone.Count && budget is not null && budget.IsSpent();

    /// <summary>
    /// Whether a vertex is a ray, or a corner where a denominator is zero: no point of the region, but a limit.
    /// </summary>
    public bool IsLimit(int vertex) => singular[vertex] || Cone.IsRay(vertex);

    public Span<double> Numerators(int ratio) => values.AsSpan(2 * ratio * Cone.Count, Cone.Count);

    public Span<double> Denominators(int ratio) => values.AsSpan((2 * ratio + 1) * Cone.Count, Cone.Count);

    public Range RangeOf(int ratio) => ranges[ratio];

    /// <summary>A ratio's forms, which hold until the next call.</summary>
    public void Read(int ratio, out Span<double> numerator, out Span<double> denominator)
    {
        numerator = Room.For(ref forms, 2 * terms.Size)[..terms.Size];
        denominator = forms.AsSpan(terms.Size, terms.Size);
        terms.Read(terms.SlotOf(ratio), numerator, denominator);
    }

    /// <summary>A term's value when its ratio is r.</summary>
    public double Term(int ratio, double r) =>
        terms.WeightOf(ratio) == 0 ? 0 : terms.WeightOf(ratio) * Lanes64.Sum(terms.ShapeOf(ratio).Unsigned<Lanes64>(r));

    /// <summary>The range of a term, with its weight and transform.</summary>
    public Range TermRange(int ratio)
    {
        Range range = ranges[ratio];
        double first = Term(ratio, range.Low), last = Term(ratio, range.High), middle = range.CrossesZero ? 0 : first;
        return new Range(Math.Min(middle, Math.Min(first, last)), Math.Max(middle, Math.Max(first, last)));
    }

    /// <summary>A quotient of two forms is a mean of its values at the vertices, leaving out those where it is 0 / 0.</summary>
    public static Range RangeOf(ReadOnlySpan<double> tops, ReadOnlySpan<double> bottoms)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int v = 0; v < tops.Length; v++)
        {
            if (tops[v] == 0 && bottoms[v] == 0)
                continue;
            double quotient = tops[v] / Math.Abs(bottoms[v]);
            (low, high) = (Math.Min(low, quotient), Math.Max(high, quotient));
        }

        return new Range(low * (1 - Math.CopySign(Accuracy, low)), high * (1 + Math.CopySign(Accuracy, high)));
    }
}

using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// The folds of one search. Any of them bounds any cell, in a time that does not depend on the number of ratios, and the one with
/// the nearest centre does it best.
/// </summary>
internal sealed class FoldSet(ChartTerms terms, Outline outline)
{
    private const int MostFolds = 32, LeastDegree = 4, MostDegree = 8, MostMonomials = 1001;
    private readonly List<Fold> folds = [];
    private readonly CellFrame region = new();
    private readonly List<FoldSums> parts = [];
    private Monomials monomials = null!;

    public int Count { get; private set; }

    public int MonomialCount => monomials.All.Length;

    /// <summary>Folds around the region's centre, if there are enough plain ratios with far poles for that to pay.</summary>
    public void Begin()
    {
        CellFrame root = outline.Frame;
        Count = 0;
        int degree = DegreeFor(root.Dimension);
        if (degree == 0)
            return;
        monomials = Monomials.Of(root.Dimension, degree);
        AddAround(root.Centre);
    }

    /// <summary>
    /// Folds around one more point of the region. If that fails, or there are too many, all the folds are dropped.
    /// </summary>
    public void AddAround(ReadOnlySpan<double> z)
    {
        region.SetCell(outline.Vertices, z.Length, outline.Frame.VertexCount, z);
        if (Count == folds.Count)
            folds.Add(new Fold());
        folds[Count].Begin(region, monomials, terms.Source.Segments[1..]);
        Shares shares = terms.Source.Shares;
        while (parts.Count < shares.Count)
            parts.Add(new FoldSums());
        shares.Run(this, static (set, share) => set.Sum(share));
        for (int share = 0; share < shares.Count; share++)
            folds[Count].Add(parts[share]);
        Count = Count < MostFolds && folds[Count].IsSound ? Count + 1 : 0;
    }

    public void Clear() => Count = 0;

    /// <summary>Null if there are no folds.</summary>
    public Fold? Nearest(ReadOnlySpan<double> z)
    {
        (Fold? nearest, double least) = (null, double.PositiveInfinity);
        for (int k = 0; k < Count; k++)
        {
            if (SquaredDistance(z, folds[k].Centre) is var distance && distance < least)
                (nearest, least) = (folds[k], distance);
        }

        return nearest;
    }

    /// <summary>Whether a point is less than half as far from z as a fold's centre is.</summary>
    public bool IsMuchNearer(ReadOnlySpan<double> point, Fold fold, ReadOnlySpan<double> z) =>
        4 * SquaredDistance(z, point) < SquaredDistance(z, fold.Centre);

    private double SquaredDistance(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double sum = 0;
        for (int j = 0; j < from.Length; j++)
        {
            double offset = (to[j] - from[j]) / outline.Frame.Radius[j];
            sum += offset * offset;
        }

        return sum;
    }

    private void Sum(Share share) =>
        parts[share.Index].Compute(terms, region, terms.Source.Segments[0].Part(share), monomials);

    /// <summary>The highest even degree that pays, with a block of ratios for each coefficient; or 0.</summary>
    private int DegreeFor(int dimension)
    {
        (Shape shape, int first, int end) = terms.Source.Segments[0];
        int blocks = shape == Shape.Identity && 4 * (end - first) > 3 * terms.Ratios.BlockCount ? end - first : 0;
        int degree = MostDegree;
        while (degree >= LeastDegree && Monomials.Count(dimension, degree) > Math.Min(MostMonomials, blocks))
            degree -= 2;
        return degree >= LeastDegree ? degree : 0;
    }
}

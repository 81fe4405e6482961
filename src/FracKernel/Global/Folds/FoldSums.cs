using System.Runtime.InteropServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>What a <see cref="FoldKernel"/> sums over its blocks, and the blocks that it leaves out.</summary>
internal sealed class FoldSums
{
    /// <summary>Places among the totals: the sums of r, of its rounding and of |w.h| on the box.</summary>
    public const int ValueAt = 0, DoubtAt = 1, SizeAt = 2, MomentsAt = 3;

    // Folding is given up once more than a quarter of the blocks so far, and this many more, are left out.
    private const int SpareBlocks = 4;
    private readonly List<Segment> left = [];
    private double[] totals = [];
    private int firstBlock, leftBlocks;

    public Monomials Monomials { get; private set; } = null!;

    /// <summary>The monomials below the degree, each of which has a row of moments.</summary>
    public ReadOnlySpan<Monomial> Factors => Monomials.BelowDegree;

    public Span<double> Totals => totals.AsSpan(0, MomentsAt + Factors.Length * Monomials.Variables);

    public ReadOnlySpan<Segment> Left => CollectionsMarshal.AsSpan(left);

    public AlignedBuffer Scratch { get; } = new();

    /// <summary>The largest |v.h| on the box.</summary>
    public double Steepest { get; set; }

    /// <summary>The share by which a number can be rounded on its way into a total; NaN if folding was given up.</summary>
    public double Rounding { get; set; }

    public void Compute(ChartTerms terms, CellFrame frame, Segment segment, Monomials monomials)
    {
        (Monomials, firstBlock, leftBlocks, Rounding) = (monomials, segment.FirstBlock, 0, double.NaN);
        Room.For(ref totals, MomentsAt + Factors.Length * monomials.Variables);
        left.Clear();
        var kernel = new FoldKernel(terms, frame, segment, this);
        Dispatch.Run(ref kernel, terms.Ratios.Lanes, frame.Dimension);
    }

    /// <summary>Notes a block that is left out; false if there are too many.</summary>
    public bool TryLeave(int block)
    {
        if (left.Count > 0 && left[^1].EndBlock == block)
            left[^1] = left[^1] with { EndBlock = block + 1 };
        else
            left.Add(new Segment(Shape.Identity, block, block + 1));
        return ++leftBlocks <= (block - firstBlock) / 4 + SpareBlocks;
    }
}

using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// The objective's model on a cell: at z + h it is at least Value - Loss - Allowance + Gradient . h + h' Hessian h.
/// </summary>
internal sealed class Expansion(ChartTerms terms)
{
    /// <summary>Places among the totals. The spread and the Hessian follow the gradient.</summary>
    public const int ValueAt = 0, LossAt = 1, DoubtAt = 2, KinksAt = 3, ClosePolesAt = 4, GradientAt = 5;

    private readonly double[] totals = new double[Length(Capacity.Variables)];
    private readonly List<Expansion> parts = [];
    private int n;

    public ChartTerms Terms => terms;

    public AlignedBuffer Scratch { get; } = new();

    public Span<double> Totals => totals.AsSpan(0, Length(n));

    /// <summary>The objective at the centre.</summary>
    public double Value => totals[ValueAt];

    /// <summary>What the quadratic leaves out.</summary>
    public double Loss => totals[LossAt];

    /// <summary>What rounding can have hidden.</summary>
    public double Allowance => 5 * totals[DoubtAt];

    /// <summary>The absolute values that may change sign on the cell.</summary>
    public double Kinks => totals[KinksAt];

    /// <summary>Whether a denominator loses most of its value somewhere on the cell.</summary>
    public bool HasClosePole => totals[ClosePolesAt] > 0;

    public Span<double> Gradient => totals.AsSpan(GradientAt, n);

    /// <summary>How fast the model's error grows with the radius along each axis.</summary>
    public Span<double> Spread => totals.AsSpan(GradientAt + n, n);

    /// <summary>Half the second derivatives, by rows.</summary>
    public Span<double> Hessian => totals.AsSpan(GradientAt + 2 * n, n * n);

    public static int Length(int dimension) => GradientAt + dimension * (dimension + 2);

    /// <summary>Sums the models of some of the terms.</summary>
    public void Expand(CellFrame frame, ReadOnlySpan<Segment> segments)
    {
        n = frame.Dimension;
        if (segments.IsEmpty)
            Totals.Clear();
        else if (terms.Source.Shares is { Count: > 1 } shares && segments == terms.Source.Segments)
            SumInParallel(frame, shares);
        else
            Sum(frame, segments, Share.Whole);

        // The kernel sums the Hessian negated, and not symmetric.
        Span<double> hessian = Hessian;
        for (int j = 0; j < n; j++)
        {
            for (int k = 0; k <= j; k++)
                hessian[j * n + k] = hessian[k * n + j] = -0.5 * (hessian[j * n + k] + hessian[k * n + j]);
        }
    }

    private void Sum(CellFrame frame, ReadOnlySpan<Segment> segments, Share share)
    {
        n = frame.Dimension;
        var kernel = new ExpansionKernel(frame, this, segments, share);
        Dispatch.Run(ref kernel, terms.Ratios.Lanes, n);
    }

    private void SumInParallel(CellFrame frame, Shares shares)
    {
        while (parts.Count < shares.Count)
            parts.Add(new Expansion(terms));
        shares.Run(frame, (cell, share) => parts[share.Index].Sum(cell, terms.Source.Segments, share));
        Totals.Clear();
        for (int share = 0; share < shares.Count; share++)
            Small.AddScaled(Totals, 1, parts[share].Totals);
    }
}

using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// The objective's model on a cell: at z + h it is at least Value - Slack - Allowance + Gradient . h + h' Hessian h.
/// </summary>
internal sealed class Expansion(ChartTerms terms)
{
    /// <summary>The blocks summed before the lanes are added to the totals, which keeps chains of additions short.</summary>
    public const int ChunkBlocks = 128;

    private double[] numbers = [];
    private int n;

    public ChartTerms Terms => terms;

    public AlignedBuffer Scratch { get; } = new();

    /// <summary>The objective at the centre.</summary>
    public double Value { get; set; }

    /// <summary>What the quadratic leaves out.</summary>
    public double Slack { get; set; }

    /// <summary>What rounding can have hidden.</summary>
    public double Allowance { get; set; }

    /// <summary>The absolute values that change sign in the cell's box.</summary>
    public double Kinks { get; set; }

    public Span<double> Gradient => numbers.AsSpan(0, n);

    /// <summary>How fast the model's error grows with the radius along each axis.</summary>
    public Span<double> Spread => numbers.AsSpan(n, n);

    /// <summary>Half the second derivatives, by rows.</summary>
    public Span<double> Hessian => numbers.AsSpan(2 * n, n * n);

    /// <summary>The gradient, the spread and the Hessian, one after another.</summary>
    public Span<double> Sums => numbers.AsSpan(0, n * (n + 2));

    public void Expand(CellFrame frame)
    {
        n = frame.Dimension;
        Room.For(ref numbers, n * (n + 2)).Clear();
        Scratch.Reserve(n * (n + 4) * terms.Ratios.Lanes);
        Value = Slack = Allowance = Kinks = 0;
        var kernel = new ExpansionKernel(frame, this);
        Dispatch.Run(ref kernel, terms.Ratios.Lanes, n);

        Span<double> hessian = Hessian;
        for (int j = 1; j < n; j++)
        {
            for (int k = 0; k < j; k++)
                hessian[j * n + k] = hessian[k * n + j] = 0.5 * (hessian[j * n + k] + hessian[k * n + j]);
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FracKernel.Kernels;
using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// The terms in a chart's coordinates, with their weights folded in. The shears run in doubled precision, so each coefficient is
/// right to 4u. What that and the chart's flat directions leave out is bounded for each form by its noise.
/// </summary>
internal sealed unsafe class ChartTerms(TermTable terms)
{
    private readonly AlignedBuffer noise = new(), scratch = new();
    private readonly RatioBlocks carried = new(terms.Ratios.Lanes);
    private double[] reach = [], thickness = [];

    /// <summary>The table's own blocks, if neither the chart nor a weight changes them.</summary>
    public RatioBlocks Ratios { get; private set; } = terms.Ratios;

    public TermTable Source => terms;

    /// <summary>For each block, a vector for the numerators and one for the denominators; null if all would be 0.</summary>
    public double* Noise { get; private set; }

    /// <summary>Whether the last <see cref="Load"/> was left because the solve is overdue.</summary>
    public bool IsPartial { get; private set; }

    public void Load(Chart chart)
    {
        int lanes = Ratios.Lanes, blocks = terms.Ratios.BlockCount;
        Noise = null;
        (Ratios, IsPartial) = (terms.Ratios, false);
        if (chart.IsIdentity && terms.HasUnitWeights)
            return;
        (Ratios = carried).Reset(chart.Axes.Count, blocks);
        scratch.Reserve(2 * terms.Size * lanes);
        if (MeasureNoise(chart))
        {
            noise.Reserve(2 * blocks * lanes);
            Noise = noise.Start;
        }

        var kernel = new Carry(this, chart);
        Dispatch.Run(ref kernel, lanes, variables: 0);
    }

    /// <summary>The objective at a point.</summary>
    public double ValueAt(ReadOnlySpan<double> z) =>
        terms.Shares.Count == 1 ? ValueAt(z, terms.Segments) : ValueInParallel(z.ToArray());

    /// <summary>The sum of some of the terms at a point.</summary>
    public double ValueAt(ReadOnlySpan<double> z, ReadOnlySpan<Segment> segments) =>
        segments.IsEmpty ? 0 : Sum(z, segments, Share.Whole);

    private double ValueInParallel(double[] z)
    {
        double[] parts = new double[terms.Shares.Count];
        terms.Shares.Run(parts, (sums, share) => sums[share.Index] = Sum(z, terms.Segments, share));
        return parts.Sum();
    }

    private double Sum(ReadOnlySpan<double> z, ReadOnlySpan<Segment> segments, Share share)
    {
        var kernel = new ChartSumKernel(this, z, segments, share);
        Dispatch.Run(ref kernel, Ratios.Lanes, z.Length);
        return kernel.Sum;
    }

    /// <summary>
    /// Finds what each coefficient is multiplied by in the noise, before and after the shears; false if there is none.
    /// </summary>
    private bool MeasureNoise(Chart chart)
    {
        Span<double> before = Room.For(ref reach, terms.Size), after = Room.For(ref thickness, terms.Size);
        for (int j = 0; j < before.Length; j++)
        {
            before[j] = j == chart.Pivot ? 1 : chart.Reach(j);
            after[j] = j == chart.Pivot || chart.Axes.Contains(j) ? 0 : 2 * before[j];
        }

        ReadOnlySpan<Shear> shears = chart.Shears;
        for (int k = shears.Length - 1; k >= 0; k--)
            before[shears[k].Target] += Math.Abs(shears[k].Factor) * before[shears[k].Source];
        double lost = 4 * shears.Length * Rounding.Unit;
        for (int j = 0; j < before.Length; j++)
            before[j] *= lost * lost;
        return !shears.IsEmpty || Small.MaxMagnitude(after) > 0;
    }

    private readonly ref struct Carry(ChartTerms target, Chart chart) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes, TDimension>()
            where TLanes : unmanaged, ILanes<TLanes>
            where TDimension : IDimension
        {
            TermTable source = target.Source;
            ReadOnlySpan<int> axes = CollectionsMarshal.AsSpan(chart.Axes);
            for (int half = 0, segment = 0; half < 2 * source.Ratios.BlockCount; half++)
            {
                if (target.IsPartial = source.Budget.IsOverdueAt(half, 8L * TLanes.Count * source.Size))
                    return;
                segment += half == 2 * source.Segments[segment].EndBlock ? 1 : 0;
                TLanes* from = source.Ratios.Block<TLanes>(0) + (nint)half * source.Size;
                TLanes* to = target.Ratios.Block<TLanes>(0) + (nint)half * (axes.Length + 1);
                TLanes factor = half % 2 == 0 ? ((TLanes*)source.Weights)[half / 2] : 1;
                if (source.Segments[segment].Shape.IsSquared())
                    factor = TLanes.Sqrt(TLanes.Abs(factor));
                if (target.Noise is not null)
                {
                    ((TLanes*)target.Noise)[half] = TLanes.Abs(factor) * ShearForms(from);
                    from = (TLanes*)target.scratch.Start;
                }

                for (int k = 0; k < axes.Length; k++)
                    to[k] = factor * from[axes[k]];
                to[axes.Length] = factor * from[chart.Pivot];
            }
        }

        /// <summary>Leaves the sheared forms in the scratch, and gives their noise. y_a += k y_b makes f_b -= k f_a.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private TLanes ShearForms<TLanes>(TLanes* form)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int size = target.Source.Size;
            TLanes* high = (TLanes*)target.scratch.Start, low = high + size;
            TLanes noise = 0;
            for (int j = 0; j < size; j++)
                (high[j], low[j], noise) = (form[j], 0, TLanes.MultiplyAdd(TLanes.Abs(form[j]), target.reach[j], noise));
            foreach ((int a, int b, double k) in chart.Shears)
            {
                low[b] = TLanes.MultiplyAdd(-k, low[a], low[b]);
                Compensated.AddProduct(ref high[b], ref low[b], -k, high[a]);
            }

            for (int j = 0; j < size; j++)
                noise = TLanes.MultiplyAdd(TLanes.Abs(high[j] += low[j]), target.thickness[j], noise);
            return noise;
        }
    }
}

using System.Runtime.CompilerServices;
using FracKernel.Kernels;
using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Makes every denominator positive on a cone, or finds where one vanishes. A form is positive on a polyhedron if it is positive
/// at the corners and not negative along the rays. A vector pass settles the clear cases, and exact arithmetic the rest.
/// </summary>
internal sealed unsafe class DenominatorCheck(TermTable terms)
{
    // For each share of the blocks, the slots with no clear sign.
    private readonly List<List<int>> doubtful = [];
    private int vertexCount;
    private double[] vertices = [], forms = [], zero = [];

    /// <summary>The first ratio whose denominator vanishes, or -1.</summary>
    public int Vanishing { get; private set; }

    /// <summary>Where it does, as y = t (x, 1).</summary>
    public Span<double> Zero => zero.AsSpan(0, terms.Size);

    /// <summary>Whether a denominator is 0 along a ray, so that its ratio has no single finite limit there.</summary>
    public bool IsSingular { get; private set; }

    /// <summary>False if a value underflowed, so that its sign is not known.</summary>
    public bool IsKnown { get; private set; }

    public void Run(Cone cone)
    {
        (Vanishing, IsSingular, IsKnown) = (-1, false, true);
        int size = terms.Size;
        Span<double> all = Room.For(ref vertices, (cone.Count + 1) * size), margin = all[..size];
        margin.Clear();
        double rounding = ExactRegion.DataRounding + (size + 2) * Rounding.Unit;
        for (int v = 0; v < cone.Count; v++)
        {
            cone[v].CopyTo(all[((v + 1) * size)..]);
            for (int j = 0; j < size; j++)
                margin[j] = double.MaxNative(margin[j], cone.Error(v)[j] + rounding * Math.Abs(cone[v][j]));
        }

        vertexCount = cone.Count;
        while (doubtful.Count < terms.Shares.Count)
            doubtful.Add([]);
        terms.Shares.Run(this, static (check, share) => check.ScreenBlocks(share));
        for (int share = 0; share < terms.Shares.Count; share++)
        {
            for (int k = 0; k < doubtful[share].Count; k++)
            {
                int slot = doubtful[share][k];
                terms.Budget.CheckAt(k, 8L * all.Length);
                if (Vanishing < 0 || terms.Owner(slot) < Vanishing)
                    Settle(cone, slot);
            }
        }
    }

    private void ScreenBlocks(Share share)
    {
        int size = terms.Size;
        doubtful[share.Index].Clear();
        var kernel =
            new Screen(terms, vertices.AsSpan(size, vertexCount * size), vertices.AsSpan(0, size), doubtful[share.Index], share);
        Dispatch.Run(ref kernel, terms.Ratios.Lanes, size - 1);
    }

    private void Settle(Cone cone, int slot)
    {
        Span<double> g = Room.For(ref forms, 2 * terms.Size)[terms.Size..];
        terms.Read(slot, forms, g);
        int corner = cone.FirstCorner;
        double atCorner = cone.Value(g, corner);
        for (int v = 0; v < cone.Count; v++)
        {
            double value = cone.Value(g, v);
            bool touches = !cone.IsRay(v) && IsZeroButForRounding(value, g, cone[v]);
            IsKnown &= !double.IsNaN(value);
            if (touches || (value < 0 && atCorner > 0) || (value > 0 && atCorner < 0))
            {
                cone[v].CopyTo(Room.For(ref zero, terms.Size));
                if (!touches)
                    Small.AddScaled(zero.AsSpan(0, terms.Size), -value / atCorner, cone[corner]);
                Vanishing = terms.Owner(slot);
                return;
            }

            IsSingular |= value == 0;
        }

        if (atCorner < 0)
            terms.Flip(slot);
    }

    // Very far out, rounding is as large as an ordinary value; the constant tells what is ordinary.
    private static bool IsZeroButForRounding(double value, ReadOnlySpan<double> g, ReadOnlySpan<double> corner) =>
        Math.Abs(value) <= ExactRegion.DataRounding * Small.AbsDot(g, corner)
        && (g[^1] == 0 || Math.Abs(value) <= 1e-6 * Math.Abs(g[^1] * corner[^1]));

    /// <summary>
    /// Flips the ratios whose denominators are clearly negative at every vertex, and lists those with no clear sign.
    /// </summary>
    private readonly ref struct Screen(
        TermTable terms, ReadOnlySpan<double> vertices, ReadOnlySpan<double> margin, List<int> doubtful, Share share)
        : IKernel
    {
        private readonly ReadOnlySpan<double> vertices = vertices, margin = margin;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes, TDimension>()
            where TLanes : unmanaged, ILanes<TLanes>
            where TDimension : IDimension
        {
            int n = TDimension.Of(terms.Ratios.Variables);
            fixed (double* first = vertices)
            {
                for ((int block, int end) = share.Of(0, terms.Ratios.BlockCount); block < end; block++)
                {
                    terms.Budget.CheckAt(block, vertices.Length);
                    TLanes* g = terms.Ratios.Block<TLanes>(block) + n + 1;
                    TLanes low = double.PositiveInfinity, high = double.NegativeInfinity, doubt = Rounding.Underflow;
                    for (double* y = first; y < first + vertices.Length; y += n + 1)
                    {
                        TLanes value = Affine.Dot<TLanes, TDimension>(g, y, n, g[n] * y[n]);
                        (low, high) = (TLanes.Min(low, value), TLanes.Max(high, value));
                    }

                    for (int j = 0; j <= n; j++)
                        doubt = TLanes.MultiplyAdd(TLanes.Abs(g[j]), margin[j], doubt);
                    if (!TLanes.AllLess(doubt, low))
                        Sort(block, low - doubt, high + doubt);
                }
            }
        }

        private void Sort<TLanes>(int block, TLanes low, TLanes high)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            for (int lane = 0; lane < TLanes.Count; lane++)
            {
                if (((double*)&high)[lane] < 0)
                    terms.Flip(block * TLanes.Count + lane);
                else if (!(((double*)&low)[lane] > 0))
                    doubtful.Add(block * TLanes.Count + lane);
            }
        }
    }
}

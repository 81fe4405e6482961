using System.Runtime.CompilerServices;
using FracKernel.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FracKernel.Global;

/// <summary>
/// Sums the series of plain ratios to an even degree p. With t = u.h and s = v.h, a ratio changes on the frame by
/// <code>e = t (1 - s + ... - s^(p-1)) + e s^p &gt;= t (1 - s + ... + s^(p-2)) - (t + Fall s) s^(p-1).</code>
/// Each part is a linear form w.h times a power of s, so the sums of w times each monomial in v give the polynomial.
/// </summary>
internal readonly unsafe ref struct FoldKernel(ChartTerms terms, CellFrame frame, Segment segment, FoldSums sums) : IKernel
{
    // A block is folded if no denominator's largest value on the region is more than this times its least.
    private const double MostRange = 8;

    [MethodImpl(AggressiveOptimization)]
    public void Run<TLanes, TDimension>()
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        const int blocks = Tile<TLanes, TDimension>.Blocks;
        int n = TDimension.Of(frame.Dimension), length = sums.Totals.Length, degree = sums.Monomials.Degree;
        sums.Scratch.Reserve((2 * length + 1 + (n + degree) * blocks + Tile<TLanes, TDimension>.Length(n)) * TLanes.Count);
        var totals = new Totals<TLanes>((TLanes*)sums.Scratch.Start, length);
        TLanes* steepest = totals.Open + 2 * length, lastForms = steepest + 1, powers = lastForms + n * blocks;
        *steepest = 0;
        var tile = new Tile<TLanes, TDimension>(terms, frame, runs: 1, powers + degree * blocks);
        for (int first = segment.FirstBlock; first < segment.EndBlock; first += blocks)
        {
            if (terms.Source.Budget.IsOverdueAt(first / blocks, (long)blocks * length))
                return;
            tile.Load(first, segment.EndBlock, turn: false);
            for (int b = 0; b < tile.End - tile.Stages; b++)
            {
                tile.Enclose(b, bothEnds: false);
                powers[b] = 1;
                if (!TryAdmit(tile, b, lastForms + n * b, totals.Open, steepest) && !sums.TryLeave(first + b))
                    return;
            }

            AddMoments(tile, lastForms, powers, totals.Open + FoldSums.MomentsAt);
            totals.EndStep();
        }

        // The values are added a block at a time, which can round six times as much: each one's doubt counts ten times.
        totals.WriteTo(sums.Totals);
        (sums.Steepest, sums.Rounding) = (Small.MaxMagnitude(new(steepest, TLanes.Count)), tile.Additions);
    }

    /// <summary>Adds a block's constants and writes the form w of its last part, or else zeroes its slopes.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private bool TryAdmit<TLanes, TDimension>(
        in Tile<TLanes, TDimension> tile, int block, TLanes* lastForm, TLanes* totals, TLanes* steepest)
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        int n = TDimension.Of(frame.Dimension);
        Stage<TLanes>* stage = tile.Stages + block;
        TLanes* u = tile.Slopes + 2 * n * block;
        TLanes leastScale = 1 - stage->Range.Down, fall = stage->Range.Fall;
        if (!TLanes.AllLess(1 + stage->Range.Up, MostRange * leastScale))
        {
            for (int j = 0; j < n; j++)
                lastForm[j] = u[j] = u[n + j] = 0;
            return false;
        }

        // In units of the radius, no power of v leaves the range of a double.
        double* unit = frame.Start + n;
        for (int j = 0; j < TDimension.Of(n); j++)
            lastForm[j] = TLanes.MultiplyAdd(fall, u[n + j] *= unit[j], u[j] *= unit[j]);
        TLanes growth = 1 / leastScale, reach = stage->At.UReach, swing = stage->At.VReach;
        totals[FoldSums.ValueAt] += stage->At.Ratio;
        totals[FoldSums.DoubtAt] += growth * TLanes.MultiplyAdd(growth * reach, stage->At.VError, stage->At.UError);
        totals[FoldSums.SizeAt] += TLanes.MultiplyAdd(fall, swing, reach);
        *steepest = TLanes.Max(*steepest, swing);
        return true;
    }

    /// <summary>For each monomial below the degree, adds its value at v times the form w that goes with it.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddMoments<TLanes, TDimension>(
        in Tile<TLanes, TDimension> tile, TLanes* lastForms, TLanes* powers, TLanes* moments)
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        const int blocks = Tile<TLanes, TDimension>.Blocks;
        int n = TDimension.Of(frame.Dimension), last = sums.Monomials.Degree - 1;
        nint count = (nint)(tile.End - tile.Stages);
        TLanes* slopes = tile.Slopes;
        foreach (ref readonly Monomial monomial in sums.Factors)
        {
            // The first row of powers holds ones, and the root reads them twice over.
            bool isRoot = monomial.Degree == 0, isLast = monomial.Degree == last;
            TLanes* power = powers + monomial.Degree * blocks, end = power + count, parent = isRoot ? power : power - blocks;
            TLanes* v = isRoot ? power : slopes + n + monomial.Axis, w = isLast ? lastForms : slopes;
            nint vStep = isRoot ? 0 : 2 * n, wStep = isLast ? n : 2 * n;
            Row<TLanes, TDimension> sum = new(n, moments);
            for (; power < end; power++, parent++, v += vStep, w += wStep)
            {
                TLanes value = *parent * *v;
                *power = value;
                sum.AddScaled(value, w);
            }

            sum.Flush();
            moments += n;
        }
    }
}

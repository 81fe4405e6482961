using System.Numerics;
using System.Runtime.CompilerServices;
using FracKernel.Kernels;
using FracKernel.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FracKernel.Global;

/// <summary>
/// The hot loop of the search. It takes the blocks a tile at a time, and each step is a short loop over the tile: the processor
/// then overlaps many blocks, and the JIT keeps inlining and keeps the sums in registers.
/// </summary>
internal unsafe ref struct ExpansionPass<TLanes, TDimension>
    where TLanes : unmanaged, ILanes<TLanes>
    where TDimension : IDimension
{
    private const int TileBlocks = 12;

    // A pole is far if |v.h| stays below this on the cell's box.
    private const double FarPole = 0.5;
    private readonly ChartTerms terms;
    private readonly int dimension;
    private readonly double* centre, radius, offsets, offsetsEnd;
    private readonly double blur, rounding, additions;

    // The totals are laid out as in an Expansion. Each block has its u and then its v among the slopes.
    private readonly TLanes* totals, spare, slopes;
    private readonly Stage* stages;
    private Stage* stagesEnd;

    [MethodImpl(AggressiveOptimization)]
    public ExpansionPass(ChartTerms terms, CellFrame frame, AlignedBuffer scratch)
    {
        (this.terms, dimension) = (terms, frame.Dimension);
        int n = TDimension.Of(dimension), length = Expansion.Length(n);
        scratch.Reserve((length + 2 * n + 2 * n * TileBlocks) * TLanes.Count + TileBlocks * sizeof(Stage) / sizeof(double));
        totals = (TLanes*)scratch.Start;
        spare = totals + length;
        slopes = spare + 2 * n;
        stages = (Stage*)(slopes + 2 * n * TileBlocks);
        for (int k = 0; k < length; k++)
            totals[k] = 0;

        centre = frame.Start;
        radius = centre + n;
        offsets = radius + n;
        offsetsEnd = offsets + n * frame.VertexCount;

        // No number passes through more roundings than this on its way into a total. Beyond four variables, sums run in memory.
        additions = (2 * terms.Ratios.BlockCount / (n > 4 ? 1 : TileBlocks) + TileBlocks + 32) * Rounding.Unit;
        (blur, rounding) = (frame.Blur + additions, frame.FormRounding + additions);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Add<TShape>(int first, int end)
        where TShape : IShape
    {
        for (; first < end; first += TileBlocks)
        {
            stagesEnd = stages + Math.Min(TileBlocks, end - first);
            Divide(first);
            Differentiate(first, turn: TShape.IsEven);
            if (FitOnBox<TShape>() is var near and not 0)
                FitOnVertices<TShape>(near);
            AddConstants(kinked: typeof(TShape) == typeof(AbsShape));
            AddGradient();
            AddBend();
            if (TShape.IsSquared)
                AddCurvature();
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public readonly void WriteTotals(Span<double> destination)
    {
        for (int k = 0; k < destination.Length; k++)
            destination[k] = TLanes.Sum(totals[k]);
        destination[Expansion.DoubtAt] += additions * Math.Abs(destination[Expansion.LossAt]);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly void Divide(int first)
    {
        int n = TDimension.Of(dimension);
        TLanes* form = terms.Ratios.Block<TLanes>(first);
        var z = new Point<TLanes, TDimension>(centre, n);
        for (Stage* stage = stages, end = stagesEnd; stage < end; stage++, form += 2 * (n + 1))
        {
            TLanes inverse = 1 / z.At(form + n + 1);
            stage->At.Ratio = inverse * z.At(form);
            stage->At.Inverse = inverse;
        }
    }

    /// <summary>Finds u and v, how far u.h and v.h can reach on the box, and how far rounding can move them.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly void Differentiate(int first, bool turn)
    {
        int n = TDimension.Of(dimension);
        TLanes* form = terms.Ratios.Block<TLanes>(first), u = slopes;
        TLanes* noise = terms.Noise is null ? null : (TLanes*)terms.Noise + 2 * first;
        TLanes share = blur, least = rounding;
        double* box = radius;
        for (Stage* stage = stages, end = stagesEnd; stage < end; stage++, form += 2 * (n + 1), u += 2 * n)
        {
            TLanes inverse = stage->At.Inverse, turned = inverse, negated = -stage->At.Ratio;
            TLanes size = TLanes.Abs(negated), uBox = 0, vBox = 0;
            if (turn)
            {
                turned = TLanes.IfLess(0, negated, -inverse, inverse);
                stage->At.Ratio = size;
            }

            for (int j = 0; j < TDimension.Of(n); j++)
            {
                TLanes slope = u[j] = turned * TLanes.MultiplyAdd(negated, form[n + 1 + j], form[j]);
                uBox = TLanes.MultiplyAdd(TLanes.Abs(slope), box[j], uBox);
            }

            for (int j = 0; j < TDimension.Of(n); j++)
                vBox = TLanes.MultiplyAdd(TLanes.Abs(u[n + j] = inverse * form[n + 1 + j]), box[j], vBox);

            TLanes uError = share * uBox, vError = TLanes.MultiplyAdd(share, vBox, least);
            if (noise is not null)
            {
                uError = TLanes.MultiplyAdd(*noise++, TLanes.Abs(inverse), uError);
                vError = TLanes.MultiplyAdd(*noise++, TLanes.Abs(inverse), vError);
            }

            stage->At.UError = uError = TLanes.MultiplyAdd(size + size, vError, uError);
            stage->At.VError = vError;
            stage->At.UReach = uBox + uError;
            stage->At.VReach = vBox + vError;
        }
    }

    /// <summary>Fits the blocks whose poles are all far, and gives a bit for each of the others.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly uint FitOnBox<TShape>()
        where TShape : IShape
    {
        uint near = 0, bit = 1;
        for (Stage* stage = stages, end = stagesEnd; stage < end; stage++, bit <<= 1)
        {
            TLanes swing = stage->At.VReach;
            if (!TLanes.AllLess(swing, FarPole))
            {
                near |= bit;
                continue;
            }

            // |e| is at most UReach / (1 - swing), which is convex in the swing.
            Enclosure<TLanes> e;
            e.Fall = e.Rise = stage->At.UReach * TLanes.MultiplyAdd(swing, 1 / (1 - FarPole), 1);
            e.Down = e.Up = e.Swing = swing;
            TShape.Fit(stage->At, e, ref stage->Term);
        }

        return near;
    }

    /// <summary>
    /// A near pole may cross the box and miss the cell. So e and v.h are bounded at the vertices, where they are extreme.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly void FitOnVertices<TShape>(uint blocks)
        where TShape : IShape
    {
        int n = TDimension.Of(dimension);
        Row<TLanes, TDimension> u = new(n, spare), v = new(n, spare + n);
        for (uint rest = blocks; rest != 0; rest &= rest - 1)
        {
            int block = BitOperations.TrailingZeroCount(rest);
            u.SetScaled(1, slopes + 2 * n * block);
            v.SetScaled(1, slopes + 2 * n * block + n);
            Enclose(u, v, stages + block, TShape.IsConcave);
        }

        for (uint rest = blocks; rest != 0; rest &= rest - 1)
        {
            Stage* stage = stages + BitOperations.TrailingZeroCount(rest);
            ref TermModel<TLanes> term = ref stage->Term;
            TShape.Fit(stage->At, stage->Range, ref term);
            term.Doubt = TLanes.MultiplyAdd(term.Sag * stage->At.VReach, stage->At.VError, term.Doubt);
            if (!TLanes.AllLess(stage->Range.Swing, TShape.MostSwing))
                DropIfTooClose<TShape>(stage->At, stage->Range, ref term);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private readonly void Enclose(in Row<TLanes, TDimension> u, in Row<TLanes, TDimension> v, Stage* stage, bool bothEnds)
    {
        TLanes uError = stage->At.UError, vError = stage->At.VError, scaleAtCentre = 1 - vError, changeAtCentre = -uError;
        TLanes leastScale = 1, mostScale = 1, lowest = 0, highest = 0;
        for (double* h = offsets, end = offsetsEnd; h < end; h += TDimension.Of(dimension))
        {
            TLanes scale = v.Dot(h, scaleAtCentre), change = u.Dot(h, changeAtCentre);
            leastScale = TLanes.Min(leastScale, scale);
            mostScale = TLanes.Max(mostScale, scale);
            lowest = TLanes.Min(lowest, change / scale);
            if (bothEnds)
                highest = TLanes.Max(highest, TLanes.MultiplyAdd(2, uError, change) / scale);
        }

        Enclosure<TLanes>* e = &stage->Range;
        e->Fall = TLanes.IfLess(0, leastScale, -lowest, double.PositiveInfinity);
        e->Rise = TLanes.IfLess(0, leastScale, highest, double.PositiveInfinity);
        e->Swing = TLanes.Max(e->Down = 1 - leastScale, e->Up = TLanes.MultiplyAdd(2, vError, mostScale - 1));
    }

    /// <summary>
    /// Where the denominator can double or all but vanish, a term's least value is a better bound than its model.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void DropIfTooClose<TShape>(in Local<TLanes> at, in Enclosure<TLanes> e, ref TermModel<TLanes> term)
        where TShape : IShape
    {
        TLanes swing = e.Swing, limit = TShape.MostSwing, drop = term.Value - TShape.Least(at, e);
        TLanes share = TLanes.Min(drop, 1e100) / TLanes.MultiplyAdd(at.UReach, at.VReach, 1e-150);
        term.Loss = TLanes.IfLess(swing, limit, term.Loss, drop);
        term.Doubt = TLanes.IfLess(swing, limit, term.Doubt, rounding * TLanes.Abs(term.Value));
        term.Slope = TLanes.IfLess(swing, limit, term.Slope, 0);
        term.Curvature = TLanes.IfLess(swing, limit, term.Curvature, 0);
        term.Sag = TLanes.IfLess(swing, limit, term.Sag, 0);
        term.UBlame = TLanes.IfLess(swing, limit, term.UBlame, share * at.VReach);
        term.VBlame = TLanes.IfLess(swing, limit, term.VBlame, share * (at.UReach + at.UReach));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly void AddConstants(bool kinked)
    {
        TLanes value = 0, loss = 0, doubt = 0, kinks = 0;
        for (Stage* stage = stages, end = stagesEnd; stage < end; stage++)
        {
            value += stage->Term.Value;
            loss += stage->Term.Loss;
            doubt += stage->Term.Doubt;
            if (kinked)
                kinks += stage->Term.Crosses;
        }

        totals[Expansion.ValueAt] += value;
        totals[Expansion.LossAt] += loss;
        totals[Expansion.DoubtAt] += doubt;
        totals[Expansion.KinksAt] += kinks;
    }

    /// <summary>Adds Slope u to the gradient, and the blames to the spread.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly void AddGradient()
    {
        int n = TDimension.Of(dimension);
        Row<TLanes, TDimension> gradient = new(n, totals + Expansion.GradientAt);
        Row<TLanes, TDimension> uSpread = new(n, totals + Expansion.GradientAt + n), vSpread = uSpread;
        TLanes* u = slopes;
        for (Stage* stage = stages, end = stagesEnd; stage < end; stage++, u += 2 * n)
        {
            gradient.AddScaled(stage->Term.Slope, u);
            uSpread.AddScaledAbs(stage->Term.UBlame, u);
            vSpread.AddScaledAbs(stage->Term.VBlame, u + n);
        }

        gradient.Flush();
        uSpread.Flush();
        vSpread.Flush();
    }

    /// <summary>Adds (Slope u + Sag v) v' to the negated Hessian.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly void AddBend()
    {
        int n = TDimension.Of(dimension);
        Row<TLanes, TDimension>.Matrix sum = new(n, totals + Expansion.GradientAt + 2 * n);
        Row<TLanes, TDimension> left = new(n, spare);
        TLanes* u = slopes;
        for (Stage* stage = stages, end = stagesEnd; stage < end; stage++, u += 2 * n)
        {
            left.SetScaled(stage->Term.Slope, u);
            left.AddScaled(stage->Term.Sag, u + n);
            sum.AddOuter(left, u + n);
        }

        sum.Flush();
    }

    /// <summary>Adds -Curvature u u' to the negated Hessian.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly void AddCurvature()
    {
        int n = TDimension.Of(dimension);
        Row<TLanes, TDimension>.Matrix sum = new(n, totals + Expansion.GradientAt + 2 * n);
        Row<TLanes, TDimension> left = new(n, spare);
        TLanes* u = slopes;
        for (Stage* stage = stages, end = stagesEnd; stage < end; stage++, u += 2 * n)
        {
            left.SetScaled(-stage->Term.Curvature, u);
            sum.AddOuter(left, u);
        }

        sum.Flush();
    }

    /// <summary>What one step leaves for the next about a block.</summary>
    private struct Stage
    {
        public Local<TLanes> At;
        public TermModel<TLanes> Term;
        public Enclosure<TLanes> Range;
    }
}

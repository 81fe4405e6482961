using System.Numerics;
using System.Runtime.CompilerServices;
using FracKernel.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FracKernel.Global;

/// <summary>The hot loop of the search: fits each term's model on a cell, and sums them.</summary>
internal unsafe ref struct ExpansionPass<TLanes, TDimension>
    where TLanes : unmanaged, ILanes<TLanes>
    where TDimension : IDimension
{
    // A pole is far if |v.h| stays below this on the cell's box, and close if the denominator can lose the second share.
    private const double FarPole = 0.5, ClosePole = 0.8;

    // The mean square of an offset over a cell is taken to be this share of that over its vertices.
    private const double InnerSpread = 0.7;
    private const double MostTilt = 1.5;
    private readonly int dimension;
    private readonly double perVertex;

    // Laid out as in an Expansion.
    private Totals<TLanes> totals;
    private Tile<TLanes, TDimension> tile;

    [MethodImpl(AggressiveOptimization)]
    public ExpansionPass(ChartTerms terms, CellFrame frame, int runs, AlignedBuffer scratch)
    {
        (dimension, perVertex) = (frame.Dimension, 1.0 / frame.VertexCount);
        int n = TDimension.Of(dimension), length = Expansion.Length(n);
        scratch.Reserve((2 * length + Tile<TLanes, TDimension>.Length(n)) * TLanes.Count);
        totals = new Totals<TLanes>((TLanes*)scratch.Start, length);
        tile = new Tile<TLanes, TDimension>(terms, frame, runs, totals.Open + 2 * length);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Add<TShape>(int first, int end)
        where TShape : IShape
    {
        for (; first < end; first += Tile<TLanes, TDimension>.Blocks)
        {
            tile.Load(first, end, turn: TShape.IsEven);
            if (FitOnBox<TShape>() is var near and not 0)
                FitOnVertices<TShape>(near);
            AddConstants(kinked: typeof(TShape) == typeof(AbsShape));
            AddGradient();
            AddBend();
            if (TShape.IsSquared)
                AddCurvature();
            totals.EndStep();
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public readonly void WriteTotals(Span<double> destination)
    {
        totals.WriteTo(destination);
        destination[Expansion.DoubtAt] += tile.Additions * Math.Abs(destination[Expansion.LossAt]);
    }

    /// <summary>Fits the blocks whose poles are all far, and gives a bit for each of the others.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly uint FitOnBox<TShape>()
        where TShape : IShape
    {
        uint near = 0, bit = 1;
        for (Stage<TLanes>* stage = tile.Stages, end = tile.End; stage < end; stage++, bit <<= 1)
        {
            TLanes swing = stage->At.VReach;
            if (!TLanes.AllLess(swing, FarPole))
            {
                near |= bit;
                continue;
            }

            // |e| is at most UReach / (1 - swing), which is convex in the swing.
            Unsafe.SkipInit(out Enclosure<TLanes> e);
            e.Fall = e.Rise = stage->At.UReach * TLanes.MultiplyAdd(swing, 1 / (1 - FarPole), 1);
            e.Down = e.Up = e.Swing = swing;
            TShape.Fit(stage->At, e, ref stage->Term);
        }

        return near;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly void FitOnVertices<TShape>(uint blocks)
        where TShape : IShape
    {
        for (uint rest = blocks; rest != 0; rest &= rest - 1)
            tile.Enclose(BitOperations.TrailingZeroCount(rest), TShape.IsConcave);
        for (uint rest = blocks; rest != 0; rest &= rest - 1)
        {
            Stage<TLanes>* stage = tile.Stages + BitOperations.TrailingZeroCount(rest);
            TShape.Fit(stage->At, stage->Range, ref stage->Term);
            if (!TLanes.AllLess(stage->Range.Swing, TShape.MostSwing))
                DropIfTooClose<TShape>(stage->At, stage->Range, ref stage->Term);
        }

        Tilt(blocks);
    }

    /// <summary>
    /// With F = Slope u.h + Sag (1 + s) &gt;= 0, a model holds F / (1 + s) as F (1 - s): the tangent of 1 / (1 + s) at the
    /// centre. This moves it to where 1 / (1 + s) = y, for the y that loses least on average: F (2y - y^2 - y^2 s).
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly void Tilt(uint blocks)
    {
        int n = TDimension.Of(dimension);
        Row<TLanes, TDimension> gradient = new(n, totals.Open + Expansion.GradientAt);
        TLanes closePoles = 0, mean = InnerSpread * perVertex;
        for (uint rest = blocks; rest != 0; rest &= rest - 1)
        {
            int block = BitOperations.TrailingZeroCount(rest);
            Stage<TLanes>* stage = tile.Stages + block;
            TLanes sag = stage->Term.Sag, slope = stage->Term.Slope, meanF = sag + 1e-150;
            TLanes moment = TLanes.MultiplyAdd(sag, stage->Range.Squares, slope * stage->Range.Products);
            TLanes meanFs = TLanes.Max(TLanes.MultiplyAdd(mean, moment, (1 - InnerSpread) * meanF), (1 / MostTilt) * meanF);
            TLanes y = meanF / TLanes.Max(meanFs, meanF * TLanes.MultiplyAdd(stage->Range.Up, 0.5, 0.5));

            TLanes shortfall = 1 - y, lean = (y + y) * shortfall, share = y * y;
            gradient.AddScaled(lean * slope, tile.Slopes + 2 * n * block);
            gradient.AddScaled(lean * sag, tile.Slopes + 2 * n * block + n);
            stage->Term.Loss = TLanes.MultiplyAdd(sag * shortfall, shortfall, stage->Term.Loss);
            stage->Term.Doubt =
                TLanes.MultiplyAdd(sag * stage->At.VError, stage->At.VReach + 2, stage->Term.Doubt + stage->Term.Doubt);
            stage->Term.Slope = share * slope;
            stage->Term.Sag = share * sag;
            closePoles += TLanes.IfLess(stage->Range.Down, ClosePole, 0, 1);
        }

        gradient.Flush();
        totals.Open[Expansion.ClosePolesAt] += closePoles;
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
        term.Doubt = TLanes.IfLess(swing, limit, term.Doubt, tile.FormRounding * TLanes.Abs(term.Value));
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
        for (Stage<TLanes>* stage = tile.Stages, end = tile.End; stage < end; stage++)
        {
            value += stage->Term.Value;
            loss += stage->Term.Loss;
            doubt += stage->Term.Doubt;
            if (kinked)
                kinks += stage->Term.Crosses;
        }

        totals.Open[Expansion.ValueAt] += value;
        totals.Open[Expansion.LossAt] += loss;
        totals.Open[Expansion.DoubtAt] += doubt;
        totals.Open[Expansion.KinksAt] += kinks;
    }

    /// <summary>Adds Slope u to the gradient, and the blames to the spread.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly void AddGradient()
    {
        int n = TDimension.Of(dimension);
        Row<TLanes, TDimension> gradient = new(n, totals.Open + Expansion.GradientAt);
        Row<TLanes, TDimension> uSpread = new(n, totals.Open + Expansion.GradientAt + n), vSpread = uSpread;
        TLanes* u = tile.Slopes;
        for (Stage<TLanes>* stage = tile.Stages, end = tile.End; stage < end; stage++, u += 2 * n)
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
        Row<TLanes, TDimension>.Matrix sum = new(n, totals.Open + Expansion.GradientAt + 2 * n);
        Row<TLanes, TDimension> left = new(n, tile.Spare);
        TLanes* u = tile.Slopes;
        for (Stage<TLanes>* stage = tile.Stages, end = tile.End; stage < end; stage++, u += 2 * n)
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
        Row<TLanes, TDimension>.Matrix sum = new(n, totals.Open + Expansion.GradientAt + 2 * n);
        Row<TLanes, TDimension> left = new(n, tile.Spare);
        TLanes* u = tile.Slopes;
        for (Stage<TLanes>* stage = tile.Stages, end = tile.End; stage < end; stage++, u += 2 * n)
        {
            left.SetScaled(-stage->Term.Curvature, u);
            sum.AddOuter(left, u);
        }

        sum.Flush();
    }
}

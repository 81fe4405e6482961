using System.Runtime.CompilerServices;
using FracKernel.Kernels;
using FracKernel.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FracKernel.Global;

/// <summary>What one step of a pass leaves for the next about a block.</summary>
internal struct Stage<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public Local<TLanes> At;
    public TermModel<TLanes> Term;
    public Enclosure<TLanes> Range;
}

/// <summary>
/// A few blocks of ratios, as seen from a frame's centre. Each step of a pass is a short loop over a tile: the processor then
/// overlaps many blocks, and the JIT keeps inlining and keeps the sums in registers.
/// </summary>
internal unsafe ref struct Tile<TLanes, TDimension>
    where TLanes : unmanaged, ILanes<TLanes>
    where TDimension : IDimension
{
    public const int Blocks = 12;
    private readonly ChartTerms terms;
    private readonly int dimension;
    private readonly double* centre, radius, offsets, offsetsEnd;
    private readonly double blur;

    /// <param name="terms">The ratios.</param>
    /// <param name="frame">The cell.</param>
    /// <param name="runs">The runs of blocks that the pass takes.</param>
    /// <param name="memory">Room for <see cref="Length"/> vectors.</param>
    [MethodImpl(AggressiveOptimization)]
    public Tile(ChartTerms terms, CellFrame frame, int runs, TLanes* memory)
    {
        (this.terms, dimension) = (terms, frame.Dimension);
        int n = TDimension.Of(dimension);
        Spare = memory;
        Slopes = Spare + 2 * n;
        Stages = (Stage<TLanes>*)(Slopes + 2 * n * Blocks);

        centre = frame.Start;
        radius = centre + n;
        offsets = radius + n;
        offsetsEnd = offsets + n * frame.VertexCount;

        // A run of blocks may end in a tile that is not full. Beyond four variables, each block is added in memory.
        int tiles = terms.Ratios.BlockCount / Blocks + runs;
        Additions = (Totals<TLanes>.Additions(tiles, inStep: n > 4 ? 3 * Blocks : 2) + Blocks + 32) * Rounding.Unit;
        (blur, FormRounding) = (frame.Blur + Additions, frame.FormRounding + Additions);
    }

    /// <summary>No number is rounded by more than this share on its way into a total.</summary>
    public readonly double Additions { get; }

    /// <summary>The share by which a ratio at the centre can be off in a total, cancellation apart.</summary>
    public readonly double FormRounding { get; }

    /// <summary>Two rows for a step's own use.</summary>
    public readonly TLanes* Spare { get; }

    /// <summary>For each block, its u and then its v.</summary>
    public readonly TLanes* Slopes { get; }

    public readonly Stage<TLanes>* Stages { get; }

    public Stage<TLanes>* End { get; private set; }

    public static int Length(int n) => 2 * n * (Blocks + 1) + Blocks * sizeof(Stage<TLanes>) / sizeof(TLanes);

    /// <summary>
    /// Takes up the blocks from the first, as many as fit; with <paramref name="turn"/>, each r is made positive.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Load(int first, int end, bool turn)
    {
        End = Stages + Math.Min(Blocks, end - first);
        Divide(first);
        Differentiate(first, turn);
    }

    /// <summary>
    /// A near pole may cross the box and miss the cell. So e and v.h are bounded at the vertices, where they are extreme.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public readonly void Enclose(int block, bool bothEnds)
    {
        int n = TDimension.Of(dimension);
        Row<TLanes, TDimension> u = new(n, Spare), v = new(n, Spare + n);
        u.SetScaled(1, Slopes + 2 * n * block);
        v.SetScaled(1, Slopes + 2 * n * block + n);
        Stage<TLanes>* stage = Stages + block;
        TLanes uError = stage->At.UError, vError = stage->At.VError, scaleAtCentre = 1 - vError, changeAtCentre = -uError;
        TLanes leastScale = 1, mostScale = 1, lowest = 0, highest = 0, squares = 0, products = 0;
        for (double* h = offsets, end = offsetsEnd; h < end; h += n)
        {
            TLanes scale = v.Dot(h, scaleAtCentre), change = u.Dot(h, changeAtCentre);
            leastScale = TLanes.Min(leastScale, scale);
            mostScale = TLanes.Max(mostScale, scale);
            lowest = TLanes.Min(lowest, change / scale);
            if (bothEnds)
                highest = TLanes.Max(highest, TLanes.MultiplyAdd(2, uError, change) / scale);
            squares = TLanes.MultiplyAdd(scale, scale, squares);
            products = TLanes.MultiplyAdd(change, scale, products);
        }

        Enclosure<TLanes>* e = &stage->Range;
        TLanes infinity = double.PositiveInfinity;
        e->Fall = TLanes.IfLess(0, leastScale, -lowest, infinity);
        e->Rise = TLanes.IfLess(0, leastScale, highest, infinity);
        e->Swing = TLanes.IfLess(
            0, leastScale, TLanes.Max(e->Down = 1 - leastScale, e->Up = TLanes.MultiplyAdd(2, vError, mostScale - 1)), infinity);
        e->Squares = squares;
        e->Products = products;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly void Divide(int first)
    {
        int n = TDimension.Of(dimension);
        TLanes* form = terms.Ratios.Block<TLanes>(first);
        var z = new Point<TLanes, TDimension>(centre, n);
        for (Stage<TLanes>* stage = Stages, end = End; stage < end; stage++, form += 2 * (n + 1))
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
        TLanes* form = terms.Ratios.Block<TLanes>(first), u = Slopes;
        TLanes* noise = terms.Noise is null ? null : (TLanes*)terms.Noise + 2 * first;
        TLanes share = blur, least = FormRounding;
        double* box = radius;
        for (Stage<TLanes>* stage = Stages, end = End; stage < end; stage++, form += 2 * (n + 1), u += 2 * n)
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
}

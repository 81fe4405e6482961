using System.Runtime.CompilerServices;
using FracKernel.Kernels;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// The objective as a minimisation, with its coefficients unrounded, grouped by shape in vector layout. The spare lanes of a
/// group repeat its last ratio with weight 0, so that they have a pole only where a real term has.
/// </summary>
internal sealed unsafe class TermTable(int lanes)
{
    private const int ShapeCount = 5;
    private readonly Segment[] segments = new Segment[ShapeCount];
    private readonly AlignedBuffer weights = new(), factors = new();
    private int[] slots = [], owners = [];
    private Shape[] shapes = [];
    private int segmentCount;

    public RatioBlocks Ratios { get; } = new(lanes);

    public int Count { get; private set; }

    /// <summary>The numbers in a form: a coefficient for each variable, then the constant.</summary>
    public int Size => Ratios.Variables + 1;

    public ReadOnlySpan<Segment> Segments => segments.AsSpan(0, segmentCount);

    /// <summary>Each slot's weight in the minimisation.</summary>
    public double* Weights => weights.Start;

    /// <summary>What each slot's numerator is multiplied by to fold its weight in.</summary>
    public double* Factors => factors.Start;

    /// <summary>Whether no term can be negative.</summary>
    public bool IsNonnegative { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(in SumProblem problem)
    {
        int size = problem.Lower.Length + 1;
        Count = problem.Numerators.Length / size;
        Span<Shape> shape = Room.For(ref shapes, Count);
        Span<int> next = stackalloc int[ShapeCount], slot = Room.For(ref slots, Count);
        double sign = problem.Sense == Sense.Maximize ? -1 : 1;
        for (int i = 0; i < shape.Length; i++)
            next[(int)(shape[i] = ShapeOf(sign * problem.Weight(i), problem.TransformOf(i)))]++;
        IsNonnegative = next[(int)Shape.Abs] + next[(int)Shape.Square] == Count;

        LayOut(next, size);
        for (int i = 0; i < slot.Length; i++)
            Store(slot[i] = next[(int)shape[i]]++, i, sign * problem.Weight(i), problem);
        foreach (Segment segment in Segments)
        {
            for (int spare = next[(int)segment.Shape]; spare < segment.EndBlock * lanes; spare++)
                Store(spare, owners[spare - 1], 0, problem);
        }
    }

    /// <summary>The ratio whose coefficients a slot holds.</summary>
    public int Owner(int slot) => owners[slot];

    public int SlotOf(int ratio) => slots[ratio];

    public Shape ShapeOf(int ratio) => shapes[ratio];

    public double WeightOf(int ratio) => Weights[slots[ratio]];

    /// <summary>Copies a slot's two forms out of vector layout.</summary>
    public void Read(int slot, Span<double> numerator, Span<double> denominator)
    {
        for (int j = 0; j < Size; j++)
            (numerator[j], denominator[j]) = (Ratios.Numerator(slot, j), Ratios.Denominator(slot, j));
    }

    /// <summary>Gives an identity term another weight.</summary>
    public void Reweigh(int ratio, double weight) => Weights[slots[ratio]] = Factors[slots[ratio]] = weight;

    /// <summary>Negates both halves of a ratio.</summary>
    public void Flip(int slot)
    {
        for (int j = 0; j < Size; j++)
            (Ratios.Numerator(slot, j), Ratios.Denominator(slot, j)) = (-Ratios.Numerator(slot, j), -Ratios.Denominator(slot, j));
    }

    /// <summary>The objective at y = t (x, 1), in doubled precision.</summary>
    public Evaluation Evaluate(ReadOnlySpan<double> y)
    {
        var kernel = new AccurateSumKernel(this, y);
        Dispatch.Run(ref kernel, lanes, Ratios.Variables);
        return kernel.Result;
    }

    private static Shape ShapeOf(double weight, Transform transform) => transform switch
    {
        _ when weight == 0 => Shape.Abs,
        Transform.Abs => weight > 0 ? Shape.Abs : Shape.NegatedAbs,
        Transform.Square => weight > 0 ? Shape.Square : Shape.NegatedSquare,
        _ => Shape.Identity,
    };

    /// <summary>Makes room, and turns each shape's count into its first slot.</summary>
    private void LayOut(Span<int> counts, int size)
    {
        int blocks = segmentCount = 0;
        for (int shape = 0; shape < ShapeCount; shape++)
        {
            int first = blocks;
            blocks += Ratios.BlocksFor(counts[shape]);
            counts[shape] = first * lanes;
            if (blocks > first)
                segments[segmentCount++] = new Segment((Shape)shape, first, blocks);
        }

        Ratios.Reset(size - 1, blocks);
        weights.Reserve(blocks * lanes);
        factors.Reserve(blocks * lanes);
        Room.For(ref owners, blocks * lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int slot, int ratio, double weight, in SumProblem problem)
    {
        Ratios.Set(slot, problem.Numerators.Slice(ratio * Size, Size), problem.Denominators.Slice(ratio * Size, Size));
        owners[slot] = ratio;
        Weights[slot] = weight;
        Factors[slot] = shapes[ratio].IsSquared() ? Math.Sqrt(Math.Abs(weight)) : weight;
    }
}

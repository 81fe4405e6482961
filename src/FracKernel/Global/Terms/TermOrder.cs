using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Gives each term a slot, so that a block holds terms of one shape. Terms that all have one shape stay in order.
/// </summary>
internal sealed class TermOrder(int lanes)
{
    private const int ShapeCount = 5;
    private readonly Segment[] segments = new Segment[ShapeCount];
    private readonly int[] ends = new int[ShapeCount];
    private int[] slots = [], owners = [];
    private Shape[] shapes = [];
    private int segmentCount;

    public int Count { get; private set; }

    public ReadOnlySpan<Segment> Segments => segments.AsSpan(0, segmentCount);

    /// <summary>Whether no term can be negative.</summary>
    public bool IsNonnegative { get; private set; }

    private bool IsMixed => segmentCount > 1;

    public void Sort(in SumProblem problem)
    {
        Count = problem.Numerators.Length / (problem.Lower.Length + 1);
        Span<int> next = ends;
        CountShapes(problem, next);
        IsNonnegative = next[(int)Shape.Abs] + next[(int)Shape.Square] == Count;
        LayOut(next);
        if (IsMixed)
            Distribute(next);
        else
            next[(int)segments[0].Shape] = Count;
    }

    /// <summary>The ratio in a slot; a spare slot has the one before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Owner(int slot) => IsMixed ? owners[slot] : Math.Min(slot, Count - 1);

    public int SlotOf(int ratio) => IsMixed ? slots[ratio] : ratio;

    public Shape ShapeOf(int ratio) => IsMixed ? shapes[ratio] : segments[0].Shape;

    /// <summary>The slot after the last term of a shape that has some.</summary>
    public int EndOf(Shape shape) => ends[(int)shape];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Shape ShapeOf(double weight, Transform transform) => transform switch
    {
        _ when weight == 0 => Shape.Abs,
        Transform.Abs => weight > 0 ? Shape.Abs : Shape.NegatedAbs,
        Transform.Square => weight > 0 ? Shape.Square : Shape.NegatedSquare,
        _ => Shape.Identity,
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountShapes(in SumProblem problem, Span<int> counts)
    {
        counts.Clear();
        double sign = problem.Sense == Sense.Maximize ? -1 : 1;
        if (Small.AreAll(problem.Weights, problem.Weight(0))
            && !MemoryMarshal.Cast<Transform, int>(problem.Transforms).ContainsAnyExcept((int)problem.TransformOf(0)))
        {
            counts[(int)ShapeOf(sign * problem.Weight(0), problem.TransformOf(0))] = Count;
            return;
        }

        Span<Shape> shape = Room.For(ref shapes, Count);
        for (int i = 0; i < shape.Length; i++)
            counts[(int)(shape[i] = ShapeOf(sign * problem.Weight(i), problem.TransformOf(i)))]++;
    }

    /// <summary>Turns each shape's count into its first slot.</summary>
    private void LayOut(Span<int> counts)
    {
        int blocks = segmentCount = 0;
        for (int shape = 0; shape < ShapeCount; shape++)
        {
            int first = blocks;
            blocks += (counts[shape] + lanes - 1) / lanes;
            counts[shape] = first * lanes;
            if (blocks > first)
                segments[segmentCount++] = new Segment((Shape)shape, first, blocks);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Distribute(Span<int> next)
    {
        Span<int> slot = Room.For(ref slots, Count), owner = Room.For(ref owners, Segments[^1].EndBlock * lanes);
        for (int i = 0; i < slot.Length; i++)
            owner[slot[i] = next[(int)shapes[i]]++] = i;
        foreach (Segment segment in Segments)
            owner[next[(int)segment.Shape]..(segment.EndBlock * lanes)].Fill(owner[next[(int)segment.Shape] - 1]);
    }
}

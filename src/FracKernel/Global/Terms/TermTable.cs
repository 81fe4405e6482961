using System.Runtime.CompilerServices;
using FracKernel.Kernels;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// The objective as a minimisation, with its coefficients unrounded, grouped by shape in vector layout. The spare lanes of a
/// group hold 0 over its last denominator, with weight 0, so that they have a pole only where a real term has.
/// </summary>
internal sealed unsafe class TermTable(int lanes, Budget budget)
{
    private readonly TermOrder order = new(lanes);
    private readonly AlignedBuffer weights = new();
    private AccurateSum[] parts = [];
    private double[] point = [];

    public Budget Budget => budget;

    public RatioBlocks Ratios { get; } = new(lanes);

    /// <summary>The threads that a pass over the terms may use.</summary>
    public int Threads { get; set; } = 1;

    public Shares Shares => Shares.Of(Ratios.BlockCount, Threads);

    public int Count => order.Count;

    /// <summary>The numbers in a form: a coefficient for each variable, then the constant.</summary>
    public int Size => Ratios.Variables + 1;

    public ReadOnlySpan<Segment> Segments => order.Segments;

    /// <summary>Each slot's weight in the minimisation.</summary>
    public double* Weights => weights.Start;

    /// <summary>Whether every term's weight in the minimisation is 1.</summary>
    public bool HasUnitWeights { get; private set; }

    /// <summary>Whether no term can be negative.</summary>
    public bool IsNonnegative => order.IsNonnegative;

    public void Load(in SumProblem problem)
    {
        order.Sort(problem);
        Ratios.Reset(problem.Lower.Length, Segments[^1].EndBlock);
        fixed (double* numerators = problem.Numerators, denominators = problem.Denominators)
        {
            Shares.Run(
                new Transposition(this, numerators, denominators, default), static (copy, share) => copy.Do(share));
        }

        LoadWeights(problem);
        foreach (Segment segment in Segments)
        {
            for (int spare = order.EndOf(segment.Shape); spare < segment.EndBlock * lanes; spare++)
            {
                Weights[spare] = 0;
                for (int j = 0; j < Size; j++)
                    Ratios.Numerator(spare, j) = 0;
            }
        }
    }

    /// <summary>The ratio whose denominator a slot holds.</summary>
    public int Owner(int slot) => order.Owner(slot);

    public int SlotOf(int ratio) => order.SlotOf(ratio);

    public Shape ShapeOf(int ratio) => order.ShapeOf(ratio);

    public double WeightOf(int ratio) => Weights[SlotOf(ratio)];

    /// <summary>Copies a slot's two forms out of vector layout.</summary>
    public void Read(int slot, Span<double> numerator, Span<double> denominator)
    {
        for (int j = 0; j < Size; j++)
            (numerator[j], denominator[j]) = (Ratios.Numerator(slot, j), Ratios.Denominator(slot, j));
    }

    /// <summary>Gives an identity term another weight.</summary>
    public void Reweigh(int ratio, double weight) => (Weights[SlotOf(ratio)], HasUnitWeights) = (weight, false);

    /// <summary>Negates both halves of a ratio.</summary>
    public void Flip(int slot)
    {
        for (int j = 0; j < Size; j++)
            (Ratios.Numerator(slot, j), Ratios.Denominator(slot, j)) = (-Ratios.Numerator(slot, j), -Ratios.Denominator(slot, j));
    }

    /// <summary>The objective at y = t (x, 1), in doubled precision.</summary>
    public SumValue Evaluate(ReadOnlySpan<double> y)
    {
        y.CopyTo(Room.For(ref point, y.Length));
        Span<AccurateSum> sums = Room.For(ref parts, Shares.Count);
        Shares.Run(this, static (table, share) =>
        {
            var kernel = new AccurateSumKernel(table, table.point, share);
            Dispatch.Run(ref kernel, table.Ratios.Lanes, table.Ratios.Variables);
            table.parts[share.Index] = kernel.Result;
        });
        return AccurateSum.Total(sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadWeights(in SumProblem problem)
    {
        double sign = problem.Sense == Sense.Maximize ? -1 : 1;
        weights.Reserve(Ratios.BlockCount * lanes).Fill(sign);
        HasUnitWeights = Small.AreAll(problem.Weights, sign) && (sign == 1 || !problem.Weights.IsEmpty);
        for (int i = 0; i < problem.Weights.Length; i++)
            Weights[order.SlotOf(i)] = sign * problem.Weights[i];
    }

    /// <summary>Copies the caller's rows into vector layout.</summary>
    private readonly struct Transposition(TermTable table, double* numerators, double* denominators, (int First, int End) blocks)
        : IKernel
    {
        public void Do(Share share)
        {
            var kernel = new Transposition(table, numerators, denominators, share.Of(0, table.Ratios.BlockCount));
            Dispatch.Run(ref kernel, table.Ratios.Lanes, table.Ratios.Variables);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes, TDimension>()
            where TLanes : unmanaged, ILanes<TLanes>
            where TDimension : IDimension
        {
            int n = TDimension.Of(table.Ratios.Variables), width = TLanes.Count;
            TermOrder order = table.order;
            for (int block = blocks.First; block < blocks.End; block++)
            {
                table.Budget.CheckAt(block, 16L * width * (n + 1));
                double* top = (double*)table.Ratios.Block<TLanes>(block), end = top + width;
                for (int slot = block * width; top < end; top++, slot++)
                {
                    nint row = (nint)order.Owner(slot) * (n + 1);
                    double* f = numerators + row, g = denominators + row, bottom = top + (n + 1) * width;
                    for (int j = 0; j < TDimension.Of(n); j++)
                        (top[j * width], bottom[j * width]) = (f[j], g[j]);
                    (top[n * width], bottom[n * width]) = (f[n], g[n]);
                }
            }
        }
    }
}

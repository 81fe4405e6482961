using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FracKernel.Kernels;
using FracKernel.Simd;

namespace FracKernel;

/// <summary>
/// Many terms weight * transform(f(x) / g(x)), with f and g affine, laid out to be evaluated a vector at a time.
/// </summary>
/// <remarks>
/// No evaluation allocates, and any number of threads may evaluate at once. A zero denominator gives an infinity or NaN, and
/// a NaN term makes a sum, a maximum or a minimum NaN. The last bits of a result can differ between processors.
/// </remarks>
[SkipLocalsInit]
public sealed class RatioBatch
{
    // Ratios handled at a time, so that they stay in the first-level cache.
    private const int Tile = 256;
    private readonly RatioBlocks ratios;
    private readonly TermWeights weights;

    /// <summary>Copies the ratios into vector layout.</summary>
    /// <inheritdoc cref="Load"/>
    public RatioBatch(
        int variables,
        ReadOnlySpan<double> numerators,
        ReadOnlySpan<double> denominators,
        ReadOnlySpan<double> weights = default,
        ReadOnlySpan<Transform> transforms = default)
        : this(Dispatch.WidestLanes) => Load(variables, numerators, denominators, weights, transforms);

    internal RatioBatch(int lanes) => (ratios, weights) = (new RatioBlocks(lanes, byColumn: true), new TermWeights(lanes));

    /// <summary>The number of ratios.</summary>
    public int Count { get; private set; }

    /// <summary>The number of variables.</summary>
    public int Variables => ratios.Variables;

    /// <summary>Replaces the ratios, allocating only if they need more room than any before.</summary>
    /// <param name="variables">The number of variables.</param>
    /// <param name="numerators">For each ratio in turn, one coefficient per variable and then the constant.</param>
    /// <param name="denominators">The denominators, in the same layout.</param>
    /// <param name="weights">One for each ratio, or empty for 1.</param>
    /// <param name="transforms">One for each ratio, or empty for the identity.</param>
    /// <exception cref="ArgumentException">The lengths do not agree, or a transform is unknown.</exception>
    public void Load(
        int variables,
        ReadOnlySpan<double> numerators,
        ReadOnlySpan<double> denominators,
        ReadOnlySpan<double> weights = default,
        ReadOnlySpan<Transform> transforms = default) =>
        LoadInTiles(variables, numerators, denominators, weights, transforms, null);

    /// <summary>The same, calling <paramref name="beforeTile"/> with each tile's number and its count of coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void LoadInTiles(
        int variables,
        ReadOnlySpan<double> numerators,
        ReadOnlySpan<double> denominators,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<Transform> transforms,
        Action<int, long>? beforeTile)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(variables);
        int size = variables + 1, count = numerators.Length / size;
        Require.MultipleOf(numerators.Length, size, nameof(numerators));
        Require.Length(denominators.Length, numerators.Length, nameof(denominators));
        Require.LengthOrEmpty(weights.Length, count, nameof(weights));
        Require.LengthOrEmpty(transforms.Length, count, nameof(transforms));
        foreach (Transform transform in transforms)
            ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)transform, (uint)Transform.Square, nameof(transforms));

        ratios.Reset(variables, ratios.BlocksFor(count));
        for (int i = 0; i < count; i++)
        {
            if (i % Tile == 0)
                beforeTile?.Invoke(i / Tile, 2L * Tile * size);
            ratios.Set(i, numerators.Slice(i * size, size), denominators.Slice(i * size, size));
        }

        ratios.Pad(count);
        this.weights.Load(count, weights, transforms);
        Count = count;
    }

    /// <summary>Writes every term's value at <paramref name="x"/>.</summary>
    public void Values(ReadOnlySpan<double> x, Span<double> destination)
    {
        Check(x, destination, Count);
        Fill(Quantity.Term, x, 0, destination);
    }

    /// <summary>Writes every denominator's value at <paramref name="x"/>.</summary>
    public void Denominators(ReadOnlySpan<double> x, Span<double> destination)
    {
        Check(x, destination, Count);
        Fill(Quantity.Denominator, x, 0, destination);
    }

    /// <summary>The sum of the terms at <paramref name="x"/>.</summary>
    public double Sum(ReadOnlySpan<double> x)
    {
        Check(x);
        return SumOfBlocks(x, 0, ratios.BlockCount);
    }

    /// <summary>The largest term at <paramref name="x"/>.</summary>
    public Extreme Max(ReadOnlySpan<double> x) => Find(Quantity.Term, x, largest: true);

    /// <summary>The least term at <paramref name="x"/>.</summary>
    public Extreme Min(ReadOnlySpan<double> x) => Find(Quantity.Term, x, largest: false);

    /// <summary>
    /// Writes every term's gradient, one after another. At its kink, an absolute value gives the subgradient 0.
    /// </summary>
    public void Gradients(ReadOnlySpan<double> x, Span<double> destination)
    {
        Check(x, destination, Count * Variables);
        var kernel = new GradientKernel(ratios, weights, x, 0, Count, destination);
        Run(ref kernel);
    }

    /// <summary>Returns the sum and writes its gradient, which is a subgradient where an absolute value is at its kink.</summary>
    public double SumGradient(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Check(x, gradient, Variables);
        var kernel = new GradientKernel(ratios, weights, x, 0, Count, gradient) { Summed = true };
        Run(ref kernel);
        return kernel.Sum;
    }

    /// <summary>Returns the largest term and writes its gradient, which is a (Clarke) subgradient of the maximum.</summary>
    public Extreme MaxSubgradient(ReadOnlySpan<double> x, Span<double> subgradient)
    {
        Check(x, subgradient, Variables);
        Extreme largest = Max(x);
        subgradient.Clear();
        var kernel = new GradientKernel(ratios, weights, x, Math.Max(largest.Index, 0), largest.Index + 1, subgradient);
        Run(ref kernel);
        return largest;
    }

    /// <summary>Writes f_i - level g_i for every ratio, where f_i / g_i is the term with its weight and transform.</summary>
    public void ParametricValues(ReadOnlySpan<double> x, double level, Span<double> destination)
    {
        Check(x, destination, Count);
        Fill(Quantity.Parametric, x, 0, destination, level);
    }

    /// <summary>
    /// The parametric function max_i (f_i - level g_i), where f_i / g_i is the term with its weight and transform.
    /// </summary>
    /// <param name="x">The point.</param>
    /// <param name="level">The level.</param>
    /// <param name="active">Receives the active ratios in rising order, as many as fit.</param>
    /// <param name="tolerance">A ratio is active if f_i - level g_i is within this of the maximum.</param>
    public ParametricValue Parametric(ReadOnlySpan<double> x, double level, Span<int> active = default, double tolerance = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(tolerance);
        double value = Find(Quantity.Parametric, x, largest: true, level).Value, least = double.NaN, greatest = double.NaN;
        Span<double> values = stackalloc double[Tile], denominators = stackalloc double[Tile];
        int count = 0;
        for (int first = 0; first < Count; first += Tile)
        {
            Span<double> tile = FillTile(Quantity.Parametric, x, first, values, level);
            if (!(TensorPrimitives.Max<double>(tile) >= value - tolerance))
                continue;
            FillTile(Quantity.Denominator, x, first, denominators);
            for (int i = 0; i < tile.Length; i++)
            {
                if (tile[i] < value - tolerance)
                    continue;
                (least, greatest) = (double.MinNumber(least, -denominators[i]), double.MaxNumber(greatest, -denominators[i]));
                if (count++ < active.Length)
                    active[count - 1] = first + i;
            }
        }

        return new ParametricValue(value, count, least, greatest);
    }

    /// <summary>Writes the sum at each of many points, given one after another, reading the ratios from memory once.</summary>
    public void Sums(ReadOnlySpan<double> points, Span<double> destination)
    {
        CheckPoints(points, destination);
        destination.Clear();
        for (int block = 0, step = Tile / ratios.Lanes; block < ratios.BlockCount; block += step)
        {
            int end = Math.Min(block + step, ratios.BlockCount);
            for (int p = 0; p < destination.Length; p++)
                destination[p] += SumOfBlocks(points.Slice(p * Variables, Variables), block, end);
        }
    }

    /// <summary>Writes the largest term at each of many points, given one after another.</summary>
    public void Maxima(ReadOnlySpan<double> points, Span<double> destination)
    {
        CheckPoints(points, destination);
        destination.Fill(double.NegativeInfinity);
        Span<double> values = stackalloc double[Tile];
        for (int first = 0; first < Count; first += Tile)
        {
            for (int p = 0; p < destination.Length; p++)
            {
                Span<double> tile = FillTile(Quantity.Term, points.Slice(p * Variables, Variables), first, values);
                destination[p] = Math.Max(destination[p], TensorPrimitives.Max<double>(tile));
            }
        }
    }

    private Extreme Find(Quantity quantity, ReadOnlySpan<double> x, bool largest, double level = 0)
    {
        Check(x);
        Span<double> values = stackalloc double[Tile];
        var best = new Extreme(largest ? double.NegativeInfinity : double.PositiveInfinity, -1);
        for (int first = 0; first < Count && !double.IsNaN(best.Value); first += Tile)
        {
            Span<double> tile = FillTile(quantity, x, first, values, level);
            double value = largest ? TensorPrimitives.Max<double>(tile) : TensorPrimitives.Min<double>(tile);
            if (first > 0 && (largest ? value <= best.Value : value >= best.Value))
                continue;
            int index = 0;
            while (!tile[index].Equals(value))
                index++;
            best = new Extreme(value, first + index);
        }

        return best;
    }

    private Span<double> FillTile(Quantity quantity, ReadOnlySpan<double> x, int first, Span<double> room, double level = 0)
    {
        Span<double> tile = room[..Math.Min(room.Length, Count - first)];
        Fill(quantity, x, first, tile, level);
        return tile;
    }

    private void Fill(Quantity quantity, ReadOnlySpan<double> x, int first, Span<double> destination, double level = 0)
    {
        var kernel =
            new ValueKernel(ratios, weights, x, first / ratios.Lanes, destination) { Quantity = quantity, Level = level };
        Run(ref kernel);
    }

    private double SumOfBlocks(ReadOnlySpan<double> x, int firstBlock, int endBlock)
    {
        var kernel = new SumKernel(ratios, weights, x, firstBlock, endBlock);
        Run(ref kernel);
        return kernel.Sum;
    }

    private void Run<TKernel>(ref TKernel kernel)
        where TKernel : IKernel, allows ref struct
    {
        Dispatch.Run(ref kernel, ratios.Lanes, Variables);
        GC.KeepAlive(this);
    }

    private void Check(ReadOnlySpan<double> x) => Require.Length(x.Length, Variables, nameof(x));

    private void Check(
        ReadOnlySpan<double> x, Span<double> output, int length, [CallerArgumentExpression(nameof(output))] string name = "")
    {
        Check(x);
        Require.Length(output.Length, length, name);
        Require.Apart(x, output, name);
    }

    private void CheckPoints(ReadOnlySpan<double> points, Span<double> destination)
    {
        Require.Length(points.Length, (long)destination.Length * Variables, nameof(points));
        Require.Apart(points, destination, nameof(destination));
    }
}

using FracKernel.Parametric;

namespace FracKernel.Outer;

/// <summary>A point (f, g), and a value that belongs to it.</summary>
internal readonly record struct Spot(double F, double G, double Value);

/// <summary>
/// A convex polygon, perhaps open, that holds the pair (f, g) of one ratio: a range of g &gt; 0, a chain of lines below f, and
/// one below -f. Wherever a sign is asked for, f stands for sign * f.
/// </summary>
internal sealed class Outline
{
    private readonly Chain below, above;

    public Outline(double least, double greatest)
        : this(least, greatest, [], [])
    {
    }

    private Outline(double least, double greatest, Line[] under, Line[] over)
    {
        // Where a line below f passes one above it, the polygon ends.
        foreach (Line one in under)
        {
            foreach (Line other in over)
            {
                double slope = one.Slope + other.Slope, offset = one.Offset + other.Offset, end = -offset / slope;
                if (slope > 0)
                    greatest = Math.Min(greatest, end + 2 * Numbers.Epsilon * Math.Abs(end));
                else if (offset > 0)
                    least = slope < 0 ? Math.Max(least, end - 2 * Numbers.Epsilon * end) : double.PositiveInfinity;
            }
        }

        (Least, Greatest) = (least, greatest);
        (below, above) = IsEmpty ? (Chain.Open, Chain.Open) : (Chain.Of(under, least, greatest), Chain.Of(over, least, greatest));
        (LeastRatio, GreatestRatio) = (Lowest(1, 0, 0).Value, -Lowest(-1, 0, 0).Value);
    }

    /// <summary>The least g.</summary>
    public double Least { get; }

    /// <summary>The greatest g.</summary>
    public double Greatest { get; }

    public double LeastRatio { get; }

    public double GreatestRatio { get; }

    public bool IsEmpty => Least > Greatest || double.IsInfinity(Least);

    public bool IsBounded => !below.IsOpen && !above.IsOpen && double.IsFinite(Greatest);

    /// <summary>The chain below sign * f.</summary>
    public Chain Side(int sign) => sign > 0 ? below : above;

    /// <summary>The least value of sign * f / g.</summary>
    public double Ratio(int sign) => sign > 0 ? LeastRatio : -GreatestRatio;

    /// <summary>
    /// Whether a linear function varies over the polygon nearly as one of g alone, or its level lines are so steep that their
    /// rounding would swamp the ratio.
    /// </summary>
    public bool IsUpright(double onF, double onG) =>
        !(Math.Abs(onF) * (GreatestRatio - LeastRatio) * Greatest > 0.05 * Math.Abs(onG) * (Greatest - Least))
        || Math.Abs(onG) > 1e4 * Math.Abs(onF) * Math.Max(GreatestRatio, -LeastRatio);

    public Outline Within(double least, double greatest) =>
        IsEmpty ? this : new(Math.Max(least, Least), Math.Min(greatest, Greatest), below.Lines, above.Lines);

    /// <summary>The part where sign * f is above a line.</summary>
    public Outline Above(int sign, Line line) => IsEmpty || !double.IsFinite(line.Slope + line.Offset) ? this
        : sign > 0 ? new(Least, Greatest, below.With(line), above.Lines)
        : new(Least, Greatest, below.Lines, above.With(line));

    /// <summary>
    /// The least value of f / g - a f - b g, rounded down, and where it is taken. For each g that function is linear in f, with
    /// slope 1 / g - a: so the chain below counts up to g = 1 / a, and the chain above from there on.
    /// </summary>
    public Spot Lowest(int sign, double a, double b)
    {
        double turn = a > 0 ? 1 / a : double.PositiveInfinity;
        var lowest = new Spot(0, Least, double.PositiveInfinity);
        if (turn > Least)
            Walk(Side(sign), 1, Math.Min(turn, Greatest), Least, a, b, ref lowest);
        if (turn < Greatest)
            Walk(Side(-sign), -1, Greatest, Math.Max(turn, Least), a, b, ref lowest);
        return lowest.Value < double.PositiveInfinity ? lowest : lowest with { Value = double.NegativeInfinity };
    }

    /// <summary>
    /// On a line f = s g + c the function is s - a c + c / g - (a s + b) g, whose least value has a closed form.
    /// </summary>
    private static void Walk(Chain chain, int sign, double last, double from, double a, double b, ref Spot lowest)
    {
        if (chain.IsOpen)
            lowest = lowest with { Value = double.NegativeInfinity };
        for (int piece = 0; piece < chain.Lines.Length; piece++)
        {
            double to = double.MinNative(chain.Ends[piece], last);
            if (to < from)
                continue;
            double s = sign * chain.Lines[piece].Slope, c = sign * chain.Lines[piece].Offset, rise = -(a * s + b);
            double g = c > 0 && rise > 0 ? double.MinNative(to, double.MaxNative(from, Math.Sqrt(c / rise)))
                : rise * from * to < c || (rise == 0 && c > 0) ? to : from;
            double far = rise == 0 && double.IsInfinity(g) ? 0 : g, inverse = c / g;
            double size = Math.Abs(s) + Math.Abs(a * c) + Math.Abs(inverse) + (Math.Abs(a * s) + Math.Abs(b)) * far;
            double value = double.IsInfinity(far)
                ? double.NegativeInfinity
                : s - a * c + inverse + rise * far - 4 * Numbers.Epsilon * size;
            if (value < lowest.Value)
                lowest = new Spot(s * g + c, g, value);
            if ((from = to) >= last)
                break;
        }
    }
}

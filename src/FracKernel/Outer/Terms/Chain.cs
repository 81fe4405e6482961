namespace FracKernel.Outer;

/// <summary>The half-plane f &gt;= slope g + offset.</summary>
internal readonly record struct Line(double Slope, double Offset)
{
    public double At(double g) => Slope * g + Offset;
}

/// <summary>
/// The highest of some lines over a range of g, as pieces from left to right. Every line holds on the whole range, so rounding
/// in the ends of the pieces costs nothing in rigour.
/// </summary>
internal sealed class Chain
{
    private const int MostLines = 8;

    private Chain(Line[] lines, double[] ends) => (Lines, Ends) = (lines, ends);

    public static Chain Open { get; } = new([], []);

    public Line[] Lines { get; }

    /// <summary>Where each line gives way to the next, and last the end of the range.</summary>
    public double[] Ends { get; }

    public bool IsOpen => Lines.Length == 0;

    /// <summary>The chain of some lines, which are in order of slope.</summary>
    public static Chain Of(ReadOnlySpan<Line> sorted, double least, double greatest)
    {
        Span<Line> lines = stackalloc Line[sorted.Length];
        Span<double> ends = stackalloc double[sorted.Length];
        int count = 0;
        foreach (Line line in sorted)
        {
            while (count > 0 && Crossing(lines[count - 1], line) <= (count > 1 ? ends[count - 2] : least))
                count--;
            if (count > 0 && !((ends[count - 1] = Crossing(lines[count - 1], line)) < greatest))
                ends[count - 1] = greatest;
            else
                (lines[count], ends[count++]) = (line, greatest);
        }

        if (count <= MostLines)
            return new Chain([.. lines[..count]], [.. ends[..count]]);
        int dropped = LeastUseful(lines[..count]);
        return Of([.. lines[..dropped], .. lines[(dropped + 1)..count]], least, greatest);
    }

    /// <summary>The lines with one more, in order of slope.</summary>
    public Line[] With(Line line)
    {
        int place = 0;
        while (place < Lines.Length && Lines[place].Slope < line.Slope)
            place++;
        return [.. Lines.AsSpan(0, place), line, .. Lines.AsSpan(place)];
    }

    public Line LineAt(double g)
    {
        int piece = 0;
        while (piece < Lines.Length - 1 && Ends[piece] < g)
            piece++;
        return Lines[piece];
    }

    /// <summary>The g beyond which the steeper line is the higher.</summary>
    private static double Crossing(Line flatter, Line steeper) =>
        flatter.Slope < steeper.Slope ? (flatter.Offset - steeper.Offset) / (steeper.Slope - flatter.Slope)
        : steeper.Offset > flatter.Offset ? double.NegativeInfinity
        : double.PositiveInfinity;

    /// <summary>The inner line that cuts least off the corner of its neighbours.</summary>
    private static int LeastUseful(ReadOnlySpan<Line> lines)
    {
        (int chosen, double least) = (1, double.PositiveInfinity);
        for (int k = 1; k < lines.Length - 1; k++)
        {
            double corner = Crossing(lines[k - 1], lines[k + 1]), depth = lines[k].At(corner) - lines[k - 1].At(corner);
            if (depth < least)
                (chosen, least) = (k, depth);
        }

        return chosen;
    }
}

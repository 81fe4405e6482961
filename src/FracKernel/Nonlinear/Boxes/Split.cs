namespace FracKernel.Nonlinear;

/// <summary>How a box is cut in two: across a coordinate, at its middle or between two whole numbers.</summary>
/// <param name="Coordinate">The side that is cut.</param>
/// <param name="Whole">The greatest value of the lower part, for an integer variable; otherwise NaN.</param>
internal readonly record struct Split(int Coordinate, double Whole)
{
    private const double Fractional = 1e-9, Rounding = 1e-14, Narrowest = 1e-60;

    /// <summary>
    /// Cuts off a fractional low point if the models are good enough for the <paramref name="shortfall"/> of the bound, and
    /// otherwise halves the side that is most to blame. Null if only rounding is left to blame.
    /// </summary>
    public static Split? Choose(Relaxation relaxation, Interval[] sides, bool[]? isInteger, double shortfall)
    {
        (int worst, int furthest, int widest, double loss, double distance) = (-1, -1, -1, 0, Fractional);
        for (int j = 0; j < sides.Length; j++)
        {
            if (!(sides[j].Width > Math.Max(Narrowest, Rounding / 8 * sides[j].Magnitude)))
                continue;
            loss += relaxation.Blame[j];
            worst = worst < 0 || relaxation.Blame[j] > relaxation.Blame[worst] ? j : worst;
            if (isInteger?[j] != true)
                continue;
            widest = widest < 0 || sides[j].Width > sides[widest].Width ? j : widest;
            if (Math.Abs(relaxation.Point[j] - Math.Round(relaxation.Point[j])) is var fraction && fraction > distance)
                (furthest, distance) = (j, fraction);
        }

        if (furthest >= 0 && loss < shortfall / 2)
            return new Split(furthest, Math.Floor(relaxation.Point[furthest]));
        int chosen = loss > Rounding * relaxation.Size || double.IsInfinity(relaxation.Size) ? worst : widest;
        return chosen < 0 ? null
            : new Split(
                chosen, isInteger?[chosen] == true ? Math.Floor(sides[chosen].Lower + sides[chosen].Width / 2) : double.NaN);
    }

    /// <summary>The two parts, the first of which takes over the array.</summary>
    public (Interval[] Left, Interval[] Right) Apply(Interval[] sides)
    {
        Interval[] right = [.. sides];
        (double lower, double upper) = sides[Coordinate];
        (double end, double start) = double.IsNaN(Whole) ? (lower / 2 + upper / 2, lower / 2 + upper / 2) : (Whole, Whole + 1);
        (sides[Coordinate], right[Coordinate]) = (new(lower, Math.Min(end, upper)), new(Math.Max(start, lower), upper));
        return (sides, right);
    }
}

namespace FracKernel.Outer;

/// <summary>Splits a node in two, so that the relaxation's point is cut off or its error shrinks in both parts.</summary>
internal sealed class Branching(Relaxation relaxation)
{
    private const double Whole = 1e-11, Thin = 1e-12, Noise = 1e-14, WideSpread = 16;

    /// <summary>The integer variable that is furthest from a whole number at the relaxation's point; -1 if none is.</summary>
    public int MostFractional()
    {
        (int chosen, double largest, bool[] integer) = (-1, Whole, relaxation.Lifting.Region.Integer ?? []);
        for (int j = 0; j < integer.Length; j++)
        {
            double value = Math.Clamp(relaxation.Point[j], relaxation.Program.Lower[j], relaxation.Program.Upper[j]);
            if (integer[j] && Math.Abs(value - Math.Round(value)) > largest)
                (chosen, largest) = (j, Math.Abs(value - Math.Round(value)));
        }

        return chosen;
    }

    /// <summary>The side that the point is nearer to comes first.</summary>
    public Node[] OnVariable(int j)
    {
        (Node node, double value) = (relaxation.Save(), relaxation.Point[j]);
        Node down = node with { Upper = [.. node.Upper] }, up = node with { Lower = [.. node.Lower] };
        (down.Upper[j], up.Lower[j]) = (Math.Floor(value), Math.Ceiling(value));
        return Math.Round(value) < value ? [down, up] : [up, down];
    }

    /// <summary>Gives no parts if the outline is too thin to split.</summary>
    public Node[] OnTerm(int term) => Parts(relaxation.Save(), term, Split(term));

    /// <summary>
    /// For a node whose program failed, as it may beside a pole: halves the orders of magnitude of the denominator that spans
    /// most, and drops the cuts. Gives no parts if none spans much.
    /// </summary>
    public Node[] Afresh()
    {
        static double Spread(Outline outline) => outline.IsBounded ? outline.Greatest / outline.Least : 0;
        (int term, Outline widest) = relaxation.Outlines.Index().MaxBy(entry => Spread(entry.Item));
        if (Spread(widest) < WideSpread)
            return [];
        double at = Math.Sqrt(widest.Least * widest.Greatest);
        Node bare = relaxation.Save() with { Snapshot = new([], []) };
        return Parts(bare, term, [widest.Within(at, widest.Greatest), widest.Within(0, at)]);
    }

    private static Node[] Parts(Node node, int term, Outline[] parts) =>
        [.. parts.Select(part => node with { Outlines = [.. node.Outlines[..term], part, .. node.Outlines[(term + 1)..]] })];

    private static Outline[] Along(Outline outline, int sign, Line line) =>
        [outline.Above(sign, line), outline.Above(-sign, new Line(-line.Slope, -line.Offset))];

    /// <summary>Between a value and the middle of a range; for an open range, at a distance from its end.</summary>
    private static double Inside(double value, double low, double high) =>
        double.IsFinite(high - low) ? (Math.Clamp(value, low, high) + (low + high) / 2) / 2
        : double.IsFinite(low) ? Math.Max(value, low) + 1 + Math.Abs(low)
        : double.IsFinite(high) ? Math.Min(value, high) - 1 - Math.Abs(high)
        : value;

    private Outline[] Split(int term)
    {
        (Summand summand, Outline outline) = (relaxation.Lifting.Terms[term], relaxation.Outlines[term]);
        (double f, double g) = relaxation.PairOf(term);
        (double ratio, double low, double high) = (f / g, outline.LeastRatio, outline.GreatestRatio);
        double noise = Noise * (1 + summand.Numerator.SizeAt(relaxation.Point)) / g;
        if (high - low <= Thin * Math.Abs(ratio) + noise)
            return [];
        bool isChordAtFault = summand.IsConcave
            && !(2 * summand.Weight * (summand.Shape(ratio) - summand.Chord(outline).At(ratio)) < relaxation.ErrorOf(term));
        if (isChordAtFault && summand.Transform == Transform.Abs && Math.Min(-low, high) > Thin)
            return Along(outline, 1, new Line(0, 0));

        // An error that is too small for a cut can still be removed by the range of the ratio, which bounds the term's column.
        bool isBelowCuts = relaxation.ErrorOf(term) <= 2 * Relaxation.Resolution * summand.Weight;
        if (isChordAtFault || isBelowCuts || !outline.IsBounded || outline.Greatest - outline.Least <= Thin * g)
            return Along(outline, 1, new Line(Inside(ratio, low, high), 0));

        // The ratio is concave from one support to the other, and the difference of its gradients there is the normal to cut by.
        int sign = summand.Direction(outline, f);
        if (new Envelope(outline, sign, f, g, double.NegativeInfinity).Supports() is [var one, var other, ..])
        {
            double onF = 1 / one.G - 1 / other.G, onG = other.F / (other.G * other.G) - one.F / (one.G * one.G);
            double slope = -onG / onF, a = one.F - slope * one.G, b = other.F - slope * other.G;
            if (!outline.IsUpright(onF, onG))
                return Along(outline, sign, new Line(slope, Inside(sign * f - slope * g, Math.Min(a, b), Math.Max(a, b))));
        }

        double at = Inside(g, outline.Least, outline.Greatest);
        return [outline.Within(0, at), outline.Within(at, double.PositiveInfinity)];
    }
}

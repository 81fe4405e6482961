using Half = (FracKernel.LinearForm Linear, FracKernel.Curvature? Curvature);

namespace FracKernel.Tests.Properties;

/// <summary>Random problems with quadratic and root forms that are defined on the region. Many matrices are singular.</summary>
internal static class CurvedProblems
{
    public static Draw Any(Sketch sketch)
    {
        Half Numerator() => sketch.Random.Next(4) switch
        {
            0 => (sketch.AnyForm(), null),
            1 => (sketch.AnyForm(), new Curvature(sketch.Whole(sketch.Size * sketch.Size, 2))),
            2 => Bowl(sketch, sketch.Random.Next(2)),
            _ => (sketch.PositiveOnBounds(sketch.Random.Next(3)), new Curvature(default, UnderRoot: true)),
        };
        Term Next(int index) => LinearProblems.Shaped(
            sketch, Ratio(Numerator(), index == 0 || sketch.OneIn(2) ? Bowl(sketch, sketch.Margin()) : Concave(sketch)));
        var aggregate = (Aggregate)Math.Max(0, sketch.Random.Next(-1, 3));
        Term[] terms = [.. Enumerable.Range(0, sketch.Random.Next(1, 4)).Select(Next)];
        terms = LinearProblems.WithHazard(sketch, terms, twinSign: aggregate == Aggregate.Sum ? -1 : 1);
        return sketch.Finish((Sense)sketch.Random.Next(2), aggregate, terms);
    }

    /// <summary>The worst of some convex forms over concave ones, or of concave ones over convex ones.</summary>
    public static Draw Convex(Sketch sketch)
    {
        bool isMirror = sketch.OneIn(2);
        Term Next() => isMirror
            ? Ratio(Concave(sketch), Bowl(sketch, sketch.Margin()))
            : Ratio(Bowl(sketch, sketch.Random.Next(2)), Concave(sketch));
        Term[] terms = [.. Enumerable.Range(0, sketch.Random.Next(1, 3)).Select(_ => Next())];
        (Sense sense, Aggregate aggregate) = isMirror ? (Sense.Maximize, Aggregate.Min) : (Sense.Minimize, Aggregate.Max);
        return sketch.Finish(sense, aggregate, LinearProblems.WithHazard(sketch, terms, twinSign: 1));
    }

    private static Term Ratio(Half top, Half bottom) =>
        new(top.Linear, bottom.Linear) { NumeratorCurvature = top.Curvature, DenominatorCurvature = bottom.Curvature };

    private static Half Concave(Sketch sketch) =>
        (sketch.PositiveOnBounds(sketch.Margin()), sketch.OneIn(3) ? new Curvature(default, UnderRoot: true) : null);

    /// <summary>|B (x, 1)|^2 + least, or its root, for a random B of any rank.</summary>
    private static Half Bowl(Sketch sketch, double least)
    {
        int n = sketch.Size;
        double[][] b = [.. Enumerable.Range(0, sketch.Random.Next(1, n + 3)).Select(_ => sketch.Whole(n + 1, 2))];
        double Entry(int j, int k) => b.Sum(row => row[j] * row[k]);
        return (new LinearForm(Enumerable.Range(0, n).Select(j => 2 * Entry(j, n)).ToArray(), Entry(n, n) + least),
            new Curvature(Enumerable.Range(0, n * n).Select(place => Entry(place / n, place % n)).ToArray(), sketch.OneIn(2)));
    }
}

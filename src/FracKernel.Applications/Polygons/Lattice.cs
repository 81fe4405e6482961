using System.Globalization;
using System.Numerics;

namespace FracKernel.Applications.Polygons;

/// <summary>The vector from one vertex to another, or that vector turned a quarter turn counter-clockwise.</summary>
internal readonly record struct Chord(int From, int To, bool IsTurned = false)
{
    public Chord Reversed => new(To, From, IsTurned);

    public Chord Normal => IsTurned ? new(To, From) : new(From, To, true);
}

/// <summary>
/// Points as the decimals that they print as, so that what is parallel on paper is parallel here. They are held as whole numbers,
/// and as pairs of doubles that are shifted to the first point and scaled to at most 1.
/// </summary>
internal sealed class Lattice
{
    // A product of pairs errs by a few u^2 times the chords' lengths. Above this part of those, that is a rounding of the result.
    private const double Trusted = 1.0 / (1L << 48);
    private readonly PlanePoint[] given, high, low;
    private readonly (BigInteger X, BigInteger Y)[] whole;
    private readonly int shift;

    public Lattice(PlanePoint[] points)
    {
        var decimals = Array.ConvertAll(points, point => (X: DecimalOf(point.X), Y: DecimalOf(point.Y)));
        int exponent = decimals.Min(point => Math.Min(point.X.Exponent, point.Y.Exponent));
        BigInteger Whole((long Digits, int Exponent) number) => number.Digits * BigInteger.Pow(10, number.Exponent - exponent);
        (BigInteger x, BigInteger y) = (Whole(decimals[0].X), Whole(decimals[0].Y));
        whole = Array.ConvertAll(decimals, point => (Whole(point.X) - x, Whole(point.Y) - y));
        shift = (int)whole.Max(point => Math.Max(point.X.GetBitLength(), point.Y.GetBitLength()));

        double Rest(BigInteger number) => Scaled(number - new BigInteger((double)number));
        high = Array.ConvertAll(whole, point => new PlanePoint(Scaled(point.X), Scaled(point.Y)));
        low = Array.ConvertAll(whole, point => new PlanePoint(Rest(point.X), Rest(point.Y)));
        (given, Unit) = (points, Math.ScaleB(Math.Pow(10, exponent), shift));
    }

    /// <summary>The true length of a vector that has length 1 here.</summary>
    public double Unit { get; }

    public PlanePoint Vector(Chord chord) => Split(chord) is var (lead, rest) ? lead + rest : default;

    /// <summary>Whether a chord's angle from +x lies in [0, pi).</summary>
    public bool PointsUp(Chord chord)
    {
        (PlanePoint from, PlanePoint to) = (given[chord.From], given[chord.To]);
        return chord.IsTurned
            ? to.X > from.X || (to.X == from.X && to.Y < from.Y)
            : to.Y > from.Y || (to.Y == from.Y && to.X > from.X);
    }

    /// <summary>Twice the signed area of a triangle, as <see cref="Cross"/> gives it.</summary>
    public double Turn(int first, int second, int third) => Cross(new(first, second), new(first, third));

    /// <inheritdoc cref="Cross"/>
    public double Dot(Chord left, Chord right) => Cross(left, right.Normal);

    /// <summary>The product, with its exact sign and within a few roundings of its own size.</summary>
    public double Cross(Chord left, Chord right)
    {
        if (left == right || left.From == left.To || right.From == right.To)
            return 0;
        ((PlanePoint a, PlanePoint restOfA), (PlanePoint b, PlanePoint restOfB)) = (Split(left), Split(right));
        double product = a.Y * b.X;
        double lead = Math.FusedMultiplyAdd(a.X, b.Y, -product) - Math.FusedMultiplyAdd(a.Y, b.X, -product);
        double cross = lead + (a.Cross(restOfB) + restOfA.Cross(b + restOfB));
        if (Math.Abs(cross) > Trusted * (Math.Abs(a.X) + Math.Abs(a.Y) + Math.Abs(b.X) + Math.Abs(b.Y) + Trusted))
            return cross;
        ((BigInteger ax, BigInteger ay), (BigInteger bx, BigInteger by)) = (Exact(left), Exact(right));
        return Math.ScaleB((double)(ax * by - ay * bx), -2 * shift);
    }

    /// <summary>The signed area of the ring through some vertices, summed exactly.</summary>
    public double Area(IReadOnlyList<int> ring)
    {
        BigInteger twice = 0;
        for (int k = 0, last = ring[^1]; k < ring.Count; last = ring[k++])
            twice += whole[last].X * whole[ring[k]].Y - whole[last].Y * whole[ring[k]].X;
        return Math.ScaleB((double)twice, -2 * shift - 1);
    }

    private double Scaled(BigInteger number) => Math.ScaleB((double)number, -shift);

    private (BigInteger X, BigInteger Y) Exact(Chord chord)
    {
        (BigInteger x, BigInteger y) = (whole[chord.To].X - whole[chord.From].X, whole[chord.To].Y - whole[chord.From].Y);
        return chord.IsTurned ? (-y, x) : (x, y);
    }

    // Knuth's two-sum recovers what the subtraction of the leading parts loses.
    private (PlanePoint Lead, PlanePoint Remainder) Split(Chord chord)
    {
        PlanePoint to = high[chord.To], from = high[chord.From], lead = to - from, taken = to - lead;
        PlanePoint rest = to - (lead + taken) + (taken - from) + (low[chord.To] - low[chord.From]);
        return chord.IsTurned ? (lead.Normal, rest.Normal) : (lead, rest);
    }

    /// <summary>The shortest decimal that reads back as a double: digits * 10^exponent.</summary>
    private static (long Digits, int Exponent) DecimalOf(double value)
    {
        string[] parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        int exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0, point = parts[0].IndexOf('.');
        long digits = long.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture);
        return (digits, point < 0 ? exponent : exponent - (parts[0].Length - point - 1));
    }
}

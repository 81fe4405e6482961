using System.Runtime.InteropServices;
using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>Tests rounded points and directions against the bounds and rows as they were given, and tidies them.</summary>
internal sealed class Membership(Planes planes)
{
    private const double Tolerance = 1e-9;

    // A form below this share of its terms is too near zero to divide by.
    private const double Clearance = 1e-13;
    private readonly List<int> halfSpaces = [], strict = [];
    private double[] lower = [], upper = [];

    public void Reset(ReadOnlySpan<double> least, ReadOnlySpan<double> most)
    {
        least.CopyTo(Room.For(ref lower, least.Length));
        most.CopyTo(Room.For(ref upper, most.Length));
        halfSpaces.Clear();
        strict.Clear();
    }

    /// <summary>The half-spaces whose planes are not part of the region. The other tests here are of its closure.</summary>
    public ReadOnlySpan<int> Strict => CollectionsMarshal.AsSpan(strict);

    public void Add(int plane) => halfSpaces.Add(plane);

    public void MakeStrict(int plane) => strict.Add(plane);

    /// <summary>Whether a point is clearly inside every strict half-space.</summary>
    public bool IsClearOfEdge(ReadOnlySpan<double> y)
    {
        foreach (int plane in strict)
        {
            if (!(Small.Dot(planes.Rounded(plane), y) > Clearance * Small.AbsDot(planes.Rounded(plane), y)))
                return false;
        }

        return true;
    }

    /// <summary>
    /// Scales y to (x, 1) and moves x onto the bounds that it breaks or all but touches; true if it then keeps the rows.
    /// </summary>
    public bool TrySettle(Span<double> y)
    {
        if (!(y[^1] > 0))
            return false;
        Small.Divide(y, y[^1]);
        for (int j = 0; j < y.Length - 1; j++)
        {
            double touch = 4 * Rounding.Unit * Math.Abs(y[j]);
            y[j] = y[j] - touch <= lower[j] ? lower[j] : y[j] + touch >= upper[j] ? upper[j] : y[j] + 0.0;
        }

        return double.IsFinite(Small.MaxMagnitude(y)) && KeepsRows(y, leastStep: 1);
    }

    /// <summary>Makes y a direction (d, 0) that leaves no bound; true if something is left of it, and it leaves no row.</summary>
    public bool TrySettleRay(Span<double> y)
    {
        y[^1] = 0;
        for (int j = 0; j < y.Length - 1; j++)
            y[j] = double.IsFinite(y[j] > 0 ? upper[j] : lower[j]) || y[j] == 0 ? 0 : y[j];
        return Small.MaxMagnitude(y) is var size and > 0 and < double.PositiveInfinity && KeepsRows(y, leastStep: 1e-3 * size);
    }

    /// <summary>
    /// The share of the way from (x, 1) to a central point that it takes to keep every row exactly, leaving out those that the
    /// centre has no room in either.
    /// </summary>
    public double ShareOutside(ReadOnlySpan<double> point, ReadOnlySpan<double> centre)
    {
        double share = 0;
        foreach (int plane in halfSpaces)
        {
            ReadOnlySpan<double> row = planes.Rounded(plane);
            if (Small.Dot(row, point) > Tolerance * Small.AbsDot(row, point))
                continue;
            double breach = -Compensated.Dot(row, point), room = Compensated.Dot(row, centre);
            if (breach > 0 && room > 64 * Rounding.Unit * Small.AbsDot(row, centre))
                share = Math.Max(share, breach / (breach + room));
        }

        return share;
    }

    // A row's size is that of its terms, and at least its largest coefficient times a step.
    private bool KeepsRows(ReadOnlySpan<double> y, double leastStep)
    {
        foreach (int plane in halfSpaces)
        {
            ReadOnlySpan<double> row = planes.Rounded(plane);
            double size = Math.Max(leastStep * Small.MaxMagnitude(row[..^1]), Small.AbsDot(row[..^1], y));
            if (!(Small.Dot(row, y) >= -Tolerance * size))
                return false;
        }

        return true;
    }
}

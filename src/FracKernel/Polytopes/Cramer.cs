using System.Numerics;
using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>
/// Where d - 1 planes meet in d homogeneous coordinates: the signed minors of their coefficients. These take no division, so
/// they come fast with an error bound, or exactly. A minor on a set of columns is expanded along its last row into those on the
/// subsets. Fixed variables are folded into the column of t first, and restored after.
/// </summary>
internal sealed class Cramer(Planes planes)
{
    // With the rows scaled to 1, entries above this cannot underflow in a product of up to 11.
    private const double LeastEntry = 1e-26;
    private readonly ExactNumber scale = new();
    private double[] entries = [], entryErrors = [], minors = [], minorErrors = [];
    private ExactNumber[] exactEntries = [], exactMinors = [], exactPoint = [];
    private int[] minorFacets = [];

    // For each row, the set of columns that are not zero: a variable's bound has only two.
    private int[] supports = [];
    private bool hasMinors;

    private int Columns => planes.FreeCount + 1;

    /// <summary>Writes the point times 2^exponent and its errors; false if the coefficients' sizes are too far apart.</summary>
    public bool TryIntersect(ReadOnlySpan<int> facets, Span<double> point, Span<double> error, out int exponent)
    {
        int d = Columns, all = (1 << d) - 1;
        if (!TryLoadRows(facets, out exponent))
            return false;
        Span<double> minor = Room.For(ref minors, all), doubt = Room.For(ref minorErrors, all);
        (minor[0], doubt[0]) = (1, 0);
        for (int set = 1; set < all; set++)
        {
            int row = BitOperations.PopCount((uint)set) - 1, terms = 0;
            double sum = 0, size = 0, inherited = 0;
            for (int rest = set & supports[row]; rest != 0; rest &= rest - 1)
            {
                int column = BitOperations.TrailingZeroCount(rest), subset = set ^ (1 << column);
                double sign = Alternating(BitOperations.PopCount((uint)(set & ((1 << column) - 1))));
                double entry = entries[row * d + column], product = entry * minor[subset];
                (sum, size, terms) = (sum + sign * product, size + Math.Abs(product), terms + (product != 0 ? 1 : 0));
                inherited += Math.Abs(entry) * doubt[subset]
                    + entryErrors[row * d + column] * (Math.Abs(minor[subset]) + doubt[subset]);
            }

            (minor[set], doubt[set]) = (sum, 1.001 * (inherited + terms * Rounding.Unit * size));
        }

        for (int j = 0; j < planes.Size; j++)
        {
            double value = planes.FixedValues[j];
            point[j] = value * Alternating(d - 1) * minor[all >> 1];
            error[j] = Math.Abs(value) * doubt[all >> 1] + Rounding.Unit * Math.Abs(point[j]);
        }

        for (int column = 0; column < d - 1; column++)
        {
            point[planes.Free[column]] = Alternating(column) * minor[all ^ (1 << column)];
            error[planes.Free[column]] = doubt[all ^ (1 << column)];
        }

        return true;
    }

    /// <summary>The same point exactly, times <paramref name="orientation"/>. It holds until the next call.</summary>
    public Span<ExactNumber> Intersect(ReadOnlySpan<int> facets, int orientation)
    {
        int d = Columns, all = (1 << d) - 1;
        ReadOnlySpan<ExactNumber> minor = ExactMinors(facets);
        Span<ExactNumber> point = ExactNumber.Many(ref exactPoint, planes.Size);
        for (int j = 0; j < point.Length; j++)
        {
            point[j].Clear();
            point[j].AddProduct(minor[all >> 1], orientation * planes.FixedValues[j] * Alternating(d - 1));
        }

        for (int column = 0; column < d - 1; column++)
            point[planes.Free[column]].AddProduct(minor[all ^ (1 << column)], orientation * Alternating(column));
        return point;
    }

    /// <summary>Forgets the minors that were kept, as it must when the planes' numbers are used again.</summary>
    public void Reset() => hasMinors = false;

    private static double Alternating(int column) => 1 - 2 * (column & 1);

    private bool TryLoadRows(ReadOnlySpan<int> facets, out int exponent)
    {
        int d = Columns, constants = planes.Size - planes.FreeCount;
        Room.For(ref entries, d * d);
        Room.For(ref entryErrors, d * d);
        Room.For(ref supports, d).Clear();
        exponent = 0;
        for (int row = 0; row < facets.Length; row++)
        {
            ReadOnlySpan<double> plane = planes.Rounded(facets[row]);
            Span<double> entry = entries.AsSpan(row * d, d), error = entryErrors.AsSpan(row * d, d);
            for (int column = 0; column < d - 1; column++)
                (entry[column], error[column]) = (plane[planes.Free[column]], Math.Abs(plane[planes.Free[column]]));
            (entry[^1], error[^1]) =
                (Small.Dot(plane, planes.FixedValues), (2 * constants - 1) * Small.AbsDot(plane, planes.FixedValues));

            int power = -Math.Clamp(Math.ILogB(Small.MaxMagnitude(error)), -900, 900);
            double factor = Math.ScaleB(1, power);
            exponent += power;
            for (int column = 0; column < d; column++)
            {
                if (error[column] != 0 && !(error[column] * factor is > LeastEntry and < 4))
                    return false;
                supports[row] |= (error[column] != 0 ? 1 : 0) << column;
                (entry[column], error[column]) = (entry[column] * factor, error[column] * factor * Rounding.Unit);
            }
        }

        return true;
    }

    // A vertex is often tested against many forms in a row, so its minors are kept.
    private Span<ExactNumber> ExactMinors(ReadOnlySpan<int> facets)
    {
        int d = Columns;
        Span<ExactNumber> minor = ExactNumber.Many(ref exactMinors, (1 << d) - 1);
        if (hasMinors && facets.SequenceEqual(minorFacets.AsSpan(0, facets.Length)))
            return minor;
        ReadOnlySpan<ExactNumber> entry = LoadRowsExactly(facets);
        minor[0].Set(1);
        for (int set = 1; set < minor.Length; set++)
        {
            minor[set].Clear();
            for (int rest = set, row = BitOperations.PopCount((uint)set) - 1, sign = 1; rest != 0; rest &= rest - 1, sign = -sign)
            {
                int column = BitOperations.TrailingZeroCount(rest);
                minor[set].AddProduct(minor[set ^ (1 << column)], entry[row * d + column], sign);
            }
        }

        facets.CopyTo(Room.For(ref minorFacets, facets.Length));
        hasMinors = true;
        return minor;
    }

    private Span<ExactNumber> LoadRowsExactly(ReadOnlySpan<int> facets)
    {
        int d = Columns;
        Span<ExactNumber> entry = ExactNumber.Many(ref exactEntries, d * d);
        for (int row = 0; row < facets.Length; row++)
        {
            scale.Set(1);
            for (int column = 0; column < d; column++)
                entry[row * d + column].Clear();
            for (int column = 0; column < d - 1; column++)
                planes.AddCoefficient(entry[row * d + column], facets[row], planes.Free[column], scale);
            for (int j = 0; j < planes.Size; j++)
            {
                if (planes.FixedValues[j] == 0)
                    continue;
                scale.Set(planes.FixedValues[j]);
                planes.AddCoefficient(entry[row * d + d - 1], facets[row], j, scale);
            }
        }

        return entry;
    }
}

using FracKernel.Parametric;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>
/// Turns tangents at a point and multipliers of the rows into a proof: their sum is affine, and its least value on the box is
/// found in interval arithmetic, after Neumaier and Shcherbina (2004).
/// </summary>
internal sealed class TangentBound(Polyhedron region, double[] x)
{
    // As for linear programs: rounding leaves a slope on every variable, and none is harmless over an infinite range. There a
    // slope below this part of the terms that cancel in it is charged only over the range about the point.
    private const double Negligible = 1e-12;

    // Far out in a flat valley, products cancel that are huge beside a real slope. So over the point's own length a slope must
    // also come to less than this part of the bulk: the values and the first-order terms, without those products.
    private const double NegligibleInBulk = 1e-10;
    private readonly double[] lengths = [.. x.Select((value, j) => Math.Abs(value) + region.Scale[j] / 64)];
    private readonly Interval[] slopes = new Interval[x.Length];
    private readonly double[] sizes = new double[x.Length];
    private Interval constant;
    private double bulk;

    /// <summary>Whether the multipliers of a projection that failed prove a region empty.</summary>
    public static bool ShowsEmpty(Polyhedron region, double[] x)
    {
        var proof = new TangentBound(region, x);
        proof.AddRows(region.Multipliers);
        return proof.Least() > 0;
    }

    /// <summary>Adds height + multiple * gradient . step, for the gradient of a quadric as it computes it.</summary>
    public void Add(Interval height, Interval multiple, double[] gradient, in Quadric quadric)
    {
        double[] terms = new double[x.Length];
        quadric.AddSlopeSizes(lengths, 1, terms);
        constant += height;
        bulk += height.Magnitude
            + multiple.Magnitude * (Small.AbsDot(gradient, lengths) + Numbers.Magnitude(quadric.Linear, lengths));
        for (int j = 0; j < x.Length; j++)
        {
            if (terms[j] == 0)
                continue;
            slopes[j] +=
                multiple * Interval.About(gradient[j], Numbers.Epsilon * Math.Abs(gradient[j]) + quadric.Doubt * terms[j]);
            sizes[j] += multiple.Magnitude * terms[j];
        }
    }

    /// <summary>Adds the rows, with multipliers that are positive at a lower limit.</summary>
    public void AddRows(ReadOnlySpan<double> multipliers)
    {
        foreach ((int k, DenseRow row) in region.Rows.Index())
        {
            if (multipliers[k] == 0 || multipliers[k] * row.SafeRoomAt(x) is not { Lower: > double.NegativeInfinity } room)
                continue;
            constant += room.Lower;
            bulk += Math.Abs(multipliers[k]) * Small.AbsDot(row.Slopes, lengths);
            for (int j = 0; j < x.Length; j++)
            {
                slopes[j] -= multipliers[k] * (Interval)row.Slopes[j];
                sizes[j] += Math.Abs(multipliers[k] * row.Slopes[j]);
            }
        }
    }

    /// <summary>A number that the sum of the tangents is never below on the region.</summary>
    public double Least()
    {
        Interval least = constant;
        for (int j = 0; j < x.Length; j++)
        {
            double near = Math.Max(region.Scale[j], 2 * Math.Abs(x[j]));
            double negligible = double.MinNumber(Negligible * sizes[j], NegligibleInBulk * bulk / lengths[j]);
            (double down, double up) = region.Box[j] - x[j];
            least += slopes[j] * new Interval(
                -down > Region.Far * near && slopes[j].Upper <= negligible ? -near : down,
                up > Region.Far * near && slopes[j].Lower >= -negligible ? near : up);
        }

        return least.Lower;
    }
}

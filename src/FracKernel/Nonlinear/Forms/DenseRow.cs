using FracKernel.Parametric;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>A dense row: slopes . x lies within the limits.</summary>
internal sealed record DenseRow(double[] Slopes, Interval Limits)
{
    public static DenseRow Of(Constraint constraint, int variables)
    {
        double[] slopes = new double[variables];
        constraint.Form.CopyCoefficientsTo(slopes);
        var limits = new Interval(constraint.Lower, constraint.Upper);
        return new DenseRow(slopes, constraint.Form.Constant == 0 ? limits : limits - constraint.Form.Constant);
    }

    /// <summary>The limits on slopes . step for a step from <paramref name="x"/>, as they are computed.</summary>
    public Interval RoomAt(ReadOnlySpan<double> x)
    {
        var form = new LinearForm(Slopes, 0);
        double lower = double.IsFinite(Limits.Lower) ? -Numbers.Accurate(form, x, -Limits.Lower) : Limits.Lower;
        double upper = Limits.Upper == Limits.Lower ? lower
            : double.IsFinite(Limits.Upper) ? -Numbers.Accurate(form, x, -Limits.Upper)
            : Limits.Upper;
        return new Interval(lower, upper);
    }

    /// <summary>
    /// Those limits for a proof. They are eased by a rounding of each term, as decimals that add up on paper need.
    /// </summary>
    public Interval SafeRoomAt(ReadOnlySpan<double> x) =>
        RoomAt(x) + Interval.About(0, Numbers.Epsilon * Small.AbsDot(Slopes, x));

    /// <summary>Narrows each side of a box to what the row and the other sides allow; tells whether one gained much.</summary>
    public bool Narrow(Span<Interval> box) => Narrow(box, 1, Limits.Upper) | Narrow(box, -1, -Limits.Lower);

    /// <summary>From sign slopes . x &lt;= limit: each term is at most the limit less the least values of the others.</summary>
    private bool Narrow(Span<Interval> box, int sign, double limit)
    {
        static double Least(double slope, Interval side) => slope == 0 ? 0 : slope * (slope > 0 ? side.Lower : side.Upper);
        (double room, double size, int open, int terms, bool gained) = (limit, Math.Abs(limit), 0, 0, false);
        for (int j = 0; j < box.Length && double.IsFinite(limit); j++)
        {
            double least = Least(sign * Slopes[j], box[j]);
            (room, size, open) = double.IsFinite(least) ? (room - least, size + Math.Abs(least), open) : (room, size, open + 1);
            terms += double.IsFinite(least) && least != 0 ? 1 : 0;
        }

        for (int j = 0; j < box.Length && open < 2 && double.IsFinite(room); j++)
        {
            double slope = sign * Slopes[j], least = Least(slope, box[j]), width = box[j].Width;
            if (slope == 0 || (open == 1 && double.IsFinite(least)))
                continue;

            // Where the row is a plain bound, as sum x <= 1 is for x >= 0, a point must be able to rest on it exactly.
            double own = open == 0 ? least : 0;
            bool isExact = terms == (own == 0 ? 0 : 1) && Numbers.Scale(Math.Abs(slope)) == Math.Abs(slope);
            double end = (isExact ? limit : room + own + (box.Length + 4) * Numbers.Epsilon * size) / slope;
            gained |= open == 1 && double.IsInfinity(slope > 0 ? box[j].Upper : box[j].Lower);
            box[j] = slope > 0
                ? box[j] with { Upper = Math.Min(box[j].Upper, end) }
                : box[j] with { Lower = Math.Max(box[j].Lower, end) };
            gained |= box[j].Width < 0.75 * width;
        }

        return gained;
    }
}

using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>
/// Moves a row outward where the rounding of its data, and not its meaning, would decide the region's shape: as when 0.1 + 0.2
/// misses 0.3, or an equation repeated in decimals crosses its twin at one point.
/// </summary>
internal sealed class RowEasing(Planes planes)
{
    private double[] outward = [];
    private bool mayTilt;

    /// <summary>Whether a row was tilted to spare a ray, though it leaves room in the region anyway.</summary>
    public bool HasTilted { get; private set; }

    /// <summary>Whether any row was moved at all.</summary>
    public bool HasEased { get; private set; }

    public void Reset(bool mayTilt) => (this.mayTilt, HasTilted, HasEased) = (mayTilt, false, false);

    /// <summary>
    /// A plane to cut the cone by in place of a row's: the same one, or one whose half-space holds all of the row's part.
    /// </summary>
    public int Ease(Cone cone, int plane)
    {
        ReadOnlySpan<double> row = planes.Rounded(plane);
        bool roomInside = false, keepsCorner = false, grazesRay = false;
        double graze = 0, leastMiss = double.PositiveInfinity;
        for (int v = 0; v < cone.Count; v++)
        {
            double size = Small.AbsDot(row, cone[v]), value = Small.Dot(row, cone[v]), rounding = ExactRegion.DataRounding * size;
            value = Math.Abs(value) < 1e-9 * size ? cone.Value(row, v) : value;
            roomInside |= value > rounding;
            keepsCorner |= value >= -rounding && !cone.IsRay(v);
            if (!(value < 0))
                continue;
            if (cone.IsRay(v))
                grazesRay |= -value <= rounding;
            else if (-value <= rounding)
                graze = Math.Max(graze, -value / cone[v][^1]);
            else
                leastMiss = Math.Min(leastMiss, -value / cone[v][^1]);
        }

        // What is rounding at a far corner may be a clear miss at a near one.
        double shift = roomInside || leastMiss <= 2 * graze ? 0 : 2 * graze;
        bool tilt = grazesRay && (roomInside ? mayTilt : keepsCorner);
        HasTilted |= tilt && roomInside;
        if (shift == 0 && !tilt)
            return plane;

        HasEased = true;
        Span<double> form = Room.For(ref outward, row.Length);
        form.Clear();
        if (tilt)
            Tilt(cone, row, form);
        form[^1] += shift;
        return planes.Add(1, row, 1, form);
    }

    /// <summary>
    /// A form that is nowhere negative on the cone, and adds to each coefficient a few units of its own rounding.
    /// </summary>
    private static void Tilt(Cone cone, ReadOnlySpan<double> row, Span<double> form)
    {
        for (int j = 0; j < form.Length - 1; j++)
        {
            (bool rises, bool falls) = (false, false);
            for (int v = 0; v < cone.Count; v++)
                (rises, falls) = (rises || (cone.IsRay(v) && cone[v][j] > 0), falls || (cone.IsRay(v) && cone[v][j] < 0));
            form[j] = rises == falls ? 0 : (rises ? 2 : -2) * ExactRegion.DataRounding * Math.Abs(row[j]);
        }

        double constant = 0;
        for (int v = 0; v < cone.Count; v++)
        {
            if (!cone.IsRay(v))
                constant = Math.Max(constant, (1e-6 * Small.AbsDot(form, cone[v]) - Small.Dot(form, cone[v])) / cone[v][^1]);
        }

        form[^1] = constant;
    }
}

using FracKernel.Highs;
using FracKernel.Parametric;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>A region in the problem's own coordinates: a box, dense rows and integrality.</summary>
internal sealed class Polyhedron(Interval[] box, DenseRow[] rows, bool[] isInteger, double[] scale, Budget budget)
{
    private const double Noise = 1e-11, MostBreach = 1e-9;
    private const int Passes = 6;
    private QuadraticProgram? program;

    /// <summary>The bounds, given or implied.</summary>
    public Interval[] Box => box;

    public DenseRow[] Rows => rows;

    public bool[] IsInteger => isInteger;

    /// <summary>A step in each variable that is neither small nor large for the problem.</summary>
    public double[] Scale => scale;

    public Budget Budget => budget;

    /// <summary>The rows' multipliers in the last projection.</summary>
    public ReadOnlySpan<double> Multipliers => program!.Multipliers;

    public int Variables => box.Length;

    public bool HasIntegers => isInteger.AsSpan().Contains(true);

    public bool IsBounded => Array.TrueForAll(box, side => double.IsFinite(side.Width));

    /// <summary>The part within a smaller box.</summary>
    public Polyhedron Within(Interval[] part) => new(part, rows, isInteger, scale, budget);

    /// <summary>The continuous relaxation within another box.</summary>
    public Polyhedron Relaxed(Interval[] within) => new(within, rows, new bool[Variables], scale, budget);

    /// <summary>Narrows a box by the rows and by integrality; false if nothing is left of it.</summary>
    public bool Narrow(Span<Interval> within)
    {
        for (int pass = 0; RoundInwards(within); pass++)
        {
            bool gained = false;
            foreach (DenseRow row in rows)
                gained |= row.Narrow(within);
            if (!gained || pass == Passes)
                return RoundInwards(within);
        }

        return false;
    }

    /// <summary>Moves a point, in place, to a feasible one nearby with its integers rounded; false if none was found.</summary>
    public bool Admit(Span<double> x)
    {
        for (int attempt = 0; attempt < 3; attempt++)
        {
            for (int j = 0; j < x.Length; j++)
                x[j] = Math.Clamp(isInteger[j] ? Math.Round(x[j]) : x[j], box[j].Lower, box[j].Upper) + 0.0;
            if (!double.IsFinite(Small.MaxMagnitude(x)))
                return false;
            if (HoldsRows(x))
                return true;
            if (!isInteger.AsSpan().Contains(false) || Project(x) != Outcome.Optimal)
                return false;
        }

        return false;
    }

    /// <summary>Moves the continuous variables to the nearest point of the region, if there seems to be one.</summary>
    public Outcome Project(Span<double> x)
    {
        int n = Variables;
        double[] units = new double[n];
        (program ??= new QuadraticProgram(budget)).Reset(n);
        for (int j = 0; j < n; j++)
        {
            units[j] = isInteger[j] ? 0 : Math.Max(scale[j], Math.Min(Math.Abs(x[j]), box[j].Width));
            program.Hessian[j * n + j] = 1;
            program.Bounds[j] = units[j] > 0
                ? new Interval((box[j].Lower - x[j]) / units[j], (box[j].Upper - x[j]) / units[j])
                : 0;
        }

        foreach (DenseRow row in rows)
        {
            Span<double> slopes = program.AddRow(row.SafeRoomAt(x));
            for (int j = 0; j < n; j++)
                slopes[j] = row.Slopes[j] * units[j];
        }

        Outcome outcome = program.Factor() ? program.Solve() : Outcome.Failed;
        for (int j = 0; j < n && outcome == Outcome.Optimal; j++)
            x[j] = Step(x[j], units[j] * program.Point[j], box[j]);
        return outcome;
    }

    /// <summary>x + step within a range, and exactly on an end that it reaches but for rounding.</summary>
    public static double Step(double x, double step, Interval range)
    {
        double next = x + step, noise = 1e-13 * Math.Abs(step);
        return next <= range.Lower + noise ? range.Lower : next >= range.Upper - noise ? range.Upper : next;
    }

    /// <summary>
    /// The direction of the region's recession cone nearest to one given, with largest entry 1; null if it is zero.
    /// </summary>
    public double[]? RayNear(ReadOnlySpan<double> direction)
    {
        static Interval Cone(Interval range) =>
            new(double.IsFinite(range.Lower) ? 0 : range.Lower, double.IsFinite(range.Upper) ? 0 : range.Upper);
        DenseRow[] sides = Array.ConvertAll(rows, row => row with { Limits = Cone(row.Limits) });
        var cone = new Polyhedron(Array.ConvertAll(box, Cone), sides, new bool[Variables], scale, budget);
        double[] ray = direction.ToArray();
        Small.Divide(ray, InScales(ray));
        if (!cone.Admit(ray) || !(InScales(ray) > 1e-3))
            return null;
        for (int j = 0; j < ray.Length; j++)
            ray[j] = Math.Abs(ray[j]) > Noise * scale[j] ? ray[j] : 0;
        Small.Divide(ray, Small.MaxMagnitude(ray));
        return ray;
    }

    /// <summary>The largest entry of a step, each in its variable's scale.</summary>
    public double InScales(ReadOnlySpan<double> step)
    {
        double largest = 0;
        for (int j = 0; j < step.Length; j++)
            largest = scale[j] > 0 ? Math.Max(largest, Math.Abs(step[j]) / scale[j]) : largest;
        return largest;
    }

    private bool RoundInwards(Span<Interval> within)
    {
        for (int j = 0; j < within.Length; j++)
        {
            if (isInteger[j])
                within[j] = new Interval(Math.Ceiling(within[j].Lower), Math.Floor(within[j].Upper));
            if (within[j].Lower > within[j].Upper)
                return false;
        }

        return true;
    }

    private bool HoldsRows(ReadOnlySpan<double> x)
    {
        foreach (DenseRow row in rows)
        {
            double breach = row.RoomAt(x).Least;
            if (breach == 0)
                continue;
            double size = Small.AbsDot(row.Slopes, x), allowed = 16 * Numbers.Epsilon * size;
            for (int j = 0; j < x.Length; j++)
                allowed += isInteger[j] ? 0 : Noise / 100 * Math.Abs(row.Slopes[j]) * scale[j];
            if (!(breach <= Math.Min(allowed, MostBreach * Math.Max(size, Numbers.Largest(row.Slopes)))))
                return false;
        }

        return true;
    }
}

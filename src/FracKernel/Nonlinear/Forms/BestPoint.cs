using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>The best feasible point so far, and whether the objective goes on falling from it towards infinity.</summary>
internal sealed class BestPoint(Goal goal, Polyhedron region, Tolerance tolerance)
{
    // A search aims a little inside the gap, and a walk to infinity much closer.
    private const double Aim = 0.9, WalkAim = 1e-3, Stride = 4, Fading = 256, Harmless = 0.01;
    private const int MostStrides = 40;
    private readonly double[] trial = new double[region.Variables];
    private double size;

    public Goal Goal => goal;

    public Polyhedron Region => region;

    public Tolerance Tolerance => tolerance;

    public double[] Point { get; } = new double[region.Variables];

    /// <summary>The value at the point, or a little more if that owes something to the rounding of a row.</summary>
    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>The direction in which the value keeps falling; null unless it was seen to.</summary>
    public double[]? Ray { get; set; }

    public bool IsUnbounded { get; private set; }

    /// <summary>
    /// For a search that only asks whether the goal stays above a threshold: that, and when a point refutes it.
    /// </summary>
    public (double Threshold, Func<double[], double, bool> Refutes)? Question { get; init; }

    /// <summary>Whether there is nothing more to search for.</summary>
    public bool IsFinal { get; private set; }

    /// <summary>A part of the region that is proved to be no better than this needs no more search.</summary>
    public double Cutoff => Question?.Threshold ?? (double.IsFinite(Value) ? Value - Aim * tolerance.At(Value) : Value);

    /// <summary>The error that the value may have.</summary>
    public double Noise => 8 * Numbers.Epsilon * size;

    /// <summary>Takes the feasible point nearest to a candidate, if it is better; tells whether it was.</summary>
    public bool Offer(ReadOnlySpan<double> candidate)
    {
        (double value, double terms) = IsFinal ? (double.NaN, 0) : Try(candidate);

        // Far out, a row is held only to a rounding of the point, which must not pass for a gain.
        if (value < Value && Question is null && region.Rows.Length > 0 && double.IsFinite(Value))
            value += Math.Max(0, Drift(trial) - Harmless * tolerance.At(value));
        if (!(value < Value))
            return false;
        bool mayBeFar = Question is null && double.IsFinite(Value) && !region.IsBounded;
        if (mayBeFar && (Numbers.Epsilon * terms > tolerance.ScaleAt(value) || IsLostAt(trial)))
            return false;
        trial.CopyTo(Point, 0);
        (Value, size, Ray) = (value, terms, null);
        IsFinal = Question?.Refutes(Point, value) ?? false;
        return true;
    }

    /// <summary>
    /// Walks out along a path, whose argument is the factor by which its point is further away, for as long as that gains much.
    /// If the gains fade, and are not lost again further out, the optimum seems to be at infinity.
    /// </summary>
    public void Follow(Func<double, double[]> path)
    {
        (double factor, double gain, int strides) = (Stride, double.PositiveInfinity, 0);
        double[]? ray = null;
        for (; strides < 2 || (gain > WalkAim * tolerance.At(Value) && strides < MostStrides); strides++, factor *= Stride)
        {
            (double[] from, double[] to) = ([.. Point], path(factor));
            (double rise, double noise) = RiseTo(to);
            if (!(rise < -noise) || !Offer(to))
            {
                if (strides < 2 || !(gain <= Fading * noise))
                    return;
                break;
            }

            bool isGrowing = -rise > gain;
            (gain, ray) = (-rise, region.RayNear([.. Point.Zip(from, (end, start) => end - start)]));
            if (Question is null && isGrowing && ray is not null && goal.FallsForever(Point, ray))
                (Ray, IsUnbounded, IsFinal) = (ray, true, true);
            if (IsFinal)
                return;
        }

        if (RiseTo(path(256 * factor)) is var beyond && beyond.Rise <= beyond.Noise)
            Ray = ray;
    }

    /// <summary>How much worse the feasible point nearest to a candidate is, and how much of that rounding can explain.</summary>
    public (double Rise, double Noise) RiseTo(ReadOnlySpan<double> candidate) =>
        Try(candidate).Value is var value && double.IsNaN(value) ? (value, value) : (value - Value, Noise + Drift(trial));

    /// <summary>How far the value moves with a few roundings of the variables that have no bound.</summary>
    private double Drift(double[] x) => region.IsBounded ? 0 : 32 * Numbers.Epsilon
        * goal.Sensitivity(x, [.. x.Select((value, j) => double.IsFinite(region.Box[j].Width) ? 0 : value)]);

    private bool IsLostAt(double[] x) =>
        Array.Exists(goal.Terms, term => term.Numerator.IsLostAt(x, region.Scale) || term.Denominator.IsLostAt(x, region.Scale));

    private (double Value, double Size) Try(ReadOnlySpan<double> candidate)
    {
        candidate.CopyTo(trial);
        return region.Admit(trial) && goal.At(trial) is var found && double.IsFinite(found.Value) ? found : (double.NaN, 0);
    }
}

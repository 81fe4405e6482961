using FracKernel.Parametric;

namespace FracKernel.Nonlinear;

/// <summary>The best feasible point so far, and whether the objective goes on falling from it towards infinity.</summary>
internal sealed class BestPoint(Goal goal, Polyhedron region, Tolerance tolerance)
{
    // A search aims a little inside the gap, and a walk to infinity much closer.
    private const double Aim = 0.9, WalkAim = 1e-3, Stride = 4;
    private const int MostStrides = 40;
    private readonly double[] trial = new double[region.Variables];
    private double size;

    public Polyhedron Region => region;

    public Tolerance Tolerance => tolerance;

    public double[] Point { get; } = new double[region.Variables];

    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>The direction in which the value keeps falling; null unless it was seen to.</summary>
    public double[]? Ray { get; set; }

    public bool IsUnbounded { get; private set; }

    /// <summary>For a search that only asks whether the goal stays above a threshold: that, and when a point refutes it.</summary>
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
        if (!(value < Value))
            return false;
        trial.CopyTo(Point, 0);
        (Value, size, Ray) = (value, terms, null);
        IsFinal = Question?.Refutes(Point, value) ?? false;
        return true;
    }

    /// <summary>
    /// Walks out along a path, whose argument is the factor by which its point is further away, for as long as that gains much.
    /// If it then still gains, the optimum seems to be at infinity.
    /// </summary>
    public void Follow(Func<double, double[]> path)
    {
        double factor = Stride, gain = double.PositiveInfinity;
        for (int stride = 0; stride < MostStrides && gain > WalkAim * tolerance.At(Value); stride++, factor *= Stride)
        {
            (double before, double[] from) = (Value, [.. Point]);
            if (!Offer(path(factor)) || IsFinal)
                return;
            gain = before - Value;
            if (Question is null && RayTo(from, Point) is { } ray && goal.FallsForever(Point, ray))
            {
                (Ray, IsUnbounded, IsFinal) = (ray, true, true);
                return;
            }
        }

        (double next, double farthest) = (ValueNear(path(factor)), ValueNear(path(1024 * factor)));
        if (next < Value - Noise && farthest < next)
            Ray = RayTo(Point, trial);
    }

    /// <summary>The value at the feasible point nearest to a candidate; NaN if none is found.</summary>
    public double ValueNear(ReadOnlySpan<double> candidate) => Try(candidate).Value;

    private (double Value, double Size) Try(ReadOnlySpan<double> candidate)
    {
        candidate.CopyTo(trial);
        return region.Admit(trial) && goal.At(trial) is var found && double.IsFinite(found.Value) ? found : (double.NaN, 0);
    }

    private double[]? RayTo(double[] from, double[] to) => region.RayNear([.. to.Select((end, j) => end - from[j])]);
}

using FracKernel.Parametric;

namespace FracKernel.Nonlinear;

/// <summary>A bounded box, with local coordinates h in [-1, 1] for the point centre + radius h.</summary>
internal sealed class Box(int variables)
{
    public Interval[] Sides { get; } = new Interval[variables];

    public double[] Centre { get; } = new double[variables];

    public double[] Radius { get; } = new double[variables];

    /// <summary>The greatest absolute value of each coordinate.</summary>
    public double[] Reach { get; } = new double[variables];

    public void Set(ReadOnlySpan<Interval> sides)
    {
        for (int j = 0; j < sides.Length; j++)
        {
            (double lower, double upper) = Sides[j] = sides[j];
            Centre[j] = lower == upper ? lower : lower / 2 + upper / 2;
            Radius[j] = Math.Max(upper - Centre[j], Centre[j] - lower) * (1 + Numbers.Epsilon);
            Reach[j] = Math.Abs(Centre[j]) + Radius[j];
        }
    }

    public double At(int j, double local) => Polyhedron.Step(Centre[j], Radius[j] * local, Sides[j]);

    /// <summary>The part of a side that a range of its local coordinate covers.</summary>
    public Interval Part(int j, Interval local) => (Centre[j] + Radius[j] * local).Within(Sides[j]);
}

using System.Numerics.Tensors;

namespace FracKernel.Applications.Tables;

/// <summary>
/// Coordinates about a quotient p0 / q0, in which a unit step changes the errors by about their own size, or q by about q0. In
/// plain coefficients a good fit is a near cancellation, and q may span ten powers of ten. q's mean stays 1.
/// </summary>
internal sealed class FitFrame
{
    // Keeps a step that the samples cannot see from growing without limit.
    private const double Damping = 0.1;
    private const double SteepestFall = 1.0 / 32;
    private readonly Quotient centre;
    private readonly double unit;
    private readonly Quotient[] axes;

    /// <summary>A frame for errors of size <paramref name="unit"/> in values of size <paramref name="size"/>.</summary>
    public FitFrame(Quotient centre, IReadOnlyCollection<Sample> samples, double unit, double size, Effort effort)
    {
        (this.centre, this.unit) = (centre, unit);
        (int above, int below) = (centre.Numerator.Length, centre.Denominator.Length);
        double[] Effects(double[] step) =>
        [
            .. samples.Select(sample => Residual(Split(step), sample)),
            .. samples.Select(sample => Denominator(Split(step), sample.Place)),
            .. step.Select((value, j) => Damping * value / (j < above ? size : 1)),
        ];
        Quotient Split(double[] step) => new(step[..above], [0, .. step[above..]]);

        // Gram-Schmidt, twice over. Whatever its rounding, the steps are triangular and so span every quotient.
        List<(double[] Step, double[] Effects)> done = [];
        for (int k = 0; k < above + below - 1; k++)
        {
            double[] step = new double[above + below - 1], effects = [];
            step[k] = k < above ? unit : 1;
            for (int pass = 0; pass < 2 && !effort.IsSpent(); pass++)
                Orthogonalize(step, effects = Effects(step), done);
            done.Add((step, effects));
        }

        axes = [.. done.Select(axis => Split(axis.Step))];
    }

    public int Dimension => axes.Length;

    /// <summary>(p - y q) / q0 at a sample, in units of the error.</summary>
    public LinearForm Residual(Sample sample) =>
        new(Array.ConvertAll(axes, axis => Residual(axis, sample)), Residual(centre, sample));

    /// <summary>q / q0 at a place.</summary>
    public LinearForm Denominator(Twofold place) => new(Array.ConvertAll(axes, axis => Denominator(axis, place)), 1);

    /// <summary>The row q &gt;= floor at a place. Unless the floor is 0, it also keeps q from falling far in one step.</summary>
    public Constraint Prop(Twofold place, double floor) =>
        new(Denominator(place), floor > 0 ? Math.Max(SteepestFall, floor / Chebyshev.At(centre.Denominator, place).High) : 0);

    public Quotient At(IReadOnlyList<double> x)
    {
        double[] Combine(Func<Quotient, double[]> half) => [.. half(centre).Select((start, j) => axes.Index()
            .Select(axis => new Twofold(x[axis.Index]) * new Twofold(half(axis.Item)[j]))
            .Aggregate(new Twofold(start), (sum, term) => sum + term).High)];
        return new(Combine(quotient => quotient.Numerator), Combine(quotient => quotient.Denominator));
    }

    private static void Orthogonalize(double[] step, double[] effects, List<(double[] Step, double[] Effects)> others)
    {
        foreach ((double[] otherStep, double[] otherEffects) in others)
        {
            double overlap = TensorPrimitives.Dot<double>(effects, otherEffects);
            TensorPrimitives.MultiplyAdd(otherStep, -overlap, step, step);
            TensorPrimitives.MultiplyAdd(otherEffects, -overlap, effects, effects);
        }

        double length = TensorPrimitives.Norm<double>(effects);
        TensorPrimitives.Divide(step, length, step);
        TensorPrimitives.Divide(effects, length, effects);
    }

    private double Residual(Quotient step, Sample sample) =>
        (Chebyshev.At(step.Numerator, sample.Place)
            - new Twofold(sample.Value) * Chebyshev.At(step.Denominator, sample.Place)).High
        / Chebyshev.At(centre.Denominator, sample.Place).High / unit;

    private double Denominator(Quotient step, Twofold place) =>
        Chebyshev.At(step.Denominator, place).High / Chebyshev.At(centre.Denominator, place).High;
}

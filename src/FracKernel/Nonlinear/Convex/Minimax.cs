namespace FracKernel.Nonlinear;

/// <summary>
/// Minimises the largest of some pieces by sequential quadratic programming. If they are convex, their tangents and the
/// multipliers bound that minimum from below, on the whole region.
/// </summary>
internal sealed class Minimax(Polyhedron region, QuadraticProgram program)
{
    private const int MostSteps = 200, MostHalvings = 50, StallsToStop = 3;

    // The work ends once the value is known to this part of itself, which settles its sign.
    private const double Accuracy = 1e-4;

    // At the optimal level the value is zero, and no sign is to be had. A bound within this many roundings of it will do.
    private const double Indistinct = 1e4;
    private double[] weights = [];
    private double[]? multipliers;

    /// <summary>Moves a feasible point within a trust box. Gives the value there, and the bound.</summary>
    public (double Value, double Bound) Run(Excess[] pieces, Interval[] trust, double[] x)
    {
        (double bound, int stalls, bool isCautious) = (double.NegativeInfinity, 0, false);
        double[] divisors = Array.ConvertAll(pieces, piece => piece.Divisor);
        for (int count = 0; count < MostSteps && stalls < StallsToStop && Linearize(pieces, x) is { } tangents; count++)
        {
            var step = new NewtonStep(region, program, tangents, divisors, x);
            double value = step.Values.Max();
            if (!double.IsFinite(value))
                break;
            if (weights.Length != pieces.Length)
                (weights, multipliers) = ([.. step.Values.Select(one => one == value ? 1.0 : 0)], null);
            bool holds = stalls == 0 && multipliers is not null;
            if (!step.Pose(trust, weights, j => holds && IsPressed(step, j, x[j], trust[j]), isCautious)
                || step.Solve(step.Values, trust) is not { } next)
            {
                stalls++;
                continue;
            }

            (weights, multipliers) = step.Duals();
            bound = Math.Max(bound, Prove(pieces, tangents, x));
            double noise = step.Noise;
            if (value - bound <= Accuracy * Math.Abs(value) || (value <= noise && -bound <= Indistinct * noise))
                return (value, bound);
            double gain = value - step.Values.Select((one, i) => one + step.Rise(i, next)).Max();
            double length = Advance(pieces, step, trust, x, next, gain);
            isCautious = length < 0.25 && !isCautious;
            stalls = length == 0 || gain <= Math.Max(noise, -Accuracy * Accuracy * value) ? stalls + 1 : 0;
        }

        return (Largest(pieces, x), bound);
    }

    private static double Largest(Excess[] pieces, double[] x) => pieces.Select(piece => piece.At(x)).Aggregate(Math.Max);

    private (Tangent F, Tangent G)[]? Linearize(Excess[] pieces, double[] x)
    {
        var tangents = new (Tangent, Tangent)[pieces.Length];
        for (int i = 0; i < pieces.Length && !region.Budget.IsSpent(); i++)
            tangents[i] = (new Tangent(pieces[i].F, pieces[i].A, x, region), new Tangent(pieces[i].G, pieces[i].B, x, region));
        return region.Budget.IsSpent() ? null : tangents;
    }

    /// <summary>
    /// Whether the last multipliers press a variable against its bound. Leaving those out makes a step far cheaper.
    /// </summary>
    private bool IsPressed(NewtonStep step, int j, double value, Interval side)
    {
        if (value != side.Lower && value != side.Upper)
            return false;
        double slope = 0;
        for (int i = 0; i < weights.Length; i++)
            slope += weights[i] == 0 ? 0 : weights[i] * step.Slope(i, j);
        for (int k = 0; k < multipliers!.Length; k++)
            slope -= multipliers[k] * region.Rows[k].Slopes[j];
        return value == side.Lower ? slope > 0 : slope < 0;
    }

    private double Prove(Excess[] pieces, (Tangent F, Tangent G)[] tangents, double[] x)
    {
        var bound = new TangentBound(region, x);
        for (int i = 0; i < pieces.Length; i++)
        {
            if (weights[i] == 0)
                continue;
            if (!(weights[i] > 0) || !pieces[i].IsConvex(1, region.Budget))
                return double.NegativeInfinity;
            tangents[i].F.AddTo(bound, weights[i] / pieces[i].Divisor);
            tangents[i].G.AddTo(bound, weights[i] / pieces[i].Divisor);
        }

        bound.AddRows(multipliers);
        return bound.Least();
    }

    /// <summary>
    /// Moves x towards the next point, as far as the value falls, and gives that part of the way. Where pieces meet along a
    /// curve a full step leaves it, so the step is first tried again with the values that it met.
    /// </summary>
    private double Advance(Excess[] pieces, NewtonStep step, Interval[] trust, double[] x, double[] next, double gain)
    {
        double ceiling = step.Values.Max() + step.Noise;
        bool Takes(double[]? point, double length)
        {
            bool falls =
                point is not null && region.Admit(point) && Largest(pieces, point) <= ceiling - 0.1 * length * Math.Max(0, gain);
            if (falls)
                point!.CopyTo(x, 0);
            return falls;
        }

        double[]? Corrected() => step.Solve([.. pieces.Select((piece, i) => piece.At(next) - step.Rise(i, next))], trust);
        if (Takes(next, 1) || (pieces.Length > 1 && Takes(Corrected(), 1)))
            return 1;
        for (int halvings = 1; halvings <= MostHalvings && !region.Budget.IsSpent(); halvings++)
        {
            double length = Math.ScaleB(1, -halvings);
            if (Takes([.. x.Select((from, j) => from + length * (next[j] - from))], length))
                return length;
        }

        return 0;
    }
}

using FracKernel.Highs;
using FracKernel.Parametric;

namespace FracKernel.Outer;

/// <summary>
/// Descends to a local minimum by simplicial decomposition: a linear program finds the vertex towards which the sum falls
/// fastest, and weight is then moved between pairs of the vertices found so far. Integers are rounded and held.
/// </summary>
internal sealed class LocalSearch(Lifting lifting, FormProgram program, BestKnown best)
{
    private const int MostVertices = 40, MostMoves = 40, LineSteps = 100;
    private const double Stationary = 1e-10;

    private readonly Summand[] terms = lifting.Terms;
    private readonly int first = Lifting.NumeratorOf(program, 0);
    private readonly double[] point = new double[program.Variables], direction = new double[program.Variables];
    private readonly List<double[]> vertices = [];
    private readonly List<double> shares = [];

    /// <summary>Starts from the y that a program's variables begin with, and offers what it reaches.</summary>
    public void Descend(ReadOnlySpan<double> y)
    {
        y[..first].CopyTo(point);
        for (int k = 0; k < 2 * terms.Length; k++)
            point[first + k] = program.Forms[k].At(point.AsSpan(0, first));
        if (lifting.Region.Integer is not { } integer)
        {
            Descend();
            return;
        }

        if (!integer.Contains(false))
            return;
        (double[] lower, double[] upper) = ([.. program.Lower], [.. program.Upper]);
        for (int j = 0; j < integer.Length; j++)
        {
            if (integer[j])
                program.Lower[j] = program.Upper[j] = Math.Round(y[j]);
        }

        if (FindVertex())
        {
            program.Values.CopyTo(point);
            Descend();
        }

        lower.CopyTo(program.Lower);
        upper.CopyTo(program.Upper);
    }

    private void Descend()
    {
        vertices.Clear();
        shares.Clear();
        Keep(point, 1);
        while (vertices.Count < MostVertices && FindVertex())
        {
            Keep(program.Values, 0);
            int moves = 0;
            while (moves < MostMoves && Move())
                moves++;
            if (moves == 0)
                break;
        }

        best.Offer(point);
    }

    private void Keep(double[] vertex, double share)
    {
        vertices.Add([.. vertex]);
        shares.Add(share);
    }

    private bool FindVertex()
    {
        if (!SetGradient())
            return false;
        Outcome outcome = program.Minimize();
        if (outcome == Outcome.Unbounded)
            best.OfferRay(point, program.Ray);
        return outcome == Outcome.Optimal;
    }

    /// <summary>Makes the gradient in the f and g the program's cost, scaled to about 1.</summary>
    private bool SetGradient()
    {
        Array.Clear(program.Cost);
        for (int term = 0, f = first; term < terms.Length; term++, f += 2)
        {
            double ratio = point[f] / point[f + 1], slope = terms[term].Weight * terms[term].Slope(ratio) / point[f + 1];
            (program.Cost[f], program.Cost[f + 1]) = (slope, -slope * ratio);
        }

        double largest = Numbers.Largest(program.Cost);
        foreach (ref double cost in program.Cost.AsSpan(first, 2 * terms.Length))
            cost /= largest;
        return double.IsNormal(largest);
    }

    /// <summary>Moves weight from the worst vertex that has any to the best one.</summary>
    private bool Move()
    {
        if (!SetGradient())
            return false;
        (int to, double lowest, int from, double highest) = (0, double.PositiveInfinity, 0, double.NegativeInfinity);
        for (int k = 0; k < vertices.Count; k++)
        {
            double cost = Numbers.Dot(program.Cost.AsSpan(first, 2 * terms.Length), vertices[k].AsSpan(first, 2 * terms.Length));
            if (cost < lowest)
                (to, lowest) = (k, cost);
            if (cost > highest && shares[k] > 0)
                (from, highest) = (k, cost);
        }

        vertices[to].CopyTo(direction);
        Numbers.AddMultiple(direction, -1, vertices[from]);
        double step = highest - lowest > Stationary ? Step(shares[from]) : 0;
        Numbers.AddMultiple(point, step, direction);
        (shares[from], shares[to]) = (shares[from] - step, shares[to] + step);
        return step > 0;
    }

    /// <summary>
    /// A step that lowers the sum: the whole one, or one near a zero of the slope, by false position and halving.
    /// </summary>
    private double Step(double most)
    {
        (double start, double lowSlope) = Along(0);
        (double value, double highSlope) = Along(most);
        (double low, double high, double step, double flat) = (0, most, most, -1e-3 * lowSlope);
        bool IsFlat(int tries) => tries == 0 ? highSlope <= 0 : Math.Min(-lowSlope, highSlope) < flat;
        for (int k = 0; k < LineSteps && low < (1 - 1e-3) * high && !(value < start && IsFlat(k)); k++)
        {
            step = highSlope > 0 && k % 3 != 2 ? low + (high - low) * lowSlope / (lowSlope - highSlope) : (low + high) / 2;
            (value, double slope) = Along(step);
            if (slope < 0 && value < start)
                (low, lowSlope) = (step, slope);
            else
                (high, highSlope) = (step, slope);
        }

        return value < start ? step : low;
    }

    private (double Value, double Slope) Along(double step)
    {
        (double value, double slope) = (0, 0);
        for (int index = 0, f = first; index < terms.Length; index++, f += 2)
        {
            Summand term = terms[index];
            double inverse = 1 / (point[f + 1] + step * direction[f + 1]), ratio = (point[f] + step * direction[f]) * inverse;
            value += term.Weight * term.Shape(ratio);
            slope += term.Weight * term.Slope(ratio) * (direction[f] - ratio * direction[f + 1]) * inverse;
        }

        return (value, slope);
    }
}

using FracKernel.Highs;

namespace FracKernel.Outer;

/// <summary>Shrinks the outline of a term by linear programs: each one proves how far (f, g) can go in one direction.</summary>
/// <param name="program">A relaxation of the points that matter.</param>
/// <param name="solved">Told of each outcome, while the program still holds its point.</param>
internal sealed class Prober(FormProgram program, Action<Outcome> solved)
{
    // A slope that a ray dictates is lowered by this part, so that the next program is bounded beyond doubt.
    private const double Margin = 2e-8, Settled = 1e-10;

    private Outcome outcome;
    private (double F, double G) point, ray;

    /// <summary>Bounds g from below if the sign is 1, and from above if it is -1.</summary>
    public Outline Denominator(int term, Outline outline, int sign)
    {
        double bound = Minimize(term, outline, 0, sign);
        return sign > 0 || double.IsPositiveInfinity(bound)
            ? outline.Within(bound, double.PositiveInfinity)
            : outline.Within(0, -bound);
    }

    /// <summary>Finds the highest line of a given slope below sign * f.</summary>
    public Outline Line(int term, Outline outline, int sign, double slope)
    {
        double bound = Minimize(term, outline, sign, -slope);
        return double.IsPositiveInfinity(bound) ? outline.Within(bound, bound) : outline.Above(sign, new Line(slope, bound));
    }

    /// <summary>Bounds sign * f / g from below by some steps of Dinkelbach's method, each of which gives a line.</summary>
    public Outline Ratio(int term, Outline outline, int sign, double level, int steps)
    {
        for (int step = 0; step < steps && double.IsFinite(level); step++)
        {
            bool wasUnbounded = step > 0 && outcome == Outcome.Unbounded;
            outline = Line(term, outline, sign, level);
            double next = outcome == Outcome.Optimal ? sign * point.F / point.G
                : outcome == Outcome.Unbounded && ray.G > Settled * Math.Abs(ray.F) ? sign * ray.F / ray.G
                : double.NaN;
            if (outcome == Outcome.Unbounded)
                next -= Margin * Math.Abs(next);
            else if (Math.Abs(next - level) <= Settled * Math.Abs(level) || (wasUnbounded && next > level))
                break;
            level = next;
        }

        return outline;
    }

    private double Minimize(int term, Outline outline, double onF, double onG)
    {
        outcome = Outcome.Infeasible;
        if (outline.IsEmpty)
            return double.PositiveInfinity;
        int f = Lifting.NumeratorOf(program, term);
        double scale = Parametric.Numbers.Scale(Math.Max(Math.Abs(onF), Math.Abs(onG)));
        Array.Clear(program.Cost);
        (program.Cost[f], program.Cost[f + 1]) = (onF / scale, onG / scale);
        outcome = program.Minimize();
        (point, ray) = ((program.Values[f], program.Values[f + 1]), (program.Ray[f], program.Ray[f + 1]));
        double bound = scale * program.Bound;
        solved(outcome);
        return bound;
    }
}

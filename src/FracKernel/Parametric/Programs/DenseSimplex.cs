using FracKernel.Highs;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>
/// The simplex method for few columns and any number of rows, where a call to HiGHS would cost more than the whole program.
/// Dual pivots reach a feasible vertex, with the costs shifted so that they can start anywhere; primal pivots then finish.
/// </summary>
internal sealed class DenseSimplex : LinearProgram
{
    private const double Tolerance = 1e-13;

    // A breach or a slope below this, which no pivot can mend, is rounding: dependent equations leave such ones.
    private const double Noise = 1e-11;
    private const int PivotsBetweenFactorings = 100, PivotsBetweenPolls = 64, Rounds = 4;

    private readonly Budget budget;
    private readonly Vertex vertex;
    private readonly double[] multipliers, scratch;
    private readonly List<int> excused = [];
    private bool isFactored;
    private int pivotsLeft;

    public DenseSimplex(int columns, Budget budget)
        : base(columns) =>
        (this.budget, vertex, multipliers, scratch) = (budget, new Vertex(this), new double[columns], new double[columns]);

    private int Columns => Cost.Length;

    public override Outcome Solve(int pivots = int.MaxValue)
    {
        excused.Clear();
        pivotsLeft = 200 + 50 * Columns;
        Refresh();
        for (int round = 0; round < Rounds; round++)
        {
            int before = pivotsLeft;
            Outcome outcome = Restore() ?? Descend(pivots);
            if (outcome is not (Outcome.Optimal or Outcome.Paused))
                return outcome;

            // Pivots gather rounding, so an optimum counts only once a fresh point and fresh multipliers confirm it.
            if (pivotsLeft < before)
                Refresh();
            if (pivotsLeft == before || outcome == Outcome.Paused)
            {
                WriteDuals(multipliers, 1);
                return outcome;
            }
        }

        return Outcome.Failed;
    }

    public override bool IsBinding(int row) => vertex.Active.AsSpan().Contains(Columns + row);

    public override void Rewrite(int first, ReadOnlySpan<int> survivors)
    {
        foreach (ref int constraint in vertex.Active.AsSpan())
        {
            if (constraint >= Columns + first)
                constraint = Columns + first + survivors.BinarySearch(constraint - Columns);
        }

        Rows.Truncate(first);
        isFactored = false;
    }

    /// <summary>The dual simplex method. Gives null once the point is feasible.</summary>
    private Outcome? Restore()
    {
        for (bool shifted = false; MostViolated() is ( >= 0 and var entering, var breach); shifted = true)
        {
            if (Spend() is { } stop)
                return stop;
            if (!shifted)
                ShiftCosts();
            int sign = Math.Sign(breach);
            vertex.FindRates(entering);
            if (Leaving(sign) is >= 0 and var place)
                Exchange(place, entering, breach);
            else if (Math.Abs(breach) <= Noise * SizeOf(entering))
                excused.Add(entering);
            else
                return ShowInfeasible(entering, sign);
        }

        return null;
    }

    /// <summary>The primal simplex method, from a feasible point.</summary>
    private Outcome Descend(int pivots)
    {
        for (double least = Tolerance; SteepestEdge(least) is >= 0 and var place; pivots--)
        {
            if (pivots == 0)
                return Outcome.Paused;
            double slope = Numbers.Dot(Cost, vertex.Edge(place)), direction = -Math.Sign(slope);
            (int blocking, Side side, double step) = Blocking(place, direction);
            if (blocking < 0 && Math.Abs(slope) > Noise * vertex.Lengths[place])
                return Outcome.Unbounded;
            if (blocking < 0 && least == Noise)
                break;
            if (blocking < 0)
            {
                least = Noise;
                continue;
            }

            if (Spend() is { } stop)
                return stop;
            Numbers.AddMultiple(Point, direction * step, vertex.Edge(place));
            vertex.FindRates(blocking);
            vertex.Pivot(place, blocking, side);
        }

        return Outcome.Optimal;
    }

    private Outcome? Spend() =>
        --pivotsLeft < 0 ? Outcome.Failed
        : pivotsLeft % PivotsBetweenPolls == 0 && budget.IsSpent() ? Outcome.Interrupted
        : budget.IsOverdueAt(pivotsLeft, 4L * Rows.AllValues.Length) ? Outcome.Interrupted
        : null;

    /// <summary>Solves for the point and the multipliers, with one step of iterative refinement.</summary>
    private void Refresh()
    {
        if (!isFactored || vertex.PivotsSinceFactoring > PivotsBetweenFactorings)
            vertex.Factor();
        isFactored = true;
        vertex.SettleSides();
        Array.Clear(Point);
        Array.Clear(multipliers);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int place = 0; place < Columns; place++)
                scratch[place] = vertex.Target(place) - (pass == 0 ? 0 : vertex.Activity(vertex.Active[place], Point));
            for (int place = 0; place < Columns; place++)
                Numbers.AddMultiple(Point, scratch[place], vertex.Edge(place));
            Cost.CopyTo(scratch);
            for (int place = 0; place < Columns && pass > 0; place++)
                Subtract(vertex.Active[place], multipliers[place], scratch);
            for (int place = 0; place < Columns; place++)
                multipliers[place] += Numbers.Dot(scratch, vertex.Edge(place));
        }
    }

    private void Subtract(int constraint, double multiple, Span<double> target)
    {
        if (constraint < Columns)
        {
            target[constraint] -= multiple;
            return;
        }

        ReadOnlySpan<int> indices = Rows.Indices(constraint - Columns);
        ReadOnlySpan<double> values = Rows.Values(constraint - Columns);
        for (int k = 0; k < values.Length; k++)
            target[indices[k]] -= multiple * values[k];
    }

    /// <summary>Gives every multiplier its optimal sign, and a small size of its own so that ties do not cycle.</summary>
    private void ShiftCosts()
    {
        for (int place = 0; place < Columns; place++)
        {
            double sign = (int)vertex.Sides[place], least = Noise * (1 + place * 0.618 % 1) * vertex.Lengths[place];
            multipliers[place] = sign * Math.Max(Math.Abs(multipliers[place]), least);
        }
    }

    /// <summary>The constraint that is furthest from its limits, and by how much it must rise; -1 if all hold.</summary>
    private (int Constraint, double Breach) MostViolated()
    {
        (int worst, double largest) = (-1, 0);
        for (int constraint = 0; constraint < Columns + Rows.Count; constraint++)
        {
            double activity = vertex.Activity(constraint, Point);
            double below = vertex.LowerOf(constraint) - activity, above = activity - vertex.UpperOf(constraint);
            double breach = double.MaxNative(below, above);
            if (breach > Math.Abs(largest) && breach > Tolerance && IsRealBreach(constraint, breach))
                (worst, largest) = (constraint, below > above ? breach : -breach);
        }

        return (worst, largest);
    }

    private bool IsRealBreach(int constraint, double breach) =>
        breach > Tolerance * SizeOf(constraint) && !vertex.Active.AsSpan().Contains(constraint) && !excused.Contains(constraint);

    private double SizeOf(int constraint) => 1 + (constraint < Columns
        ? Math.Abs(Point[constraint])
        : Numbers.Magnitude(Rows.Indices(constraint - Columns), Rows.Values(constraint - Columns), Point));

    /// <summary>Harris's ratio test: of the multipliers that reach zero about first, the one with the largest pivot.</summary>
    private int Leaving(int sign)
    {
        double reach = double.PositiveInfinity;
        for (int place = 0; place < Columns; place++)
        {
            double rate = vertex.Rates[place], length = vertex.Lengths[place];
            bool yields = Math.Abs(rate) > Vertex.SmallestPivot * length && sign * rate * (int)vertex.Sides[place] >= 0;
            scratch[place] = yields && !vertex.IsEquation(place) ? Math.Abs(rate) : 0;
            if (scratch[place] > 0)
                reach = Math.Min(reach, (Room(place) + Tolerance * length) / scratch[place]);
        }

        (int best, double largest) = (-1, 0);
        for (int place = 0; place < Columns; place++)
        {
            if (scratch[place] > largest * vertex.Lengths[place] && Room(place) <= reach * scratch[place])
                (best, largest) = (place, scratch[place] / vertex.Lengths[place]);
        }

        return best;
    }

    private double Room(int place) => Math.Max(0, (int)vertex.Sides[place] * multipliers[place]);

    private void Exchange(int place, int entering, double breach)
    {
        double multiplier = Math.Sign(breach) * Room(place) / Math.Abs(vertex.Rates[place]);
        Numbers.AddMultiple(multipliers, -multiplier, vertex.Rates);
        multipliers[place] = multiplier;
        Numbers.AddMultiple(Point, breach / vertex.Rates[place], vertex.Edge(place));
        vertex.Pivot(place, entering, breach > 0 ? Side.Lower : Side.Upper);
    }

    /// <summary>The edge along which the cost falls fastest, if faster than <paramref name="least"/>; otherwise -1.</summary>
    private int SteepestEdge(double least)
    {
        int best = -1;
        for (int place = 0; place < Columns; place++)
        {
            double slope = Numbers.Dot(Cost, vertex.Edge(place)) / vertex.Lengths[place];
            double fall = vertex.Sides[place] == Side.Pinned ? Math.Abs(slope) : -(int)vertex.Sides[place] * slope;
            if (fall > least && !vertex.IsEquation(place))
                (best, least) = (place, fall);
        }

        return best;
    }

    /// <summary>The constraint that ends an edge, or -1. Of those that are reached about first, it is the steepest.</summary>
    private (int Constraint, Side Side, double Step) Blocking(int place, double direction)
    {
        (int best, Side side, double step, double steepness) = (-1, Side.Pinned, double.PositiveInfinity, 0);
        double reach = double.PositiveInfinity;
        for (int constraint = 0; constraint < Columns + Rows.Count; constraint++)
        {
            double rate = direction * vertex.Activity(constraint, vertex.Edge(place)), speed = Math.Abs(rate);
            double limit = rate > 0 ? vertex.UpperOf(constraint) : vertex.LowerOf(constraint);
            if (speed <= Vertex.SmallestPivot * vertex.Lengths[place] || double.IsInfinity(limit))
                continue;
            double distance = Math.Max(0, (limit - vertex.Activity(constraint, Point)) / rate);
            if (distance > reach || (constraint != vertex.Active[place] && vertex.Active.AsSpan().Contains(constraint)))
                continue;
            reach = Math.Min(reach, distance + Tolerance / speed);
            if (speed > steepness || step > reach)
                (best, side, step, steepness) = (constraint, rate > 0 ? Side.Upper : Side.Lower, distance, speed);
        }

        return (best, side, step);
    }

    // The violated constraint is a combination of the active ones, each of which already does all that it can for it.
    private Outcome ShowInfeasible(int entering, int sign)
    {
        WriteDuals(vertex.Rates, -sign);
        if (entering >= Columns)
            Duals[entering - Columns] = sign;
        return Outcome.Infeasible;
    }

    private void WriteDuals(double[] byPlace, int sign)
    {
        Span<double> duals = Duals;
        duals.Clear();
        for (int place = 0; place < Columns; place++)
        {
            if (vertex.Active[place] >= Columns)
                duals[vertex.Active[place] - Columns] = sign * byPlace[place];
        }
    }
}

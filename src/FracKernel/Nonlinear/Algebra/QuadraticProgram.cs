using System.Runtime.InteropServices;
using FracKernel.Highs;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>
/// min cost . x + x'Hx / 2 within bounds and dense rows, for a definite H, by the dual active-set method of Goldfarb and Idnani.
/// The point should be of size 1. Nothing is proved here: whoever needs a bound checks the multipliers.
/// </summary>
internal sealed class QuadraticProgram(Budget budget)
{
    private const double Tolerance = 1e-14, Noise = 1e-11;
    private const int StepsBetweenPolls = 32, Rounds = 2;
    private readonly ActiveSet active = new();
    private readonly List<double> entries = [], multipliers = [], norms = [];
    private readonly List<bool> isSettled = [];

    // The bounds are constraints 0 to n - 1, and the rows follow.
    private readonly List<Interval> limits = [];
    private double[] hessian = [], cost = [], point = [];
    private int n, stepsLeft;

    /// <summary>The lower triangle of H, by rows. <see cref="Factor"/> overwrites it.</summary>
    public Span<double> Hessian => hessian.AsSpan(0, n * n);

    public Span<double> Cost => cost.AsSpan(0, n);

    public Span<Interval> Bounds => CollectionsMarshal.AsSpan(limits)[..n];

    /// <summary>The rows' limits, which may be changed between solves.</summary>
    public Span<Interval> Limits => CollectionsMarshal.AsSpan(limits)[n..];

    public Span<double> Point => point.AsSpan(0, n);

    /// <summary>One for each row, positive at a lower limit. If the program is infeasible, they are meant to show it.</summary>
    public ReadOnlySpan<double> Multipliers => CollectionsMarshal.AsSpan(multipliers)[n..];

    /// <summary>Starts a program with free variables, no rows, and H and the costs zero.</summary>
    public void Reset(int variables)
    {
        n = variables;
        if (cost.Length < n)
            (hessian, cost, point) = (new double[n * n], new double[n], new double[n]);
        Hessian.Clear();
        Cost.Clear();
        entries.Clear();
        CollectionsMarshal.SetCount(limits, n);
        Bounds.Fill(Interval.All);
    }

    /// <summary>Adds a row of zeros, for the caller to fill in before adding another.</summary>
    public Span<double> AddRow(Interval range)
    {
        limits.Add(range);
        CollectionsMarshal.SetCount(entries, entries.Count + n);
        Span<double> row = Row(limits.Count - 1);
        row.Clear();
        return row;
    }

    /// <summary>Tells whether H is definite, as it must be found before a solve.</summary>
    public bool Factor() => Triangle.Factor(Hessian, n, budget);

    public Outcome Solve()
    {
        if (!Start())
            return Outcome.Interrupted;
        for (int round = 0; round < Rounds && (round == 0 || MostViolated() >= 0); round++)
        {
            while (MostViolated() is >= 0 and var entering)
            {
                if (Enforce(entering) is { } stop)
                    return stop;
            }

            Refine();
            Rebalance();
        }

        foreach ((int constraint, int side, double multiplier) in active.Members)
            multipliers[constraint] = side * Math.Max(0, multiplier);
        return double.IsFinite(Numbers.Dot(Point, Point)) ? Outcome.Optimal : Outcome.Failed;
    }

    private Span<double> Row(int constraint) => CollectionsMarshal.AsSpan(entries).Slice((constraint - n) * n, n);

    private double Activity(int constraint, ReadOnlySpan<double> x) =>
        constraint < n ? x[constraint] : Numbers.Dot(Row(constraint), x);

    /// <summary>By how much a constraint must move towards the inside of one of its limits.</summary>
    private double Breach(int constraint, int side) =>
        side * ((side > 0 ? limits[constraint].Lower : limits[constraint].Upper) - Activity(constraint, Point));

    /// <summary>Goes to the minimum without constraints.</summary>
    private bool Start()
    {
        active.Reset(n);
        multipliers.Clear();
        isSettled.Clear();
        norms.Clear();
        for (int constraint = 0; constraint < limits.Count; constraint++)
        {
            multipliers.Add(0);
            isSettled.Add(false);
            norms.Add(constraint < n ? 1 : Math.Max(Numbers.Largest(Row(constraint)), double.Epsilon));
        }

        stepsLeft = 100 + 20 * n + 2 * limits.Count;
        Point.Clear();
        if (!Triangle.Invert(Hessian, n, active.Basis, budget))
            return false;
        for (int k = 0; k < n; k++)
            Numbers.AddMultiple(Point, -Numbers.Dot(active.Vector(k), Cost), active.Vector(k));
        return true;
    }

    private int MostViolated()
    {
        (int worst, double largest) = (-1, Tolerance);
        for (int constraint = 0; constraint < limits.Count; constraint++)
        {
            if (isSettled[constraint])
                continue;
            double activity = Activity(constraint, Point);
            double breach = double.MaxNative(limits[constraint].Lower - activity, activity - limits[constraint].Upper);
            if (breach > largest * norms[constraint])
                (worst, largest) = (constraint, breach / norms[constraint]);
        }

        return worst;
    }

    /// <summary>Raises a violated constraint's multiplier until it holds, releasing those whose multipliers reach zero.</summary>
    private Outcome? Enforce(int entering)
    {
        int side = Breach(entering, 1) > 0 ? 1 : -1;
        for (double multiplier = 0; --stepsLeft >= 0;)
        {
            if (n > StepsBetweenPolls && stepsLeft % StepsBetweenPolls == 0 && budget.IsSpent())
                return Outcome.Interrupted;
            for (int k = 0; k < n; k++)
                active.Image[k] = side * Activity(entering, active.Vector(k));
            double rate = active.Aim();
            if (rate == 0 && multiplier == 0 && IsRounding(entering, side))
            {
                isSettled[entering] = true;
                return null;
            }

            (int leaving, double partial) = FirstToVanish();
            double full = rate > 0 ? Math.Max(0, Breach(entering, side)) / rate : double.PositiveInfinity;
            double step = Math.Min(full, partial);
            if (!double.IsFinite(step))
                return ShowInfeasible(entering, side);
            Advance(step, movesPoint: rate > 0);
            multiplier += step;
            if (full <= partial)
            {
                active.Add(entering, side, multiplier, rate);
                isSettled[entering] = true;
                return null;
            }

            isSettled[active.Members[leaving].Constraint] = false;
            active.Remove(leaving);
        }

        return Outcome.Failed;
    }

    /// <summary>Whether a constraint that depends on the active ones holds once the drift of the point is taken out.</summary>
    private bool IsRounding(int entering, int side)
    {
        Refine();
        active.Aim();
        return Breach(entering, side) <= Noise * norms[entering];
    }

    private (int Place, double Step) FirstToVanish()
    {
        (int first, double least) = (-1, double.PositiveInfinity);
        for (int place = 0; place < active.Members.Count; place++)
        {
            double shift = active.Shifts[place], multiplier = Math.Max(0, active.Members[place].Multiplier);
            if (shift > 0 && multiplier < least * shift)
                (first, least) = (place, multiplier / shift);
        }

        return (first, least);
    }

    private void Advance(double step, bool movesPoint)
    {
        if (movesPoint)
            Numbers.AddMultiple(Point, step, active.Direction);
        for (int place = 0; place < active.Members.Count; place++)
            CollectionsMarshal.AsSpan(active.Members)[place].Multiplier -= step * active.Shifts[place];
    }

    /// <summary>A nearly singular H starts the point far away, and the way back leaves it off the active constraints.</summary>
    private void Refine()
    {
        for (int place = 0; place < active.Members.Count; place++)
            active.Shifts[place] = Breach(active.Members[place].Constraint, active.Members[place].Side);
        active.Correct(Point);
    }

    /// <summary>Takes the same drift out of the free directions and the multipliers, from the gradient L L' x + cost.</summary>
    private void Rebalance()
    {
        if (active.Members.Count == 0)
            return;
        Span<double> half = active.Image, gradient = active.Direction;
        half.Clear();
        for (int i = 0; i < n; i++)
            Numbers.AddMultiple(half[..(i + 1)], point[i], Hessian.Slice(i * n, i + 1));
        for (int i = 0; i < n; i++)
            gradient[i] = cost[i] + Numbers.Dot(half[..(i + 1)], Hessian.Slice(i * n, i + 1));
        foreach ((int constraint, int side, double multiplier) in active.Members)
        {
            if (constraint < n)
                gradient[constraint] -= side * multiplier;
            else
                Numbers.AddMultiple(gradient, -side * multiplier, Row(constraint));
        }

        for (int k = 0; k < n; k++)
            active.Image[k] = Numbers.Dot(active.Vector(k), gradient);
        active.Aim();
        Advance(-1, movesPoint: true);
    }

    private Outcome ShowInfeasible(int entering, int side)
    {
        for (int place = 0; place < active.Members.Count; place++)
            multipliers[active.Members[place].Constraint] = -active.Members[place].Side * active.Shifts[place];
        multipliers[entering] = side;
        return Outcome.Infeasible;
    }
}

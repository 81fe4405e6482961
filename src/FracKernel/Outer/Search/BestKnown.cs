using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>The best point and the best ray that are known, with values in the sense of a minimisation.</summary>
internal sealed class BestKnown(Problem problem, NormalForm form, Tolerance tolerance)
{
    // The search aims a little inside the gap, and never at less than rounding leaves room for.
    private const double GapAimedAt = 0.9, LeastGap = 1e-11;

    // A point that is this near to a ray's limit ties with it. A distant one may only be following the ray, so it must be nearer,
    // and one that is very far out must be better.
    private const double Tie = 1e-9, DistantTie = 1e-14;

    // A column that stands for 1 and is less than this part of the others is 0: the point is at infinity.
    private const double AtInfinity = 1e-10;

    private const double Distant = 1024;

    private Region? region, cone;
    private Summand[] terms = [];
    private double[] start = [];
    private double tie = Tie;

    public Tolerance Tolerance => tolerance;

    /// <summary>In the problem's own coordinates; empty if none is known.</summary>
    public double[] X { get; private set; } = [];

    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>In local coordinates.</summary>
    public double[]? Ray { get; private set; }

    public double Limit { get; private set; } = double.PositiveInfinity;

    public double Least => Math.Min(Value, Limit);

    /// <summary>Whether the gap is closed on a ray, and all that is left to find is a point that ties with it.</summary>
    public bool SeeksTie { get; set; }

    /// <summary>The distance from <see cref="Least"/> within which nothing need be found.</summary>
    public double Slack =>
        (SeeksTie ? Tie : Math.Max(GapAimedAt * tolerance.Gap, LeastGap)) * tolerance.ScaleAt(double.IsFinite(Least) ? Least : 0);

    public double Cutoff => !SeeksTie ? Least - Slack : IsReached ? double.NegativeInfinity : Limit + Slack / 2;

    public bool IsReached => Ray is null || Ties(Value, tie);

    /// <summary>Turns to a part of the region on which the denominators keep their signs, given one of its points.</summary>
    public void Enter(Region part, Summand[] summands, double[] point)
    {
        (region, cone, terms, start) = (part, null, summands, [.. point, 1]);
        Offer(start);
    }

    /// <summary>
    /// Takes the y that a program's variables begin with, if it is feasible once rounded. Tells whether it is the best.
    /// </summary>
    public bool Offer(ReadOnlySpan<double> y)
    {
        int n = region!.Variables;
        if (y[n] <= AtInfinity * Numbers.Largest(y[..n]) && y[n] != 1)
            return OfferRay(start, y);
        if (Admit(y) is not { } point)
            return false;

        // A near point that ties is wanted even if a distant one is a little better.
        double largest = Numbers.Largest(point), margin = largest > Region.Far ? -Tie : largest > Distant ? DistantTie : Tie;
        bool IsWanted(double value) => value < Value || (SeeksTie && !IsReached && Ties(value, margin));
        if (!IsWanted(terms.ValueAt(point)))
            return false;
        double[] x = form.Frame.ToOriginal(point.AsSpan(0, n));
        double value = NormalForm.SenseOf(problem) * problem.Ratios.Sum(term => Numbers.Accurate(term, x));
        if (!(IsWanted(value) && double.IsFinite(value) && form.IsFeasible(x)))
            return false;
        double[] previous = start;
        (X, Value, start, tie) = (x, value, point, margin);
        if (Ray is not null && cone is not null)
            OfferRay(point, Ray);

        // A distant point may be on its way to a better limit, along all its coordinates, only the large ones, or its last step.
        if (largest > Distant && !region.IsKnownBounded)
        {
            OfferRay(point, point);
            OfferRay(point, Array.ConvertAll(point, value => Math.Abs(value) > largest / Distant ? value : 0));
            OfferRay(point, [.. point.Zip(previous, (here, before) => here - before)]);
        }

        return true;
    }

    /// <summary>Follows a direction from a point, and from the best one.</summary>
    public bool OfferRay(ReadOnlySpan<double> y, ReadOnlySpan<double> direction)
    {
        if ((cone ??= region!.Cone()).AdmitRay(direction) is not { } ray)
            return false;
        double[] lifted = [.. ray, 0];

        // A ratio that is constant along the ray keeps whatever its start gains by lying outside a row.
        double[] from = Admit(y) is { } point && region!.HoldsClosely(point.AsSpan(..^1)) ? point : start;
        double limit = double.MinNumber(terms.LimitAlong(from, lifted), terms.LimitAlong(start, lifted));
        if (!(limit < Limit))
            return false;
        (Ray, Limit) = (ray, limit);
        return true;
    }

    private bool Ties(double value, double margin) =>
        double.IsFinite(Limit) && value <= Limit + margin * tolerance.ScaleAt(Limit);

    private double[]? Admit(ReadOnlySpan<double> y)
    {
        double[] u = new double[region!.Variables];
        for (int j = 0; j < u.Length; j++)
            u[j] = y[j] / y[u.Length];
        return region.Admit(u) is { } point ? [.. point, 1] : null;
    }
}

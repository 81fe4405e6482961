using FracKernel.Parametric;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>
/// Looks for a negative radicand and proves that no denominator is zero, by the cheapest means that will do. What it learns of
/// each form's range is kept with the form.
/// </summary>
internal sealed class Domain(Polyhedron region, double[] centre, Survey survey)
{
    // A value below this part of its terms is zero; so is one below the second, once a search has failed to prove a sign.
    private const double Zero = 4 * Numbers.Epsilon, Doubtful = 1e-11;

    // Neither holds for a value above this part of the form's change across the region.
    private const double Visible = 1e-6;

    // What rounding may have done to a form's coefficients, and to a point's place on a row.
    private const double Rounded = 16 * Numbers.Epsilon, Astray = 1e-11;

    // The contract asks only for a radicand that is found negative, and one that touches zero along a face defies a proof.
    private const int NodesForRadicand = 5000;

    /// <summary>Gives a result only if the problem ends here.</summary>
    public Result? Check(Goal goal)
    {
        for (int i = 0; i < goal.Terms.Length; i++)
        {
            region.Budget.CheckAt(i, 32L * region.Variables * region.Variables);
            (Form top, Form bottom, _, _) = goal.Terms[i];
            (top.Inner, bottom.Inner) = (top.Quadric.Over(region.Box), bottom.Quadric.Over(region.Box));
            if ((FindNegative(top) ?? FindNegative(bottom)) is { } x)
                return CheckAt(goal, x);
        }

        for (int i = 0; i < goal.Terms.Length; i++)
        {
            if (goal.Terms[i].Denominator.Range.Sign == 0 && CheckDenominator(goal.Terms[i].Denominator, i) is { } obstacle)
                return obstacle;
        }

        return null;
    }

    /// <summary>The result for a radicand that is negative at a feasible point; otherwise null.</summary>
    public Result? CheckAt(Goal goal, double[] x)
    {
        bool Fails(Form form) => form.IsRoot && IsNegative(form, x, form.Quadric.At(x));
        return Array.FindIndex(goal.Terms, term => Fails(term.Numerator) || Fails(term.Denominator)) is >= 0 and var i
            ? Result.Invalid($"ratios[{i}].{(Fails(goal.Terms[i].Numerator) ? "numerator" : "denominator")}: "
                + $"what is under the square root is negative at {Messages.Point(x)}")
            : null;
    }

    private static Result Vanishes(int term, double[] x) => new()
    {
        Status = Status.DenominatorVanishes,
        Ratio = term,
        X = [.. x],
        Message = $"the denominator of ratios[{term}] is zero at a feasible point",
    };

    /// <summary>Whether a value is further below zero than the digits of the form and of the point can explain.</summary>
    private bool IsNegative(Form form, double[] x, double value)
    {
        if (!(value < 0))
            return false;
        double[] gradient = new double[x.Length];
        form.Quadric.Differentiate(x, gradient);
        double size = SizeAt(form, x), rise = Small.AbsDot(gradient, region.Scale), change = ChangeAt(form, x);
        bool isOutside = Array.Exists(region.Rows, row => row.RoomAt(x).Least > 0);
        double drift = isOutside ? Astray * (rise + Small.AbsDot(gradient, x)) : 0;
        return value < -(Doubtful * Math.Min(size, change) + Rounded * size + drift);
    }

    /// <summary>
    /// How much a form changes across the region about a point. Far from the origin its terms are huge beside that, and no
    /// measure of what is small.
    /// </summary>
    private double ChangeAt(Form form, double[] x)
    {
        double[] gradient = new double[x.Length];
        form.Quadric.Differentiate(x, gradient);
        return Small.AbsDot(gradient, region.Scale) + new Quadric(default, form.Quadric.Products).SizeAt(region.Scale);
    }

    private double[]? FindNegative(Form form)
    {
        if (!form.IsRoot || form.Inner.Lower >= 0 || region.Budget.IsSpent())
            return null;
        if (form.IsSquare(region.Budget))
        {
            form.Inner = form.Inner.Within(Interval.NonNegative);
            return null;
        }

        (Goal goal, BestPoint lowest) = Ask(form, 1, Transform.Identity, 0, (x, value) => IsNegative(form, x, value));
        Bound(form, 1, lowest);
        if (form.Quadric.IsAffine && double.IsInfinity(form.Inner.Lower)
            && survey.FindPoint(form.Quadric.Linear, new(double.NegativeInfinity, -SizeAt(form, centre))) is { } far)
        {
            lowest.Offer(far);
        }

        if (!lowest.IsFinal && IsNegative(form, lowest.Point, form.Inner.Lower) && region.Variables <= BoxSearch.MostVariables)
            new BoxSearch(goal, lowest, centre) { NodeLimit = NodesForRadicand }.Run();
        return lowest.IsFinal ? lowest.Point : null;
    }

    private Result? CheckDenominator(Form form, int term)
    {
        // Between integer points a denominator may change its sign without being zero at any, so there its size is minimised.
        (int sign, bool isWhole) = (form.IsRoot || form.Quadric.At(centre) >= 0 ? 1 : -1, region.HasIntegers);

        // Far out in a valley the terms are huge, and any value would be small beside them.
        double ceiling = region.IsBounded
            ? double.PositiveInfinity
            : 1e3 * form.Quadric.SizeAt([.. centre.Zip(region.Scale, (x, step) => Math.Abs(x) + step)]);
        bool IsSmall(double[] x, double value, double limit) =>
            Math.Abs(value) <= limit && (value <= 0 || value <= Visible * ChangeAt(form, x));
        (Goal goal, BestPoint nearest) = Ask(
            form, isWhole ? 1 : sign, isWhole ? Transform.Abs : Transform.Identity, double.Epsilon,
            (x, value) => IsNegative(form, x, value) || IsSmall(x, value, Zero * Math.Min(form.Quadric.SizeAt(x), ceiling)));
        Bound(form, sign, nearest);
        bool isProved = form.Inner.Sign != 0;
        if (!isProved && !nearest.IsFinal)
        {
            if (form.Quadric.IsAffine && survey.FindPoint(form.Quadric.Linear, 0) is { } zero)
                return Vanishes(term, zero);
            isProved = form.Quadric.IsAffine
                || (region.Variables <= BoxSearch.MostVariables && new BoxSearch(goal, nearest, centre).Run() > 0);
        }

        bool isTiny = IsSmall(nearest.Point, nearest.Value, Doubtful * Math.Min(SizeAt(form, nearest.Point), ceiling));
        if (nearest.IsFinal || (!isProved && isTiny && !region.Budget.IsSpent()))
            return Vanishes(term, nearest.Value < 0 ? Crossing(form, sign, nearest.Point) : nearest.Point);
        if (!isProved)
        {
            string doubt = $"it could not be proved that the denominator of ratios[{term}] is never zero";
            return new Result { Status = Status.Limit, Message = region.Budget.Reason ?? doubt };
        }

        if (!isWhole)
            form.Inner = form.Inner.Within(sign * Interval.NonNegative);
        return null;
    }

    /// <summary>Sets up the question whether a term in a form's quadric stays above a threshold.</summary>
    private (Goal Goal, BestPoint Best) Ask(
        Form form, int sign, Transform transform, double threshold, Func<double[], double, bool> refutes)
    {
        var goal = new Goal([new Fraction(new Form(form.Quadric) { Inner = form.Inner }, Form.One, sign, transform)]);
        var best = new BestPoint(goal, region, default) { Question = (threshold, refutes) };
        best.Offer(centre);
        return (goal, best);
    }

    /// <summary>Bounds sign * quadric from below if it is affine, convex or concave, and offers the low point.</summary>
    private void Bound(Form form, int sign, BestPoint best)
    {
        (double bound, double[]? point) = form.Quadric.IsAffine
            ? survey.Minimize(form.Quadric.Linear, sign)
            : ConvexMinimum.Find(form, sign, region, centre);
        if (double.IsFinite(bound))
            form.Inner = form.Inner.Within(sign > 0 ? new(bound, double.PositiveInfinity) : new(double.NegativeInfinity, -bound));
        if (point is not null)
            best.Offer(point);
    }

    /// <summary>Where the quadric changes its sign between the centre and a point, by bisection.</summary>
    private double[] Crossing(Form form, int sign, double[] outside)
    {
        double[] inside = centre;
        for (int step = 0; step < 120; step++)
        {
            double[] middle = [.. inside.Zip(outside, (one, other) => one / 2 + other / 2)];
            (inside, outside) = sign * form.Quadric.At(middle) > 0 ? (middle, outside) : (inside, middle);
        }

        return outside;
    }

    /// <summary>The size of the terms about a point, which is not zero even at the origin.</summary>
    private double SizeAt(Form form, double[] x) =>
        form.Quadric.SizeAt([.. x.Select((value, j) => Math.Abs(value) + 1e-3 * region.Scale[j])]);
}

using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>
/// Local coordinates u, with x = centre + scale u, in which the problem has numbers near 1 whatever its units and origin.
/// Scales are powers of two, so that only the constants of forms are rounded. Integer variables stay integer.
/// </summary>
internal sealed class Frame
{
    private const int Samples = 15, Passes = 4;

    // A constant that has cancelled to less than this part of its terms tells nothing of the problem's size.
    private const double Cancelled = 1e-11, Snap = 1e-13;

    // Forms that are this many times smaller at the corner show that the origin is far out along a ray.
    private const double Shrunk = 256;
    private readonly double[] lower, upper;

    /// <summary>
    /// The centre is the point of the box nearest to <paramref name="near"/>. Without that it is the one nearest to the origin,
    /// unless the ratios show that the problem lies at the box's corner.
    /// </summary>
    public Frame(Problem problem, ReadOnlySpan<double> near = default, Budget? budget = null)
    {
        int n = problem.Variables.Length;
        (lower, upper, Centre, Scale) = (new double[n], new double[n], new double[n], new double[n]);
        for (int j = 0; j < n; j++)
        {
            Variable variable = problem.Variables[j];
            (lower[j], upper[j]) = variable.IsInteger
                ? (Math.Ceiling(variable.Lower), Math.Floor(variable.Upper))
                : (variable.Lower, variable.Upper);
            Centre[j] = Math.Max(lower[j], Math.Min(upper[j], near.IsEmpty ? 0 : near[j]));
            Scale[j] = lower[j] >= upper[j] ? 0 : variable.IsInteger ? 1 : double.NaN;
        }

        if (near.IsEmpty && Corner() is { } corner && ShrinksAt(problem, corner))
            Centre = corner;
        for (int pass = 0; pass < Passes && Scale.Contains(double.NaN); pass++)
            EstimateScales(problem, budget);
        for (int j = 0; j < n; j++)
            Scale[j] = double.IsNaN(Scale[j]) ? Numbers.Scale(upper[j] - lower[j]) : Scale[j];
    }

    public double[] Centre { get; }

    /// <summary>Zero for a fixed variable, which so drops out of every form.</summary>
    public double[] Scale { get; }

    public bool BoundsCross => lower.Where((limit, j) => limit > upper[j]).Any();

    public double LowerOf(int j) => ToLocal(j, lower[j]);

    public double UpperOf(int j) => ToLocal(j, upper[j]);

    public double[] ToLocal(ReadOnlySpan<double> x)
    {
        double[] u = new double[x.Length];
        for (int j = 0; j < u.Length; j++)
            u[j] = ToLocal(j, x[j]);
        return u;
    }

    /// <summary>A coordinate that is on a bound, or is zero but for rounding, comes out exactly so.</summary>
    public double[] ToOriginal(ReadOnlySpan<double> u)
    {
        double[] x = new double[u.Length];
        for (int j = 0; j < x.Length; j++)
        {
            double value = Math.Clamp(Centre[j] + Scale[j] * u[j], lower[j], upper[j]);
            bool isZero = Math.Abs(value) <= Snap * Math.Abs(Centre[j]) && lower[j] <= 0 && upper[j] >= 0;
            x[j] = u[j] <= LowerOf(j) ? lower[j] : u[j] >= UpperOf(j) ? upper[j] : isZero ? 0 : value;
        }

        return x;
    }

    /// <summary>A direction in the problem's own coordinates, with largest entry 1.</summary>
    public double[] ToOriginalRay(ReadOnlySpan<double> direction)
    {
        double[] ray = new double[direction.Length];
        for (int j = 0; j < ray.Length; j++)
            ray[j] = Scale[j] * direction[j];
        double largest = Numbers.Largest(ray);
        return Array.ConvertAll(ray, step => step / largest + 0.0);
    }

    /// <summary>A form in local coordinates, without its zeros.</summary>
    public AffineForm ToLocal(in LinearForm form)
    {
        ReadOnlySpan<double> coefficients = form.Coefficients;
        (int[] indices, double[] slopes, int count) = (new int[coefficients.Length], new double[coefficients.Length], 0);
        for (int k = 0; k < coefficients.Length; k++)
        {
            (indices[count], slopes[count]) = (form.IndexOf(k), coefficients[k] * Scale[form.IndexOf(k)]);
            count += slopes[count] == 0 ? 0 : 1;
        }

        Array.Resize(ref indices, count);
        Array.Resize(ref slopes, count);
        return new AffineForm(indices, slopes, Numbers.Accurate(form, Centre));
    }

    private double ToLocal(int j, double value) => Scale[j] == 0 ? 0 : (value - Centre[j]) / Scale[j];

    /// <summary>The centre with each variable that has just one bound moved onto it; null if that moves none.</summary>
    private double[]? Corner()
    {
        double[]? corner = null;
        for (int j = 0; j < Centre.Length; j++)
        {
            if (double.IsFinite(lower[j]) != double.IsFinite(upper[j]) && double.MinMagnitude(lower[j], upper[j]) != Centre[j])
                (corner ??= [.. Centre])[j] = double.MinMagnitude(lower[j], upper[j]);
        }

        return corner;
    }

    /// <summary>Whether more of the first few ratios' forms are far smaller at a point than are far larger.</summary>
    private bool ShrinksAt(Problem problem, double[] point)
    {
        int Vote(in LinearForm form, Curvature? curvature)
        {
            double here = Math.Abs(Curves.At(form, curvature, Centre)), there = Math.Abs(Curves.At(form, curvature, point));
            return Shrunk * there < here ? 1 : Shrunk * here < there ? -1 : 0;
        }

        return problem.Ratios.Take(Samples).Sum(term =>
            Vote(term.Numerator, term.NumeratorCurvature) + Vote(term.Denominator, term.DenominatorCurvature)) > 0;
    }

    /// <summary>A variable's scale is the median, over some forms, of the step that changes a form by its own size.</summary>
    private void EstimateScales(Problem problem, Budget? budget)
    {
        var steps = new List<double>?[Scale.Length];
        int open = Scale.Count(double.IsNaN), ratios = problem.Ratios.Length, rows = problem.Constraints.Length;
        for (int k = 0; k < Math.Max(ratios, rows) && open > 0; k++)
        {
            budget?.CheckAt(k, 1024);
            if (k < ratios && problem.Ratios[k] is var term)
            {
                open -= Sample(Curves.StandIn(term.Numerator, term.NumeratorCurvature, Centre), 0, steps)
                    + Sample(Curves.StandIn(term.Denominator, term.DenominatorCurvature, Centre), 0, steps);
            }

            if (k < rows && problem.Constraints[k] is var row && double.MinMagnitude(row.Lower, row.Upper) is var limit)
                open -= double.IsFinite(limit) ? Sample(row.Form, limit, steps) : 0;
        }

        for (int j = 0; j < Scale.Length; j++)
        {
            steps[j]?.Sort();
            if (steps[j] is { } sorted)
                Scale[j] = Numbers.Scale(Math.Min(sorted[sorted.Count / 2], upper[j] - lower[j]));
        }
    }

    /// <summary>Adds a form's steps to the samples, and tells how many variables now have enough.</summary>
    private int Sample(in LinearForm form, double limit, List<double>?[] steps)
    {
        ReadOnlySpan<double> coefficients = form.Coefficients;
        double size = Math.Abs(form.At(Centre) - limit);
        if (size <= Cancelled * (Numbers.Magnitude(form, Centre) + Math.Abs(limit)))
            size = 0;

        // A form without a constant takes its size from the variables that have a scale already.
        for (int k = 0; k < coefficients.Length; k++)
            size = double.MaxNumber(size, Math.Abs(coefficients[k]) * Scale[form.IndexOf(k)]);
        int completed = 0;
        for (int k = 0; k < coefficients.Length && size > 0; k++)
        {
            int j = form.IndexOf(k);
            if (coefficients[k] == 0 || !double.IsNaN(Scale[j]) || steps[j]?.Count == Samples)
                continue;
            (steps[j] ??= new(Samples)).Add(size / Math.Abs(coefficients[k]));
            completed += steps[j]!.Count == Samples ? 1 : 0;
        }

        return completed;
    }
}

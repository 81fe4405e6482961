using FracKernel.Highs;
using FracKernel.Parametric;

namespace FracKernel.Nonlinear;

/// <summary>
/// The quadratic program of one step towards the least of the largest of some pieces: their tangents, the Hessian of their last
/// weighted mean, the rows and the bounds.
/// </summary>
internal sealed class NewtonStep(
    Polyhedron region, QuadraticProgram program, (Tangent F, Tangent G)[] tangents, double[] divisors, double[] x)
{
    // The program must be strictly convex, in every variable and in the one that stands above the pieces.
    private const double LeastCurvature = 1e-10, CurvatureGrowth = 30, Singular = 1e-13, TopCurvature = 1e-6;
    private readonly double[] units = new double[x.Length];
    private readonly int[] places = new int[x.Length];
    private int[] free = [];
    private double unit;

    public double[] Values { get; } = [.. tangents.Select((piece, i) => (piece.F.Value + piece.G.Value) / divisors[i])];

    /// <summary>The error that the largest value may have.</summary>
    public double Noise
    {
        get
        {
            int top = Math.Max(0, Array.IndexOf(Values, Values.Max()));
            return 4 * Numbers.Epsilon * (Math.Abs(tangents[top].F.Value) + Math.Abs(tangents[top].G.Value)) / divisors[top];
        }
    }

    private bool HasTop => tangents.Length > 1;

    /// <summary>The slope of a piece in a variable.</summary>
    public double Slope(int piece, int j) =>
        (tangents[piece].F.Chain * tangents[piece].F.Slopes[j]
            + tangents[piece].G.Chain * tangents[piece].G.Slopes[j]) / divisors[piece];

    /// <summary>Sets the program up without the variables that are <paramref name="held"/>; false if that fails.</summary>
    public bool Pose(Interval[] trust, double[] weights, Func<int, bool> held, bool isCautious)
    {
        free = [.. Enumerable.Range(0, x.Length).Where(j => trust[j].Width > 0 && !held(j))];
        Array.Fill(places, -1);
        foreach ((int place, int j) in free.Index())
            (places[j], units[j]) = (place, Math.Min(trust[j].Width, Math.Max(region.Scale[j], Math.Abs(x[j]))));
        int width = free.Length + (HasTop ? 1 : 0);
        double[] hessian = new double[width * width];
        double size = 0;
        for (int i = 0; i < tangents.Length && !region.Budget.IsSpent(); i++)
        {
            foreach (Tangent half in weights[i] > 0 ? [tangents[i].F, tangents[i].G] : (Tangent[])[])
            {
                half.AddHessian(weights[i] / divisors[i], places, units, hessian, width, isCautious);
                double steepest = free.Select(j => Math.Abs(half.Slopes[j] * units[j])).DefaultIfEmpty().Max();
                size += weights[i] / divisors[i] * Math.Abs(half.Chain) * steepest;
            }
        }

        unit = Numbers.Scale(size > 0 ? size : Numbers.Largest(hessian));
        for (double curvature = LeastCurvature; curvature < 1e12 && !region.Budget.IsSpent(); curvature *= CurvatureGrowth)
        {
            program.Reset(width);
            Numbers.AddMultiple(program.Hessian, 1 / unit, hessian);
            for (int k = 0; k < width; k++)
            {
                ref double diagonal = ref program.Hessian[k * width + k];
                diagonal += k < free.Length ? curvature + Singular * Math.Abs(diagonal) : TopCurvature;
            }

            if (!program.Factor())
                continue;
            AddConstraints(trust);
            return true;
        }

        return false;
    }

    /// <summary>The point that the program leads to if the pieces have these values at x; null if it fails.</summary>
    public double[]? Solve(double[] values, Interval[] trust)
    {
        double top = values.Max();
        for (int i = 0; i < values.Length && HasTop; i++)
            program.Limits[region.Rows.Length + i] = new Interval((values[i] - top) / unit, double.PositiveInfinity);
        if (program.Solve() != Outcome.Optimal)
            return null;
        double[] next = [.. x];
        foreach ((int place, int j) in free.Index())
        {
            bool isAtEnd = Math.Abs(program.Point[place]) < 1e-15 && (x[j] == trust[j].Lower || x[j] == trust[j].Upper);
            next[j] = isAtEnd ? x[j] : Polyhedron.Step(x[j], units[j] * program.Point[place], trust[j]);
        }

        return next;
    }

    /// <summary>The last solution's weights on the pieces, with sum 1, and its multipliers of the rows.</summary>
    public (double[] Weights, double[] Multipliers) Duals()
    {
        double[] weights = HasTop ? program.Multipliers[region.Rows.Length..].ToArray() : [1];
        double total = weights.Sum();
        return (Array.ConvertAll(weights, weight => weight / total),
            Array.ConvertAll(program.Multipliers[..region.Rows.Length].ToArray(), multiplier => multiplier * unit / total));
    }

    /// <summary>How much a piece's tangent rises from x to another point.</summary>
    public double Rise(int piece, double[] to) => free.Sum(j => Slope(piece, j) * (to[j] - x[j]));

    private void AddConstraints(Interval[] trust)
    {
        foreach ((int place, int j) in free.Index())
        {
            program.Bounds[place] = new Interval((trust[j].Lower - x[j]) / units[j], (trust[j].Upper - x[j]) / units[j]);
            program.Cost[place] = HasTop ? 0 : Slope(0, j) * units[j] / unit;
        }

        foreach (DenseRow row in region.Rows)
        {
            // The point is feasible but for rounding, which the free variables alone may be unable to mend.
            (double lower, double upper) = row.RoomAt(x);
            Span<double> slopes = program.AddRow(new Interval(Math.Min(0, lower), Math.Max(0, upper)));
            for (int place = 0; place < free.Length; place++)
                slopes[place] = row.Slopes[free[place]] * units[free[place]];
        }

        for (int i = 0; i < tangents.Length && HasTop; i++)
        {
            Span<double> slopes = program.AddRow(Interval.All);
            for (int place = 0; place < free.Length; place++)
                slopes[place] = -Slope(i, free[place]) * units[free[place]] / unit;
            slopes[^1] = program.Cost[^1] = 1;
        }
    }
}

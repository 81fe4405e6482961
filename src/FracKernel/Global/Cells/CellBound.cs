using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// A lower bound on the objective over one cell: expand, split the quadratic into a convex and a concave part, and minimise the
/// convex part plus the concave part's values at the vertices.
/// </summary>
internal sealed class CellBound(ChartTerms terms)
{
    private const int Most = Capacity.Variables;
    private const int ShiftBisections = 4;
    private readonly HullDescent descent = new();
    private readonly SurvivingBox box = new();
    private readonly double[] shift = new double[Most], rowSizes = new double[Most], trial = new double[Most * Most];
    private double[] lifts = [];
    private double variation, allowance;

    public CellFrame Frame { get; } = new();

    public Expansion Model { get; } = new(terms);

    /// <summary>The offset from the centre at which the model is least.</summary>
    public ReadOnlySpan<double> Step => descent.Point;

    /// <summary>What the model, convexified, expects of the objective there.</summary>
    public double Prediction => Model.Value + descent.Value;

    /// <summary>Roughly how far the model can fall below the objective, kinks apart.</summary>
    public double Error => Model.Loss + Small.Dot(Frame.Radius, Model.Spread) / 8;

    /// <summary>Whether rounding is as large as anything that splitting the cell could reveal.</summary>
    public bool IsAtPrecision => variation + Model.Loss <= allowance && double.IsFinite(allowance);

    /// <summary>Bounds the cell in <see cref="Frame"/>, working no harder once the bound reaches the cutoff.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Compute(double cutoff)
    {
        int n = Frame.Dimension;
        Model.Expand(Frame);
        MeasureVariation();
        double meanLift = Convexify();
        allowance = Model.Allowance + 8 * (n + 2) * (n + 2) * Rounding.Unit * variation;
        double floor = Model.Value - Model.Loss - allowance, enough = 0.02 * Error + allowance;

        var quadratic = new Quadratic(Model.Gradient, Model.Hessian, Frame.Offsets, lifts.AsSpan(0, Frame.VertexCount));
        descent.Begin(quadratic, meanLift);
        double least = descent.Tangent;
        for (int step = 0; step < 3 * n + 3 && floor + least < cutoff && descent.Value - least > enough; step++)
        {
            bool descended = descent.Step(quadratic);
            least = Math.Max(least, descent.Tangent);
            if (!descended)
                break;
        }

        double bound = double.IsFinite(floor + least) ? floor + least : double.NegativeInfinity;
        return terms.Source.IsNonnegative ? Math.Max(bound, 0) : bound;
    }

    /// <summary>A box outside which the cell's last bound reaches the cutoff; null if the model cannot tell.</summary>
    public SurvivingBox? Survivors(double cutoff)
    {
        double depth = 1.001 * (cutoff - (Model.Value - Model.Loss - 2 * allowance + descent.Tangent));
        if (!(depth > 0 && depth < 2 * variation))
            return null;
        box.FitToTangent(Frame.Offsets, descent.Heights[..Frame.VertexCount], depth);
        box.NarrowToEllipsoid(Model.Hessian, descent.Point, depth);
        return box;
    }

    /// <summary>The axis that is most to blame for the distance between the bound and the truth; -1 if there is none.</summary>
    public int WorstAxis(ReadOnlySpan<double> radii)
    {
        bool roundingRules = allowance > Error && Model.Kinks == 0;
        (int worst, double most) = (-1, 0);
        for (int j = 0; j < Frame.Dimension; j++)
        {
            double radius = radii[j], blame = (Model.Spread[j] + 2 * shift[j] * radius) * radius;
            if (roundingRules)
                blame += 1e-6 * (Math.Abs(Model.Gradient[j]) * radius + rowSizes[j]);
            if (blame > most)
                (worst, most) = (j, blame);
        }

        return worst;
    }

    private void MeasureVariation()
    {
        ReadOnlySpan<double> radius = Frame.Radius;
        variation = Small.AbsDot(radius, Model.Gradient);
        for (int j = 0; j < radius.Length; j++)
            variation += rowSizes[j] = radius[j] * Small.AbsDot(radius, Model.Hessian[(j * radius.Length)..]);
    }

    /// <summary>
    /// Adds to the Hessian a small share of the diagonal that would make it dominant, enough to make it positive definite, and
    /// takes the same off again at the vertices. Gives the mean of those lifts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Convexify()
    {
        int n = Frame.Dimension;
        Span<double> lift = Room.For(ref lifts, Frame.VertexCount), offsets = Frame.Offsets;
        if (IsConvexWith(0))
        {
            lift.Clear();
            return 0;
        }

        (double low, double high) = (0, 1);
        for (int step = 0; step < ShiftBisections; step++)
        {
            double middle = low == 0 ? high / 4 : (low + high) / 2;
            (low, high) = IsConvexWith(middle) ? (low, middle) : (middle, high);
        }

        SetShift(high);
        double total = 0;
        for (int v = 0; v < lift.Length; v++)
        {
            double sum = 0;
            for (int j = 0; j < n; j++)
                sum -= shift[j] * offsets[v * n + j] * offsets[v * n + j];
            total += lift[v] = sum;
        }

        for (int j = 0; j < n; j++)
            Model.Hessian[j * n + j] += shift[j];
        return total / lift.Length;
    }

    private void SetShift(double share)
    {
        ReadOnlySpan<double> radius = Frame.Radius;
        for (int j = 0; j < radius.Length; j++)
            shift[j] = share * rowSizes[j] / radius[j] / radius[j];
    }

    private bool IsConvexWith(double share)
    {
        int n = Frame.Dimension;
        SetShift(share);
        Model.Hessian.CopyTo(trial);
        for (int j = 0; j < n; j++)
            trial[j * n + j] += rowSizes[j] == 0 ? 1 : shift[j];
        return Cholesky.Factor(trial, n) == n;
    }
}

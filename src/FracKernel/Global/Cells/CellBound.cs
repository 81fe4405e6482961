using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// A lower bound on the objective over one cell: expand, split the quadratic into a convex and a concave part, and minimise the
/// convex part plus the concave part's values at the vertices.
/// </summary>
internal sealed class CellBound(ChartTerms terms)
{
    private readonly ConcavePart concave = new();
    private readonly HullDescent descent = new();
    private readonly SurvivingBox box = new();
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
    /// <remarks>A fold stands in for the terms that it holds.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Compute(double cutoff, Fold? fold = null)
    {
        int n = Frame.Dimension;
        Model.Expand(Frame, fold is null ? terms.Source.Segments : fold.Rest);
        fold?.AddModel(Frame, Model);
        concave.TakeFrom(Model.Hessian, Frame);
        variation = Small.AbsDot(Frame.Radius, Model.Gradient) + concave.Size;
        allowance = Model.Allowance + 8 * (n + 2) * (n + 2) * Rounding.Unit * variation + LostToUnderflow();
        double floor = Model.Value - Model.Loss - allowance, enough = 0.02 * Error + allowance;

        var quadratic = new Quadratic(Model.Gradient, Model.Hessian, Frame.Offsets, concave.Lifts);
        descent.Begin(quadratic, concave.MeanLift);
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
        double depth = DepthBelow(cutoff);
        if (!(depth > 0 && depth < 2 * variation))
            return null;
        box.FitToTangent(Frame.Offsets, descent.Heights[..Frame.VertexCount], depth);
        box.NarrowToEllipsoid(Model.Hessian, descent.Point, depth);
        return box;
    }

    /// <summary>Writes an affine form, from the tangent, that is at most 0 wherever the last bound is below the cutoff.</summary>
    public void CuttingPlane(double cutoff, Span<double> form)
    {
        ReadOnlySpan<double> slope = descent.Slope;
        (double lowest, double deepestLift) = (double.PositiveInfinity, 0);
        for (int v = 0; v < Frame.VertexCount; v++)
        {
            lowest = Math.Min(lowest, Small.Dot(slope, Frame.Offsets[(v * slope.Length)..]) + concave.Lifts[v]);
            deepestLift = Math.Min(deepestLift, concave.Lifts[v]);
        }

        double margin = Frame.Margin * Small.AbsDot(slope, Frame.Radius);
        slope.CopyTo(form);
        form[^1] = -(Small.Dot(slope, Frame.Centre) + lowest - deepestLift + DepthBelow(cutoff) + margin);
    }

    /// <summary>The axis that is most to blame for the distance between the bound and the truth; -1 if there is none.</summary>
    public int WorstAxis(ReadOnlySpan<double> radii)
    {
        bool roundingRules = allowance > Error && Model.Kinks == 0;
        (int worst, double most) = (-1, 0);
        for (int j = 0; j < Frame.Dimension; j++)
        {
            double radius = radii[j], blame = (Model.Spread[j] + 2 * concave.Diagonal(j) * radius) * radius;
            if (roundingRules)
                blame += 1e-6 * (Math.Abs(Model.Gradient[j]) * radius + concave.RowSize(j));
            if (blame > most)
                (worst, most) = (j, blame);
        }

        return worst;
    }

    /// <summary>A coefficient of the model that underflows is lost whole, and a wide cell multiplies that loss.</summary>
    private double LostToUnderflow()
    {
        double reach = 1 + Frame.Dimension * Small.MaxMagnitude(Frame.Radius);
        return Rounding.Underflow * reach * reach;
    }

    private double DepthBelow(double cutoff) => 1.001 * (cutoff - (Model.Value - Model.Loss - 2 * allowance + descent.Tangent));
}

using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>Newton's method over a polytope, so that the best point is accurate and not only its value.</summary>
internal sealed class LocalDescent(ChartTerms terms)
{
    private const int MostSteps = 24, MostHalvings = 6;
    private readonly CellFrame frame = new();
    private readonly Expansion model = new(terms);
    private readonly HullDescent descent = new();
    private readonly double[] target = new double[Capacity.Variables];
    private double[] offsets = [], lifts = [];

    /// <summary>
    /// Moves z downhill within the hull of the vertices, each its coordinates and then their errors. Gives its value.
    /// </summary>
    public double Polish(Span<double> z, ReadOnlySpan<double> vertices)
    {
        double value = terms.ValueAt(z);
        Span<double> next = target.AsSpan(0, z.Length);
        long work = 4L * terms.Source.Count * terms.Source.Size + 16L * z.Length * vertices.Length;
        for (int step = 0; step < MostSteps && !terms.Source.Budget.IsOverdueAt(step, work); step++)
        {
            frame.SetPoint(z);
            model.Expand(frame, terms.Source.Segments);

            // Close to the minimum, the value cannot show a gain that the point still makes.
            double noise = model.Allowance / 64, before = value;
            if (!(Minimise(model.Gradient, model.Hessian, z, vertices, next) < 0) || !TryStep(z, next, noise, ref value))
                break;
            next.CopyTo(z);
            if (before - value <= noise)
                break;
        }

        return value;
    }

    /// <summary>Writes the point of the hull that is nearest to z, in units of a radius.</summary>
    public void Project(ReadOnlySpan<double> z, ReadOnlySpan<double> vertices, ReadOnlySpan<double> radius, Span<double> nearest)
    {
        int n = z.Length;
        Span<double> gradient = stackalloc double[n], hessian = stackalloc double[n * n];
        for (int j = 0; j < n; j++)
            gradient[j] = 2 * (vertices[j] - z[j]) * (hessian[j * n + j] = 1 / radius[j] / radius[j]);
        Minimise(gradient, hessian, vertices[..n], vertices, nearest);
    }

    /// <summary>Writes where a quadratic in the offset from z, a point of the hull, is least. Gives its value there.</summary>
    private double Minimise(
        ReadOnlySpan<double> gradient,
        ReadOnlySpan<double> hessian,
        ReadOnlySpan<double> z,
        ReadOnlySpan<double> vertices,
        Span<double> next)
    {
        int n = z.Length, count = vertices.Length / (2 * n);
        Span<double> offset = Room.For(ref offsets, count * n);
        for (int v = 0; v < count; v++)
        {
            for (int j = 0; j < n; j++)
                offset[v * n + j] = vertices[2 * v * n + j] - z[j];
        }

        var quadratic = new Quadratic(gradient, hessian, offset, Room.For(ref lifts, count));
        descent.Begin(quadratic, 0);
        for (int step = 0; step < 6 * n + 6 && descent.Tangent < descent.Value && descent.Step(quadratic);)
            step++;

        // Starting from a member, and not from z, lands exactly on the bounds that all the members share.
        ReadOnlySpan<double> first = descent.Members.Contains(-1) ? z : vertices.Slice(2 * descent.Members[0] * n, n);
        first.CopyTo(next);
        for (int i = 0; i < descent.Members.Length; i++)
        {
            for (int j = 0; j < n && descent.Members[i] >= 0; j++)
                next[j] += descent.Weights[i] * (vertices[2 * descent.Members[i] * n + j] - first[j]);
        }

        return descent.Value;
    }

    /// <summary>Draws the next point back towards z until its value is no worse.</summary>
    private bool TryStep(ReadOnlySpan<double> z, Span<double> next, double noise, ref double value)
    {
        for (int halving = 0; halving < MostHalvings; halving++)
        {
            if (terms.ValueAt(next) is var trial && trial <= value + noise)
            {
                value = trial;
                return true;
            }

            for (int j = 0; j < z.Length; j++)
                next[j] = z[j] + 0.25 * (next[j] - z[j]);
        }

        return false;
    }
}

using System.Runtime.InteropServices;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>The change of coordinates y[Target] += Factor * y[Source].</summary>
internal readonly record struct Shear(int Target, int Source, double Factor);

/// <summary>
/// Coordinates z in which a cone is a polytope. They come from y = t (x, 1) by a list of shears, and then division by one
/// coordinate, the pivot. The shears define the chart exactly, so whatever is carried through them is rounded only at the end.
/// </summary>
internal sealed class Chart
{
    // A vertex is located exactly if its error is above this share of the polytope's reach.
    private const double Accuracy = 1.0 / (1L << 40);
    private const double Beside = 1e-6;
    private readonly List<Shear> shears = [];
    private readonly List<int> axes = [];
    private double[] points = [], errors = [], lows = [], highs = [];
    private int size, sign;

    public ReadOnlySpan<Shear> Shears => CollectionsMarshal.AsSpan(shears);

    /// <summary>The coordinates of the sheared y that z holds. The polytope is flat in the others.</summary>
    public List<int> Axes => axes;

    public int Pivot { get; private set; }

    /// <summary>Whether z is x.</summary>
    public bool IsIdentity => shears.Count == 0 && Pivot == size - 1 && axes.Count == size - 1;

    public int VertexCount { get; private set; }

    /// <summary>A sheared vertex divided by its pivot, with every coordinate.</summary>
    public Span<double> Point(int vertex) => points.AsSpan(vertex * size, size);

    public Span<double> Error(int vertex) => errors.AsSpan(vertex * size, size);

    public double Low(int coordinate) => lows[coordinate];

    public double High(int coordinate) => highs[coordinate];

    /// <summary>The largest size of a coordinate on the polytope, errors included.</summary>
    public double Reach(int coordinate) => Math.Max(-lows[coordinate], highs[coordinate]);

    /// <summary>Starts from z = x, with the fixed variables moved to 0 and left out.</summary>
    public void Reset(Planes planes)
    {
        (size, Pivot) = (planes.Size, planes.Size - 1);
        shears.Clear();
        axes.Clear();
        axes.AddRange(planes.Free);
        for (int j = 0; j < Pivot; j++)
            Add(new Shear(j, Pivot, -planes.FixedValues[j]));
    }

    public void Add(Shear shear)
    {
        if (shear.Factor != 0)
            shears.Add(shear);
    }

    /// <summary>Divides by another of the axes from now on.</summary>
    public void ChangePivot(int axis)
    {
        if (axis != Pivot)
            (axes[axes.IndexOf(axis)], Pivot) = (Pivot, axis);
    }

    /// <summary>Finds the cone's vertices in the chart; false if the pivot does not keep one sign on them.</summary>
    public bool TryLocate(Cone cone, bool exactly, Budget budget)
    {
        VertexCount = cone.Count;
        Room.For(ref points, cone.Count * size);
        Room.For(ref errors, cone.Count * size);
        sign = 0;
        for (int v = 0; v < cone.Count; v++)
        {
            int side = exactly ? 0 : Estimate(cone, v);
            side = side == 0 ? LocateExactly(cone, v) : side;
            if (side == 0 || side == -sign || budget.IsOverdueAt(v, 16L * size * size))
                return false;
            sign = side;
        }

        Measure(errorShare: -1);
        for (int v = 0; v < cone.Count && !exactly; v++)
        {
            if (budget.IsOverdueAt(v, 16L * size * size))
                return false;
            if (!IsAccurate(v))
                LocateExactly(cone, v);
        }

        return Measure(errorShare: 1);
    }

    /// <summary>Writes the y = t (x, 1) of a point z, and gives the size of the terms whose sum is t.</summary>
    public double ToCone(ReadOnlySpan<double> z, Span<double> y)
    {
        y.Clear();
        y[Pivot] = sign;
        for (int k = 0; k < z.Length; k++)
            y[axes[k]] = sign * z[k];
        double terms = Math.Abs(y[^1]);
        for (int k = shears.Count - 1; k >= 0; k--)
        {
            (int target, int source, double factor) = shears[k];
            y[target] = Math.FusedMultiplyAdd(-factor, y[source], y[target]);
            terms += target == size - 1 ? Math.Abs(factor * y[source]) : 0;
        }

        return terms;
    }

    /// <summary>A vertex that a point is close to but not at, or -1.</summary>
    public int VertexBeside(ReadOnlySpan<double> z)
    {
        for (int v = 0; v < VertexCount; v++)
        {
            double distance = 0;
            for (int k = 0; k < z.Length && distance < Beside; k++)
                distance += Math.Abs(Point(v)[axes[k]] - z[k]) / Reach(axes[k]);
            if (distance is > 0 and < Beside)
                return v;
        }

        return -1;
    }

    /// <summary>Gives the pivot's sign, or 0 if rounding hides it.</summary>
    private int Estimate(Cone cone, int vertex)
    {
        Span<double> y = Point(vertex), error = Error(vertex);
        cone[vertex].CopyTo(y);
        cone.Error(vertex).CopyTo(error);
        foreach ((int target, int source, double factor) in shears)
        {
            y[target] += factor * y[source];
            error[target] += Math.Abs(factor) * error[source]
                + Rounding.Unit * (Math.Abs(factor * y[source]) + Math.Abs(y[target]));
        }

        return error[Pivot] < 1e-6 * Math.Abs(y[Pivot]) ? Divide(y, error) : 0;
    }

    private int LocateExactly(Cone cone, int vertex)
    {
        Span<ExactNumber> exact = cone.Exact(vertex, out _);
        foreach ((int target, int source, double factor) in shears)
            exact[target].AddProduct(exact[source], factor);
        Span<double> y = Point(vertex), error = Error(vertex);
        for (int j = 0; j < size && exact[Pivot].Sign != 0; j++)
        {
            y[j] = exact[j].ToDouble(-exact[Pivot].Exponent);
            error[j] = exact[j].Sign == 0 ? 0 : 4 * Rounding.Unit * Math.Abs(y[j]) + Rounding.Underflow;
        }

        return exact[Pivot].Sign == 0 ? 0 : Divide(y, error);
    }

    private int Divide(Span<double> y, Span<double> error)
    {
        double pivot = y[Pivot], doubt = error[Pivot] / Math.Abs(pivot) + Rounding.Unit;
        for (int j = 0; j < size; j++)
        {
            y[j] /= pivot;
            error[j] = 1.001 * (error[j] / Math.Abs(pivot) + doubt * Math.Abs(y[j]));
        }

        return Math.Sign(pivot);
    }

    private bool IsAccurate(int vertex)
    {
        foreach (int j in axes)
        {
            if (!(Error(vertex)[j] <= Accuracy * Reach(j)))
                return false;
        }

        return true;
    }

    /// <summary>Finds the bounding box, widened or narrowed by the errors; false if it is not finite.</summary>
    private bool Measure(double errorShare)
    {
        Room.For(ref lows, size).Fill(double.PositiveInfinity);
        Room.For(ref highs, size).Fill(double.NegativeInfinity);
        for (int j = 0; j < size; j++)
        {
            if (!axes.Contains(j))
                lows[j] = highs[j] = 0;
        }

        bool finite = true;
        for (int v = 0; v < VertexCount; v++)
        {
            ReadOnlySpan<double> point = Point(v), error = Error(v);
            foreach (int j in axes)
            {
                lows[j] = double.MinNative(lows[j], point[j] - errorShare * error[j]);
                highs[j] = double.MaxNative(highs[j], point[j] + errorShare * error[j]);
                finite &= double.IsFinite(point[j]);
            }
        }

        return finite;
    }
}

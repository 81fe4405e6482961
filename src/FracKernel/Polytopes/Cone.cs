using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>
/// A polyhedron as the pointed cone of its points y = t (x, 1). The cone's vertices are the polyhedron's corners (t &gt; 0) and
/// rays (t = 0). Which side of a plane a vertex lies on is decided exactly, and one that lies on it counts as inside, as if the
/// plane were moved out by an infinitesimal. So the graph is always that of a simple polytope, however degenerate the rows.
/// </summary>
internal sealed class Cone(ConeSpace space)
{
    /// <summary>The share of its size by which <see cref="Value"/> may be off.</summary>
    public const double ValueAccuracy = 1.0 / (1L << 40);

    private const double VertexAccuracy = 1.0 / (1L << 34);
    private int[] links = [];
    private double[] coordinates = [];
    private Scaling[] scalings = [];
    private bool[] kept = [];

    public int Count { get; private set; }

    /// <summary>The edges at each vertex.</summary>
    public int Degree => space.Planes.FreeCount;

    /// <summary>The coordinates of a vertex: the variables, then t.</summary>
    public int Size => space.Planes.Size;

    /// <summary>The graph, in the layout of <see cref="Skeleton"/>.</summary>
    public ReadOnlySpan<int> Links => links.AsSpan(0, 2 * Degree * Count);

    public long Bytes => Count * (2L * Degree * sizeof(int) + (2L * Size + 1) * sizeof(double));

    public int RayCount { get; private set; }

    /// <summary>Whether no point has t &gt; 0.</summary>
    public bool IsEmpty => RayCount == Count;

    /// <summary>The first vertex that is not a ray.</summary>
    public int FirstCorner
    {
        get
        {
            int corner = 0;
            while (IsRay(corner))
                corner++;
            return corner;
        }
    }

    /// <summary>A vertex, rounded, with its largest coordinate near 1. Its zeros are exact.</summary>
    public ReadOnlySpan<double> this[int vertex] => coordinates.AsSpan(2 * vertex * Size, Size);

    /// <summary>How far each coordinate of a vertex may be off.</summary>
    public ReadOnlySpan<double> Error(int vertex) => coordinates.AsSpan((2 * vertex + 1) * Size, Size);

    public bool IsRay(int vertex) => this[vertex][^1] == 0;

    /// <summary>The planes that meet at a vertex.</summary>
    public ReadOnlySpan<int> Facets(int vertex) => links.AsSpan(2 * vertex * Degree, Degree);

    /// <summary>Becomes the simplex of Degree + 1 planes; false if they are linearly dependent.</summary>
    public bool TryStart(ReadOnlySpan<int> basis)
    {
        Resize(basis.Length);
        for (int v = 0; v < Count; v++)
        {
            for (int slot = 0; slot < Degree; slot++)
            {
                int other = slot < v ? slot : slot + 1;
                (links[2 * v * Degree + slot], links[(2 * v + 1) * Degree + slot]) = (basis[other], other);
            }

            Locate(v, 1);
            int side = Side(basis[v], v);
            if (side == 0)
                return false;
            scalings[v] = scalings[v] with { Orientation = side };
            Small.Divide(coordinates.AsSpan(2 * v * Size, Size), side);
            RayCount += IsRay(v) ? 1 : 0;
        }

        return true;
    }

    /// <summary>A new cone: the part of this one inside a plane, or only the part on it. Null if no vertex is outside.</summary>
    public Cone? Cut(int plane, bool faceOnly = false, Budget? budget = null) =>
        Classify(plane, budget).Contains(false) ? Keep(plane, faceOnly, budget) : null;

    /// <summary>Like <see cref="Cut"/>, but a new cone even if no vertex is outside.</summary>
    public Cone CutCopy(int plane) => Cut(plane) ?? Keep(plane, faceOnly: false, budget: null);

    /// <summary>Like <see cref="Cut"/>, but this cone is given up for the result, which may be itself.</summary>
    /// <exception cref="OverdueException">The cone is large, and the budget is overdue.</exception>
    public Cone Shrink(int plane, bool faceOnly = false, Budget? budget = null)
    {
        if (Cut(plane, faceOnly, budget) is not { } part)
            return this;
        space.Return(this);
        return part;
    }

    /// <summary>The exact sign of a plane at a vertex.</summary>
    public int Side(int plane, int vertex)
    {
        (double value, double error) = Estimate(space.Planes.Rounded(plane), vertex);
        if (Math.Abs(value) > error || error == 0)
            return Math.Sign(value);
        ReadOnlySpan<ExactNumber> point = Exact(vertex, out _);
        space.Sum.Clear();
        for (int j = 0; j < Size; j++)
            space.Planes.AddCoefficient(space.Sum, plane, j, point[j]);
        return space.Sum.Sign;
    }

    /// <summary>A form at a vertex, to <see cref="ValueAccuracy"/>, so with its exact sign; NaN if it underflows.</summary>
    public double Value(ReadOnlySpan<double> form, int vertex)
    {
        (double value, double error) = Estimate(form, vertex);
        if (error <= 0.5 * ValueAccuracy * Math.Abs(value))
            return value;
        ReadOnlySpan<ExactNumber> point = Exact(vertex, out int exponent);

        // While the exact vertex is at hand it replaces the estimate, which spares most other forms this path.
        Round(point, exponent, coordinates.AsSpan(2 * vertex * Size, Size), coordinates.AsSpan((2 * vertex + 1) * Size, Size));
        space.Sum.Clear();
        for (int j = 0; j < Size; j++)
            space.Sum.AddProduct(point[j], form[j]);
        value = space.Sum.ToDouble(exponent);
        return space.Sum.Sign == 0 || double.IsNormal(value) ? value : double.NaN;
    }

    /// <summary>
    /// A vertex exactly, once multiplied by 2^exponent. The caller may change it, and it holds until the next call.
    /// </summary>
    public Span<ExactNumber> Exact(int vertex, out int exponent)
    {
        exponent = scalings[vertex].Exponent;
        return space.Cramer.Intersect(Facets(vertex), scalings[vertex].Orientation);
    }

    private Span<bool> Classify(int plane, Budget? budget)
    {
        Span<bool> inside = Room.For(ref kept, Count);
        for (int v = 0; v < Count; v++)
        {
            budget?.CheckAt(v, 8L * Size);
            inside[v] = Side(plane, v) >= 0;
        }

        return inside;
    }

    private Cone Keep(int plane, bool faceOnly, Budget? budget)
    {
        ReadOnlySpan<bool> inside = kept.AsSpan(0, Count);
        Cone part = space.Rent();
        part.Resize(space.Skeleton.Plan(Links, Degree, inside, faceOnly));
        space.Skeleton.Link(Links, Degree, inside, plane, part.links);
        for (int w = 0; w < part.Count; w++)
        {
            budget?.CheckAt(w, 8L << Degree);

            // Swapping one plane of a vertex for one that cuts it off keeps the orientation of its minors.
            Origin origin = space.Skeleton.Origins[w];
            if (origin.IsNew)
            {
                part.Locate(w, scalings[origin.Removed].Orientation);
            }
            else
            {
                coordinates.AsSpan(2 * origin.Kept * Size, 2 * Size).CopyTo(part.coordinates.AsSpan(2 * w * Size));
                part.scalings[w] = scalings[origin.Kept];
            }

            part.RayCount += part.IsRay(w) ? 1 : 0;
        }

        return part;
    }

    private (double Value, double Error) Estimate(ReadOnlySpan<double> form, int vertex)
    {
        ReadOnlySpan<double> point = this[vertex], doubt = Error(vertex);
        double value = 0, error = 0, rounding = (Size + 2) * Rounding.Unit;
        for (int j = 0; j < form.Length; j++)
        {
            if (form[j] == 0 || point[j] == 0)
                continue;
            value += form[j] * point[j];
            error += Math.Abs(form[j]) * (doubt[j] + rounding * Math.Abs(point[j])) + Rounding.Underflow;
        }

        return (value, error);
    }

    private void Resize(int count)
    {
        (Count, RayCount) = (count, 0);
        Room.For(ref links, checked(2 * Degree * count));
        Room.For(ref coordinates, checked(2 * Size * count));
        Room.For(ref scalings, count);
    }

    private void Locate(int vertex, int orientation)
    {
        Span<double> point = coordinates.AsSpan(2 * vertex * Size, Size);
        Span<double> error = coordinates.AsSpan((2 * vertex + 1) * Size, Size);
        bool accurate = space.Cramer.TryIntersect(Facets(vertex), point, error, out int exponent);
        for (int j = 0; j < Size && accurate; j++)
            accurate = error[j] <= VertexAccuracy * Math.Abs(point[j]) && (error[j] > Rounding.Underflow || point[j] == 0);
        if (!accurate)
        {
            LocateExactly(vertex, orientation, point, error);
            return;
        }

        int power = -Math.Max(Math.ILogB(Small.MaxMagnitude(point)), -1000);
        double factor = Math.ScaleB(1, power);
        for (int j = 0; j < Size; j++)
            (point[j], error[j]) = (orientation * factor * point[j], factor * error[j]);
        scalings[vertex] = new Scaling(orientation, exponent + power);
    }

    private void LocateExactly(int vertex, int orientation, Span<double> point, Span<double> error)
    {
        scalings[vertex] = new Scaling(orientation, 0);
        ReadOnlySpan<ExactNumber> exact = Exact(vertex, out _);
        int largest = int.MinValue;
        foreach (ExactNumber coordinate in exact)
            largest = Math.Max(largest, coordinate.Exponent);
        Round(exact, -largest, point, error);
        scalings[vertex] = new Scaling(orientation, -largest);
    }

    private static void Round(ReadOnlySpan<ExactNumber> exact, int exponent, Span<double> point, Span<double> error)
    {
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = exact[j].Sign * Math.Max(Math.Abs(exact[j].ToDouble(exponent)), Rounding.Underflow);
            error[j] = point[j] == 0 ? 0 : 4 * Rounding.Unit * Math.Abs(point[j]) + Rounding.Underflow;
        }
    }

    /// <summary>A vertex is Orientation * 2^Exponent times the signed minors of its facets.</summary>
    private readonly record struct Scaling(int Orientation, int Exponent);
}

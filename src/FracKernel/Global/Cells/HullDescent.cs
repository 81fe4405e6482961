using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Minimises q(y) = G . y + y' H y over the convex hull of points, from y = 0, in the manner of Wolfe's method: add the point
/// that the gradient favours, then take Newton steps within the simplex of the points in use. Each point may carry a lift, which
/// is added to q in proportion to its weight. If H is not positive semidefinite, the result is only a local minimum.
/// </summary>
internal sealed class HullDescent
{
    private const int MostPoints = Capacity.Variables + 2;
    private const int Start = -1;
    private readonly int[] members = new int[MostPoints];
    private readonly double[] weights = new double[MostPoints], memberLifts = new double[MostPoints];
    private readonly double[] corners = new double[MostPoints * MostPoints], system = new double[MostPoints * MostPoints];
    private readonly double[] point = new double[MostPoints], slope = new double[MostPoints];
    private double[] heights = [];
    private int n, count, favoured;

    public ReadOnlySpan<double> Point => point.AsSpan(0, n);

    /// <summary>q's gradient at the point.</summary>
    public ReadOnlySpan<double> Slope => slope.AsSpan(0, n);

    /// <summary>q at the point, with its lift.</summary>
    public double Value { get; private set; }

    /// <summary>The least value of q's tangent on the hull: a lower bound on q if H is positive semidefinite.</summary>
    public double Tangent { get; private set; }

    /// <summary>How far the tangent is above that at each point.</summary>
    public ReadOnlySpan<double> Heights => heights;

    /// <summary>The points in use, by their number; -1 stands for the start.</summary>
    public ReadOnlySpan<int> Members => members.AsSpan(0, count);

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, count);

    public void Begin(in Quadratic q, double liftAtStart)
    {
        (n, count, members[0], weights[0], memberLifts[0]) = (q.Gradient.Length, 1, Start, 1, liftAtStart);
        Corner(0).Clear();
        Measure(q);
    }

    /// <summary>Adds the favoured point and descends; false if that cannot help.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(in Quadratic q)
    {
        if (count == n + 2 || Members.Contains(favoured))
            return false;
        (members[count], weights[count], memberLifts[count]) = (favoured, 0, q.Lifts[favoured]);
        q.Points.Slice(favoured * n, n).CopyTo(Corner(count++));
        for (int round = 0; round < 2 * MostPoints && count > 1 && !Settle(q); round++)
            Locate(q);
        double before = Value;
        Measure(q);
        return Value < before;
    }

    private Span<double> Corner(int member) => corners.AsSpan(member * n, n);

    /// <summary>Finds the point from the weights, and q's value and gradient there. Gives the lift at the point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Locate(in Quadratic q)
    {
        Span<double> y = point.AsSpan(0, n);
        y.Clear();
        double lift = 0, value = 0;
        for (int i = 0; i < count; i++)
        {
            Small.AddScaled(y, weights[i], Corner(i));
            lift += weights[i] * memberLifts[i];
        }

        for (int j = 0; j < y.Length; j++)
        {
            double bend = Small.Dot(y, q.Hessian[(j * n)..]);
            (slope[j], value) = (q.Gradient[j] + 2 * bend, value + (q.Gradient[j] + bend) * y[j]);
        }

        Value = value + lift;
        return lift;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(in Quadratic q)
    {
        double lift = Locate(q), least = double.PositiveInfinity;
        ReadOnlySpan<double> gradient = slope.AsSpan(0, n);
        Span<double> height = Room.For(ref heights, q.Lifts.Length);
        favoured = 0;
        for (int p = 0; p < q.Lifts.Length; p++)
        {
            double rise = Small.Dot(gradient, q.Points[(p * n)..]) + q.Lifts[p];
            height[p] = rise;
            if (rise < least)
                (least, favoured) = (rise, p);
        }

        for (int p = 0; p < height.Length; p++)
            height[p] -= least;
        Tangent = Value - lift - Small.Dot(gradient, Point) + least;
    }

    /// <summary>One step within the simplex, along its edges from the first member; true if it ended inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private bool Settle(in Quadratic q)
    {
        int edges = count - 1;
        Span<double> edge = stackalloc double[MostPoints], bent = stackalloc double[MostPoints];
        Span<double> descent = stackalloc double[MostPoints], move = stackalloc double[MostPoints];
        edge = edge[..n];
        bent = bent[..n];
        for (int i = 0; i < edges; i++)
        {
            for (int j = 0; j < edge.Length; j++)
                edge[j] = corners[(i + 1) * n + j] - corners[j];
            for (int j = 0; j < bent.Length; j++)
                bent[j] = 2 * Small.Dot(edge, q.Hessian[(j * n)..]);
            double atFirst = Small.Dot(bent, corners);
            for (int k = 0; k <= i; k++)
                system[i * edges + k] = Small.Dot(bent, Corner(k + 1)) - atFirst;
            move[i + 1] = descent[i] = -Small.Dot(edge, slope) - (memberLifts[i + 1] - memberLifts[0]);
        }

        bool newton = Cholesky.Solve(system, move.Slice(1, edges));
        move[0] = 0;
        for (int i = 1; i < count; i++)
            move[0] -= move[i];

        // Without Newton's step, the direction is one in which q is flat or concave: go to the simplex's side.
        double length = newton ? 1 : double.PositiveInfinity;
        int blocking = -1;
        for (int i = 0; i < count; i++)
        {
            if (move[i] < 0 && weights[i] < -move[i] * length)
                (length, blocking) = (weights[i] / -move[i], i);
        }

        if (!(Small.Dot(descent[..edges], move[1..]) > 0 && double.IsFinite(length)))
            return true;
        Small.AddScaled(weights.AsSpan(0, count), length, move);
        if (blocking >= 0)
            Drop(blocking);
        return blocking < 0;
    }

    private void Drop(int member)
    {
        count--;
        (members[member], weights[member], memberLifts[member]) = (members[count], weights[count], memberLifts[count]);
        Corner(count).CopyTo(Corner(member));
        if (count == 1)
            weights[0] = 1;
    }
}

/// <summary>A quadratic G . y + y' H y, and the points with their lifts over whose hull it is minimised.</summary>
internal readonly ref struct Quadratic(
    ReadOnlySpan<double> gradient, ReadOnlySpan<double> hessian, ReadOnlySpan<double> points, ReadOnlySpan<double> lifts)
{
    public ReadOnlySpan<double> Gradient { get; } = gradient;

    public ReadOnlySpan<double> Hessian { get; } = hessian;

    public ReadOnlySpan<double> Points { get; } = points;

    public ReadOnlySpan<double> Lifts { get; } = lifts;
}

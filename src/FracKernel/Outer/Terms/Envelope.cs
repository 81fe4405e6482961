using System.Runtime.CompilerServices;

namespace FracKernel.Outer;

/// <summary>The function a f + b g + c.</summary>
internal readonly record struct Plane(double A, double B, double C)
{
    public double At(double f, double g) => A * f + B * g + C;
}

/// <summary>
/// The convex envelope of f / g over an <see cref="Outline"/>, at one point. It is the least mean of f / g over points of the
/// polygon whose mean is that point: a linear program of three rows, solved by generating its columns. Every plane is lowered
/// until it is under the whole polygon, so a search that stops early or goes astray still gives a true one.
/// </summary>
internal struct Envelope
{
    private const int MostSteps = 14;

    private readonly Outline outline;
    private readonly int sign;
    private readonly double f, g;

    // The basis, relative to the point. A column of mass 0 is a direction along f, which starts the method off.
    private Three<Column> columns;
    private Three<double> shares;

    /// <summary>Finds a plane under sign * f / g. It gives up once the envelope is known not to pass the floor.</summary>
    public Envelope(Outline outline, int sign, double f, double g, double floor)
    {
        (this.outline, this.sign, this.f, this.g) = (outline, sign, sign * f, Math.Clamp(g, outline.Least, outline.Greatest));
        Value = double.NegativeInfinity;
        if (outline.Least == outline.Greatest)
            (Plane, Value) = (new Plane(1 / this.g, 0, 0), this.f / this.g);
        else if (outline.IsBounded)
            Search(floor);
        else
            TryOpenPlanes();
    }

    /// <summary>The highest plane found, in sign * f and g.</summary>
    public Plane Plane { get; private set; }

    /// <summary>Its height at the point.</summary>
    public double Value { get; private set; }

    /// <summary>The points of the polygon that hold the envelope down, each with its share, the largest first.</summary>
    public readonly List<Spot> Supports()
    {
        List<Spot> supports = [];
        for (int k = 0; k < 3; k++)
        {
            if (columns[k].Mass > 0 && shares[k] > 0)
                supports.Add(new Spot(f + columns[k].F, g + columns[k].G, shares[k]));
        }

        supports.Sort((one, other) => other.Value.CompareTo(one.Value));
        return supports;
    }

    private static Column Cross(in Column one, in Column other) => new(
        one.G * other.Mass - one.Mass * other.G, one.Mass * other.F - one.F * other.Mass, one.F * other.G - one.G * other.F, 0);

    /// <summary>
    /// The tangent, McCormick's two planes, and the least ratio: any of them may be missing on an open polygon.
    /// </summary>
    private void TryOpenPlanes()
    {
        (double near, double far) = (1 / outline.Least, 1 / outline.Greatest);
        Try(1 / g, -f / (g * g));
        Try(0, 0);
        if (!outline.Side(sign).IsOpen)
            Try(far, -(far * outline.Side(sign).LineAt(g).Slope));
        if (!outline.Side(-sign).IsOpen)
            Try(near, near * outline.Side(-sign).LineAt(g).Slope);
        Try(far, -(far * outline.Ratio(sign)));
        Try(near, near * outline.Ratio(-sign));
    }

    private void Search(double floor)
    {
        double ratio = f / g;
        Try(1 / g, -ratio / g);
        if (ratio - Value <= 0.02 * (double.IsFinite(floor) ? ratio - floor : 0))
            return;
        Start();
        for (int step = 0; step < MostSteps; step++)
        {
            // The rows of the basis's inverse, times its determinant.
            Three<Column> inverse = default;
            (inverse[0], inverse[1], inverse[2]) =
                (Cross(columns[1], columns[2]), Cross(columns[2], columns[0]), Cross(columns[0], columns[1]));
            (double scale, double a, double b, double mean) = (1 / inverse[0].Dot(columns[0]), 0, 0, 0);
            if (!double.IsFinite(scale))
                return;
            for (int k = 0; k < 3; k++)
            {
                double cost = scale * columns[k].Cost;
                (a, b, mean) = (a + cost * inverse[k].F, b + cost * inverse[k].G, mean + cost * inverse[k].Mass);
                shares[k] = scale * inverse[k].Mass;
            }

            if (ratio + mean <= floor)
                return;
            Spot lowest = Try(1 / g + a, b - ratio / g);
            double enough = double.IsFinite(floor) ? 0.15 * (ratio + mean - floor) : 0.02 * (ratio - Value);
            if (ratio + mean - Value <= enough || step == MostSteps - 1 || !Enter(At(lowest.F, lowest.G), inverse, scale))
                return;
        }
    }

    /// <summary>
    /// The polygon's two ends, and the direction from their chord to the point, at the steepest slope of f / g.
    /// </summary>
    private void Start()
    {
        (double least, double greatest) = (outline.Least, outline.Greatest);
        columns[0] = At(outline.Side(sign).Lines[0].At(least), least);
        columns[1] = At(-outline.Side(-sign).Lines[^1].At(greatest), greatest);
        bool isAbove = columns[0].F * columns[1].G < columns[1].F * columns[0].G;
        columns[2] = isAbove ? new Column(1, 0, 0, 1 / least - 1 / g) : new Column(-1, 0, 0, 1 / g - 1 / greatest);
    }

    private bool Enter(Column entering, in Three<Column> inverse, double scale)
    {
        (int leaving, double least) = (-1, double.PositiveInfinity);
        for (int k = 0; k < 3; k++)
        {
            double rate = scale * inverse[k].Dot(entering);
            if (rate > 1e-9 && shares[k] < least * rate)
                (leaving, least) = (k, shares[k] / rate);
        }

        if (leaving >= 0)
            columns[leaving] = entering;
        return leaving >= 0;
    }

    // A point's cost is the ratio's excess over its tangent, which is exactly -(r' - r)(g' - g) / g.
    private readonly Column At(double otherF, double otherG) =>
        new(otherF - f, otherG - g, 1, (f / g - otherF / otherG) * (otherG - g) / g);

    private Spot Try(double a, double b)
    {
        if (!double.IsFinite(a + b))
            return default;
        Spot lowest = outline.Lowest(sign, a, b);
        var plane = new Plane(a, b, lowest.Value);
        if (plane.At(f, g) > Value)
            (Plane, Value) = (plane, plane.At(f, g));
        return lowest;
    }

    private readonly record struct Column(double F, double G, double Mass, double Cost)
    {
        public double Dot(in Column other) => F * other.F + G * other.G + Mass * other.Mass;
    }

    [InlineArray(3)]
    private struct Three<T>
    {
        private T first;
    }
}

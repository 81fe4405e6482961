using FracKernel.Parametric;

namespace FracKernel.Outer;

/// <summary>One term of the sum that is minimised: weight * shape(f / g), with a positive weight and g &gt; 0.</summary>
/// <param name="Numerator">f.</param>
/// <param name="Denominator">g.</param>
/// <param name="Weight">The weight.</param>
/// <param name="Transform">What the shape does to the ratio.</param>
/// <param name="Sign">What it then multiplies it by: -1 makes an absolute value or a square concave.</param>
internal sealed record Summand(Form Numerator, Form Denominator, double Weight, Transform Transform, int Sign)
{
    public bool IsConcave => Sign < 0;

    public double Shape(double ratio) =>
        Transform == Transform.Identity ? ratio : Sign * (Transform == Transform.Abs ? Math.Abs(ratio) : ratio * ratio);

    public double Slope(double ratio) =>
        Transform == Transform.Identity ? 1 : Sign * (Transform == Transform.Abs ? double.CopySign(1, ratio) : 2 * ratio);

    /// <summary>The shape's least and greatest values on an outline, rounded outwards.</summary>
    public (double Least, double Greatest) Range(Outline outline) => Range(outline.LeastRatio, outline.GreatestRatio);

    public (double Least, double Greatest) Range(double low, double high)
    {
        if (Transform == Transform.Identity)
            return (low, high);
        double near = Shape(Math.Max(0, Math.Max(low, -high))) * (1 - Numbers.Epsilon);
        double far = Shape(Math.Max(-low, high)) * (1 + Numbers.Epsilon);
        return IsConcave ? (far, near) : (near, far);
    }

    /// <summary>The part of an outline where a convex shape is at most a limit.</summary>
    public Outline Below(Outline outline, double limit)
    {
        if (IsConcave || !(limit < Range(outline).Greatest))
            return outline;
        double ratio = Transform == Transform.Square ? Math.Sqrt(Math.Max(0, limit)) * (1 + Numbers.Epsilon) : limit;
        outline = outline.Above(-1, new Line(-ratio, 0));
        return Transform == Transform.Identity ? outline : outline.Above(1, new Line(-ratio, 0));
    }

    /// <summary>A line under a concave shape on an outline: its chord. The offset is not finite if there is none.</summary>
    public Line Chord(Outline outline)
    {
        (double low, double high) = (outline.LeastRatio, outline.GreatestRatio);
        double slope = Transform == Transform.Square ? -(low + high)
            : low >= 0 || double.IsInfinity(high) ? -1
            : high <= 0 || double.IsInfinity(low) ? 1
            : -(low + high) / (high - low);
        double Offset(double end) => Transform == Transform.Abs && slope == Slope(end)
            ? 0
            : Shape(end) - slope * end - 2 * Numbers.Epsilon * (Math.Abs(slope * end) - Shape(end));
        return new Line(slope, Math.Min(Offset(low), Offset(high)));
    }

    /// <summary>Whether the shape's bound rests on one under the ratio, 1, or on one under its negative, -1.</summary>
    public int Direction(Outline outline, double ratio) =>
        Transform == Transform.Identity || (IsConcave ? Chord(outline).Slope : ratio) >= 0 ? 1 : -1;

    /// <summary>A plane under the shape on the whole outline, which at (f, g) is above the floor if any is.</summary>
    public Plane Under(Outline outline, double f, double g, double floor)
    {
        int sign = Direction(outline, f);
        Line line = IsConcave ? Chord(outline) : new Line(sign, 0);
        if (!double.IsFinite(line.Offset) || line.Slope == 0)
            return new Plane(0, 0, double.IsFinite(line.Offset) ? line.Offset : double.NegativeInfinity);
        bool isBowl = Transform == Transform.Square && !IsConcave;
        double ratioFloor = isBowl ? Math.Sqrt(Math.Max(0, floor)) : (floor - line.Offset) / Math.Abs(line.Slope);
        var envelope = new Envelope(outline, sign, f, g, ratioFloor);
        if (isBowl && Math.Max(0, envelope.Value) is var touch)
            line = new Line(2 * touch, -touch * touch);
        (double factor, Plane plane) = (Math.Abs(line.Slope), envelope.Plane);
        double rounding = 2 * Numbers.Epsilon * (Math.Abs(factor * plane.C) + Math.Abs(line.Offset));
        return double.IsFinite(envelope.Value)
            ? new Plane(sign * factor * plane.A, factor * plane.B, factor * plane.C + line.Offset - rounding)
            : new Plane(0, 0, double.NegativeInfinity);
    }
}

using OxyPlot;

namespace FracKernel.Formats.Plotting;

/// <summary>
/// The part of a region in one or two variables that is worth drawing: all of it if it is bounded, or else its corners, the
/// result's point and some way beyond. One variable lies along the line y = 0.
/// </summary>
internal sealed class Outline
{
    private const double Far = 1e7, Slack = 1e-12, Flatness = 1e-8;

    private readonly DataPoint point;

    // Each side is a u + b v + c >= 0, where (u, v) is measured from the result's point.
    private readonly List<(double A, double B, double C)> sides = [];

    // For each corner, whether the side that follows it belongs to the window and not to the region.
    private bool[] cuts = [];

    public Outline(Problem problem, Result result)
    {
        double[] x = [.. result.X];
        point = new DataPoint(x[0], x.Length > 1 ? x[1] : 0);
        AddLimits((1, 0, point.X), problem.Variables[0].Lower, problem.Variables[0].Upper);
        AddLimits((0, 1, point.Y), x.Length > 1 ? problem.Variables[1].Lower : 0, x.Length > 1 ? problem.Variables[1].Upper : 0);
        foreach (Constraint row in problem.Constraints)
            AddLimits(Local(row.Form, x), row.Lower, row.Upper, row.Denominator is { } below ? Local(below, x) : null);

        // These cut only an open region, which ends where a denominator changes sign.
        if (result.Status != Status.DenominatorVanishes && !problem.Variables.Any(variable => variable.IsInteger))
        {
            foreach (Term term in problem.Ratios.Where(term => term.DenominatorCurvature is null))
                AddLimits(Local(term.Denominator, x), 0, double.PositiveInfinity, Local(term.Denominator, x));
        }

        Corners = [.. Visible().Select(corner => new DataPoint(point.X + corner.U, point.Y + corner.V))];
    }

    /// <summary>A convex polygon, in order.</summary>
    public IReadOnlyList<DataPoint> Corners { get; }

    /// <summary>Whether the region goes on beyond the corners.</summary>
    public bool IsCut { get; private set; }

    /// <summary>Whether it has no area, as with one variable or an equation.</summary>
    public bool IsFlat { get; private set; }

    /// <summary>The sides that are the region's own, as a curve that is broken where the region goes on.</summary>
    public IEnumerable<DataPoint> Border() => Corners.SelectMany<DataPoint, DataPoint>((corner, k) =>
        cuts[k] ? [corner, DataPoint.Undefined] : k == Corners.Count - 1 ? [corner, Corners[0]] : [corner]);

    /// <summary>The least and greatest x inside at a height; the first exceeds the second if there is none.</summary>
    public (double Left, double Right) SpanAt(double y)
    {
        (double left, double right) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int k = 0; k < Corners.Count; k++)
        {
            (DataPoint from, DataPoint to) = (Corners[k], Corners[(k + 1) % Corners.Count]);
            if (from.Y == to.Y || y < Math.Min(from.Y, to.Y) || y > Math.Max(from.Y, to.Y))
                continue;
            double x = from.X + (y - from.Y) / (to.Y - from.Y) * (to.X - from.X);
            (left, right) = (Math.Min(left, x), Math.Max(right, x));
        }

        return (left, right);
    }

    private static (double A, double B, double C) Local(in LinearForm form, double[] x)
    {
        double[] slopes = new double[2];
        for (int k = 0; k < form.Coefficients.Length; k++)
            slopes[form.IndexOf(k)] = form.Coefficients[k];
        return (slopes[0], slopes[1], form.At(x));
    }

    // lower <= f / g <= upper, with g's sign taken from the result's point.
    private void AddLimits(
        (double A, double B, double C) f, double lower, double upper, (double A, double B, double C)? below = null)
    {
        (double a, double b, double c) = below ?? (0, 0, 1);
        foreach ((double limit, int side) in (ReadOnlySpan<(double, int)>)[(lower, 1), (upper, -1)])
        {
            double sign = c < -Flatness * (Math.Abs(a) + Math.Abs(b)) ? -side : side;
            if (double.IsFinite(limit))
                sides.Add((sign * (f.A - limit * a), sign * (f.B - limit * b), sign * (f.C - limit * c)));
        }
    }

    private List<(double U, double V)> Visible()
    {
        double size = Math.Max(Math.Abs(point.X), Math.Abs(point.Y));
        double far = Far * sides.Where(side => side.A != 0 || side.B != 0)
            .Select(side => Math.Abs(side.C) / double.Hypot(side.A, side.B)).Append(size).Append(1e-3).Max();
        List<(double U, double V)> near = [(0, 0), .. Clip(-far, far, -far, far)];
        IsCut = near.RemoveAll(corner => Math.Max(Math.Abs(corner.U), Math.Abs(corner.V)) > far / 2) > 0;

        // A second cut, from a box of the right size, also gets back the digits that the far one lost.
        (double left, double right) = (near.Min(corner => corner.U), near.Max(corner => corner.U));
        (double bottom, double top) = (near.Min(corner => corner.V), near.Max(corner => corner.V));
        double extent = Math.Max(right - left, top - bottom);
        double room = extent > Flatness * far / Far ? (IsCut ? 1.5 : 1) * extent : 2 * Math.Max(1, size);
        (left, right, bottom, top) = (left - room, right + room, bottom - room, top + room);
        List<(double U, double V)> corners = Clip(left, right, bottom, top);
        cuts = [.. corners.Select((corner, k) => corners[(k + 1) % corners.Count] is var next
            && ((corner.U == next.U && (next.U == left || next.U == right))
                || (corner.V == next.V && (next.V == bottom || next.V == top))))];

        double area = corners.Select((corner, k) =>
            corner.U * corners[(k + 1) % corners.Count].V - corner.V * corners[(k + 1) % corners.Count].U).Sum();
        double[] us = [0, .. corners.Select(corner => corner.U)], vs = [0, .. corners.Select(corner => corner.V)];
        (double width, double height) = (us.Max() - us.Min(), vs.Max() - vs.Min());
        IsFlat = Math.Abs(area) <= Flatness * width * height || Math.Min(width, height) <= Slack * Math.Max(width, height);
        return corners;
    }

    // Sutherland and Hodgman's clipping. The slack keeps the segment between the two sides of an equation.
    private List<(double U, double V)> Clip(double left, double right, double bottom, double top)
    {
        List<(double U, double V)> polygon = [(left, bottom), (right, bottom), (right, top), (left, top)];
        foreach ((double a, double b, double c) in sides)
        {
            List<(double U, double V)> kept = [];
            double slack = a == 0 || b == 0 ? 0 : Slack * (Math.Abs(a) * (right - left) + Math.Abs(b) * (top - bottom));
            for (int k = 0; k < polygon.Count; k++)
            {
                ((double u, double v), (double nextU, double nextV)) = (polygon[k], polygon[(k + 1) % polygon.Count]);
                (double here, double next) = (a * u + b * v + c + slack, a * nextU + b * nextV + c + slack);
                if (here >= 0)
                    kept.Add((u, v));
                if (here >= 0 == next >= 0)
                    continue;
                double share = here / (here - next);
                kept.Add((b == 0 ? -c / a : u + share * (nextU - u), a == 0 ? -c / b : v + share * (nextV - v)));
            }

            polygon = kept;
        }

        return polygon;
    }
}

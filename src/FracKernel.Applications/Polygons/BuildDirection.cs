using System.Collections.Immutable;
using FracKernel.Applications.Polygons;

namespace FracKernel.Applications;

/// <summary>What makes one direction of building better than another.</summary>
public enum SupportCost
{
    /// <summary>The area of the supports.</summary>
    Area,

    /// <summary>The length of the boundary that supports touch. An edge on the platform counts nothing.</summary>
    Contact,
}

/// <summary>
/// The best direction in which to build a polygon in layers, on a platform through its lowest point. Supports fill all that is
/// outside the polygon, above the platform and below some point of the polygon.
/// </summary>
public sealed class BuildDirection
{
    private readonly Lazy<ImmutableArray<PlanePoint>> outline;

    private BuildDirection(Polygon polygon, SupportCost cost, Result result)
    {
        (Polygon, Cost, Result) = (polygon, cost, result with { Name = polygon.Name });
        outline = new(() => result.X.IsEmpty ? [] : [.. Envelope.Under(polygon, Up)]);
    }

    /// <summary>The polygon that is built.</summary>
    public Polygon Polygon { get; }

    /// <summary>What was minimised.</summary>
    public SupportCost Cost { get; }

    /// <summary>The status and the bound. Its objective is the cost and its point is <see cref="Up"/>.</summary>
    public Result Result { get; }

    /// <summary>
    /// The unit vector from the platform up. The contact length jumps where this is exactly along or across an edge; the cost is
    /// then that of the exact direction, of which this is the rounding.
    /// </summary>
    public PlanePoint Up => Result.X is [var x, var y] ? new(x, y) : new(double.NaN, double.NaN);

    /// <summary>The angle of <see cref="Up"/>, counter-clockwise from +x, from 0 to 360.</summary>
    public double Degrees => Math.Atan2(Up.Y, Up.X) * 180 / Math.PI is var angle && angle < 0 ? angle + 360 : angle;

    /// <summary>The boundary of the polygon and its supports together, counter-clockwise.</summary>
    public ImmutableArray<PlanePoint> Outline => outline.Value;

    /// <summary>Finds the direction, with a bound over all others.</summary>
    public static BuildDirection Find(
        Polygon polygon,
        SupportCost cost = SupportCost.Area,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(polygon);
        var effort = new Effort(options, cancellationToken);
        string? fault = Enum.IsDefined(cost) ? effort.Fault(Method.BranchAndBound) : $"the cost {cost} is unknown";
        return new(polygon, cost, fault is null ? new SupportSearch(polygon, cost, effort).Run() : Result.Invalid(fault));
    }
}

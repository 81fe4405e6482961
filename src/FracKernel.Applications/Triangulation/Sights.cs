using System.Runtime.InteropServices;

namespace FracKernel.Applications;

/// <summary>
/// One observation, for an unknown place X. With d = X - Center, its residuals are Across.d / Depth.d and Down.d / Depth.d.
/// </summary>
internal readonly record struct Sight(Vector3D Across, Vector3D Down, Vector3D Depth, Vector3D Center)
{
    /// <summary>The direction, at depth 1, in which both residuals are zero.</summary>
    public Vector3D Ray => 1 / Depth.Dot(Across.Cross(Down)) * Across.Cross(Down);
}

/// <summary>
/// The observations of one unknown place. For a camera's position the known points take the place of the centres, and the
/// directions are reversed; nothing else differs.
/// </summary>
internal sealed class Sights
{
    /// <summary>The unit of rounding.</summary>
    public const double Unit = 1.0 / (1L << 53);

    // Centres that differ by this share of their size differ by the rounding of -R't only.
    private const double SameCentre = 64 * Unit;
    private readonly List<Sight> sights = [];

    public ReadOnlySpan<Sight> All => CollectionsMarshal.AsSpan(sights);

    public int Count => sights.Count;

    /// <summary>The centre that <see cref="Offset"/> measures from.</summary>
    public Vector3D Origin { get; private set; }

    /// <summary>A power of two above every centre's distance from the origin along an axis; 0 if they all coincide.</summary>
    public double Spread { get; private set; }

    public void Clear() => sights.Clear();

    /// <summary>
    /// Adds an observation, with sign 1 for an unknown point and -1 for an unknown camera. Gives its fault, or null.
    /// </summary>
    public string? Add(in Rotation rotation, Lens lens, Vector3D centre, double pixelX, double pixelY, int sign)
    {
        if (!double.IsFinite(pixelX + pixelY))
            return "the pixel is not finite";
        if (lens.ToDirection(pixelX, pixelY) is not var (x, y))
            return "the pixel lies outside the range in which the lens's distortion can be undone";
        var sight = new Sight(
            lens.FocalX * (rotation.Right - x * rotation.Forward),
            lens.FocalY * (rotation.Down - y * rotation.Forward),
            sign * rotation.Forward,
            centre);
        sights.Add(sight);
        double volume = Math.Abs(sight.Depth.Dot(sight.Across.Cross(sight.Down)));
        return volume is > 0 and < double.PositiveInfinity && centre.SumOfMagnitudes < 1e100
            ? null
            : "the rotation is singular, or a number is not finite or too large";
    }

    public void MeasureFrom(Vector3D origin)
    {
        double most = 0;
        Origin = origin;
        foreach (ref readonly Sight sight in All)
            most = double.MaxNative(most, Offset(sight).MaxMagnitude);
        Spread = most > 0 ? Math.ScaleB(2, Math.ILogB(most)) : 0;
    }

    public Vector3D Offset(in Sight sight) => Coincide(sight.Center, Origin) ? default : sight.Center - Origin;

    public static bool Coincide(Vector3D first, Vector3D second) =>
        (first - second).SumOfMagnitudes <= SameCentre * second.SumOfMagnitudes;

    /// <summary>The cost at a point (weight 1) or in a direction (weight 0); infinite unless every depth is positive.</summary>
    public double Cost(ReprojectionCost cost, Vector3D place, double weight = 1)
    {
        double total = 0;
        foreach (ref readonly Sight sight in All)
            total = Combine(cost, total, sight, place - weight * sight.Center);
        return total;
    }

    /// <summary>A total with one more sight in it.</summary>
    public static double Combine(ReprojectionCost cost, double total, in Sight sight, Vector3D direction)
    {
        double depth = sight.Depth.Dot(direction);
        double across = Math.Abs(sight.Across.Dot(direction) / depth), down = Math.Abs(sight.Down.Dot(direction) / depth);
        return !(depth > 0) ? double.PositiveInfinity
            : cost == ReprojectionCost.L2 ? total + (across * across + down * down)
            : cost == ReprojectionCost.L1 ? total + (across + down)
            : Math.Max(total, Math.Max(across, down));
    }

    public double LeastDepth(Vector3D point)
    {
        double least = double.PositiveInfinity;
        foreach (ref readonly Sight sight in All)
            least = Math.Min(least, sight.Depth.Dot(point - sight.Center));
        return least;
    }
}

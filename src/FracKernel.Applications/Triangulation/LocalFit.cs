using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FracKernel.Applications;

/// <summary>
/// A local minimum of the squared residuals, by Newton's method. A place is Y = w ((X - origin) / spread, 1) with w &gt;= 0,
/// scaled so that its coordinate along the first ray's main axis is 1 in size. That leaves the unknowns (Y1, Y2, w), and w = 0 is
/// infinity.
/// </summary>
internal sealed class LocalFit(Sights sights)
{
    private const int MostSteps = 40;
    private const double Converged = 1e-14, ShortestStep = 1e-4;

    // An inverse distance below this is rounding, and the place is at infinity.
    private const double LeastWeight = 1e-14;

    // Where the cost is level at infinity, the descent stops short of it, though within this inverse distance.
    private const double FarWeight = 1e-6;
    private readonly List<View> views = [];
    private (int Places, double Sign) axis;

    public ReadOnlySpan<View> Views => CollectionsMarshal.AsSpan(views);

    /// <summary>The unknowns (Y1, Y2, w).</summary>
    public Vector3D Unknowns { get; private set; }

    /// <summary>The cost and its derivatives there.</summary>
    public Model Current { get; private set; }

    /// <summary>Descends from the linear estimate; false if no place in front of every view was found to start from.</summary>
    public bool TryRun()
    {
        Load();
        if (!TryStart())
            return false;
        int steps = 0;
        while (steps < MostSteps && TryStep())
            steps++;
        if (Unknowns.Z is > 0 and < FarWeight)
            TryMove(Unknowns with { Z = 0 }, allowance: Converged);
        return true;
    }

    /// <summary>The world's point with these unknowns, or its direction if w is 0. Y's fixed coordinate may be scaled.</summary>
    public Vector3D ToWorld(Vector3D unknowns, double scale = 1)
    {
        Vector3D direction = new Vector3D(unknowns.X, unknowns.Y, scale * axis.Sign).Cycled((3 - axis.Places) % 3);
        return unknowns.Z > 0 ? sights.Origin + sights.Spread / unknowns.Z * direction : 1 / direction.Length * direction;
    }

    private void Load()
    {
        Vector3D ray = sights.All[0].Ray;
        int places = Math.Abs(ray.Z) == ray.MaxMagnitude ? 0 : Math.Abs(ray.X) == ray.MaxMagnitude ? 1 : 2;
        axis = (places, double.CopySign(1, ray.Cycled(places).Z));
        views.Clear();
        foreach (ref readonly Sight sight in sights.All)
        {
            Vector3D offset = 1 / sights.Spread * sights.Offset(sight);
            views.Add(new View(ToForm(sight.Across, offset), ToForm(sight.Down, offset), ToForm(sight.Depth, offset)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Form ToForm(Vector3D normal, Vector3D offset)
    {
        Vector3D cycled = normal.Cycled(axis.Places);
        return new Form(new(cycled.X, cycled.Y, -normal.Dot(offset)), axis.Sign * cycled.Z);
    }

    /// <summary>Minimises the squared numerators. If that is behind a view, tries places along the first ray.</summary>
    private bool TryStart()
    {
        (Symmetric3 normal, Vector3D slope) = (default, default);
        foreach (ref readonly View view in Views)
        {
            normal.Add(view.Across.Slopes, view.Across.Slopes);
            normal.Add(view.Down.Slopes, view.Down.Slopes);
            slope += view.Across.Constant * view.Across.Slopes + view.Down.Constant * view.Down.Slopes;
        }

        Current = new Model { Cost = double.PositiveInfinity };
        if (TryMove(normal.Minimise(slope, least: 0)))
            return true;
        Vector3D ray = sights.All[0].Ray.Cycled(axis.Places);
        foreach (double weight in (ReadOnlySpan<double>)[0, 0.03, 0.3, 1, 3, 30])
            TryMove(new(ray.X / Math.Abs(ray.Z), ray.Y / Math.Abs(ray.Z), weight));
        return double.IsFinite(Current.Cost);
    }

    private bool TryStep()
    {
        Model model = Current;
        Vector3D step = model.Hessian.Minimise(model.Slope, -Unknowns.Z);
        if (!double.IsFinite(step.X))
            step = model.Normal.Minimise(model.Slope, -Unknowns.Z);
        if (!(-model.Slope.Dot(step) > Converged * model.Cost + 1e-30 * model.Normal.Trace))
            return false;
        for (double share = 1; share > ShortestStep; share /= 4)
        {
            if (TryMove(Unknowns + share * step))
                return true;
        }

        return false;
    }

    /// <summary>Moves to a place if it is in front of every view and costs less, but for a share of the cost.</summary>
    private bool TryMove(Vector3D unknowns, double allowance = 0)
    {
        unknowns = unknowns with { Z = unknowns.Z < LeastWeight ? 0 : unknowns.Z };
        (double cost, Vector3D slope, Symmetric3 normal, Symmetric3 bend) = (0, default, default, default);
        foreach (ref readonly View view in Views)
        {
            Residual at = view.At(unknowns);
            if (!(at.InverseDepth > 0))
                return false;
            Vector3D pull = at.Across * at.AcrossSlopes + at.Down * at.DownSlopes;
            (cost, slope) = (cost + at.Square, slope + pull);
            normal.Add(at.AcrossSlopes, at.AcrossSlopes);
            normal.Add(at.DownSlopes, at.DownSlopes);
            bend.Add(pull, at.DepthSlopes);
            bend.Add(at.DepthSlopes, pull);
        }

        if (!(cost < Current.Cost * (1 + allowance)))
            return false;
        (Unknowns, Current) = (unknowns, new Model(cost, slope, normal, normal.Minus(bend)));
        return true;
    }

    /// <summary>
    /// After a step h the cost is about Cost + 2 Slope.h + h' Hessian h. Normal is J'J, for the residuals' Jacobian J.
    /// </summary>
    internal readonly record struct Model(double Cost, Vector3D Slope, Symmetric3 Normal, Symmetric3 Hessian);
}

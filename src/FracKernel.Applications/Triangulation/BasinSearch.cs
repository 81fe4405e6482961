namespace FracKernel.Applications;

/// <summary>
/// Solves for a place in a box about the local fit, where the <see cref="Basin"/> shows that every better place lies. On that box
/// no depth comes near zero and the cost is round, which is the solver's easiest case.
/// </summary>
internal sealed class BasinSearch(LocalFit fit, ResidualTable table, SolverOptions given)
{
    // The most by which a depth may change from the box's centre to a corner, as a share of itself.
    private const double MostSwing = 0.9;

    // A place whose w is below this share of its range in the box may be at infinity.
    private const double LeastWeight = 1e-6;
    private readonly SolverOptions options = Request.ForSearch(given, isOpen: false);

    /// <summary>Null if the box reaches a zero depth, or its best place is not clearly finite.</summary>
    public Location? Solve(in Request request, in Basin basin, double costOfFit)
    {
        double length = request.Cost switch
        {
            ReprojectionCost.L2 => Math.Sqrt(costOfFit),
            ReprojectionCost.L1 => costOfFit,
            _ => Math.Sqrt(2 * fit.Views.Length) * costOfFit,
        };
        double radius = basin.Radius(length);
        if (!(Math.Sqrt(3) * radius * basin.Swing < MostSwing))
            return null;

        table.Clear();
        foreach (ref readonly View view in fit.Views)
        {
            Residual at = view.At(fit.Unknowns);
            Vector3D depth = basin.Whitening.Apply(at.DepthSlopes - basin.MeanSlopes);
            table.Add(new View(
                new(basin.Whitening.Apply(at.AcrossSlopes) + at.Across * depth, at.Across),
                new(basin.Whitening.Apply(at.DownSlopes) + at.Down * depth, at.Down),
                new(depth, 1)));
        }

        // The box is searched whole. If its best place has w > 0, that is also the best of those with w >= 0.
        Location found = table.Solve(request, options, radius, start: new Vector3D(0, 0, 0));
        if (found.Point is not { } whitened)
            return null;
        Vector3D step = basin.Whitening.Step(whitened);
        double scale = 1 - basin.MeanSlopes.Dot(step);
        Vector3D unknowns = scale * fit.Unknowns + step;
        bool isFinite = unknowns.Z > LeastWeight * radius * basin.Whitening.Third.Z;
        return isFinite ? found with { Point = fit.ToWorld(unknowns, scale) } : null;
    }
}

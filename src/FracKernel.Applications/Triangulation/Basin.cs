namespace FracKernel.Applications;

/// <summary>
/// What a local fit proves about every place in front of the views, rounding allowed for. It serves the purpose of the test of
/// Hartley, Kahl, Olsson and Seo, but needs no linear program and no least depth. docs/triangulation.md has the argument.
/// </summary>
/// <remarks>
/// Scale any place so that its depths, as multiples 1 + s_i of the fit's, have mean 1, and let h be the step to it, measured so
/// that |J h| = |h|. The residuals change by e_i = J_i h / (1 + s_i), and the cost by exactly 2 Slope.h + |e|^2 - 2 sum s_i
/// r_i.e_i.
/// </remarks>
internal readonly struct Basin
{
    // A form's coefficients and its value are off by less than this share of its size.
    private const double FormError = 32 * Sights.Unit;

    // Errors that are small against 1 are allowed for together, by this factor on each quantity.
    private const double MostDistortion = 1e-3, Margin = 1.01;
    private readonly int count;
    private readonly double swing, coupling, slope, residualError, cost;

    public Basin(LocalFit fit)
    {
        (LocalFit.Model model, Vector3D unknowns) = (fit.Current, fit.Unknowns);
        (count, cost, Whitening) = (fit.Views.Length, model.Cost, model.Normal.Whiten());

        // The first pass finds the mean of the depths' slopes, and how much cancellation can magnify an error.
        (Vector3D mean, double reach, double squaredSizes, double cancellation) = (default, 1 + unknowns.SumOfMagnitudes, 0, 0);
        foreach (ref readonly View view in fit.Views)
        {
            Residual at = view.At(unknowns);
            double size = view.Across.Size + view.Down.Size + (Math.Abs(at.Across) + Math.Abs(at.Down)) * view.Depth.Size;
            squaredSizes += size * at.InverseDepth * size * at.InverseDepth;
            cancellation = Math.Max(cancellation, view.Depth.Size * reach * at.InverseDepth);
            mean += at.DepthSlopes;
        }

        MeanSlopes = 1.0 / count * mean;
        (double mostSwing, double weighted) = (0, 0);
        foreach (ref readonly View view in fit.Views)
        {
            Residual at = view.At(unknowns);
            Vector3D relative = Whitening.Apply(at.DepthSlopes - MeanSlopes);
            (mostSwing, weighted) = (Math.Max(mostSwing, relative.Dot(relative)), weighted + at.Square * relative.Dot(relative));
        }

        double norm = Whitening.Norm, summing = (2 * count + 32) * Sights.Unit, root = Math.Sqrt(cost);
        double jacobianError = norm * 8 * FormError * cancellation * Math.Sqrt(squaredSizes);
        double condition = norm * Math.Sqrt(model.Normal.Trace);
        double swingError = norm * cancellation * (8 * FormError * cancellation + 2 * summing);
        bool isSound = summing * condition * condition + jacobianError + FormError * cancellation < MostDistortion;
        residualError = 2 * FormError * reach * Math.Sqrt(squaredSizes) + summing * root;

        // At infinity only steps that raise w are possible, so a slope that rises with w is no loss.
        Vector3D free = unknowns.Z > 0 ? model.Slope : model.Slope with { Z = Math.Min(model.Slope.Z, 0) };
        swing = isSound ? Margin * (Math.Sqrt(mostSwing) + swingError) : double.NaN;
        coupling = Margin * (Math.Sqrt(weighted) + swingError * root + swing * residualError);
        slope = Margin * (Whitening.Apply(free).Length + (jacobianError + 2 * summing * condition) * root + 2 * residualError);
    }

    /// <summary>Turns slopes in the fit's unknowns into slopes in h.</summary>
    public Whitening Whitening { get; }

    /// <summary>s_i is the step in the fit's unknowns times view i's depth slopes less this.</summary>
    public Vector3D MeanSlopes { get; }

    /// <summary>More than any |s_i| / |h|; NaN if rounding leaves that in doubt.</summary>
    public double Swing => swing;

    /// <summary>A sum of squares that no place beats; 0 if the test fails.</summary>
    public double Bound
    {
        get
        {
            // With m the greatest 1 + s_i, |h| <= m |e|. So the change is at least (1 - 2 coupling m) |e|^2 - 2 slope m |e|.
            double stretch = Stretch(2 * (Math.Sqrt(cost) + residualError)), curvature = 1 - 2 * coupling * stretch;
            double least = Math.Max(0, Math.Sqrt(cost) - residualError);
            return curvature > 0.01 ? Math.Max(0, least * least - Margin * slope * slope * stretch * stretch / curvature) : 0;
        }
    }

    /// <summary>More than |h| at any place whose residuals have at most this Euclidean length.</summary>
    public double Radius(double length)
    {
        double change = Margin * (Math.Sqrt(cost) + residualError + length);
        return Stretch(change) * change;
    }

    /// <summary>
    /// The greatest 1 + s_i where |e| is at most some change: m &lt;= 1 + swing m |e|, and positive ones sum to n.
    /// </summary>
    private double Stretch(double change) => swing * change < 0.99 ? Math.Min(count, 1 / (1 - swing * change)) : count;
}

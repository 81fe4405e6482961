using FracKernel.Highs;

namespace FracKernel.Parametric;

/// <summary>
/// The least value of one ratio F / G as one linear program (Charnes and Cooper): with (v, t) = (u, 1) / G(u), minimise F(v, t)
/// where G(v, t) = 1 and every limit is multiplied by t. A solution with t = 0 is a ray.
/// </summary>
internal sealed class CharnesCooperProgram
{
    private const double AtInfinity = 1e-13;
    private readonly Region region;
    private readonly LinearProgram program;

    // For each row here but the last, which is G = 1: the region's row, or -1 for a bound.
    private readonly List<int> sources = [];

    public CharnesCooperProgram(Region region, Workspace workspace)
    {
        (this.region, program, Certificate) = (region, workspace.CreateProgram(region.Variables, 1), new Certificate(region));
        program.Upper[^1] = double.PositiveInfinity;
        for (int j = 0; j < region.Variables; j++)
        {
            (double lower, double upper) = (region.Lower[j], region.Upper[j]);
            (program.Lower[j], program.Upper[j]) =
                (lower == 0 ? 0 : double.NegativeInfinity, upper == 0 ? 0 : double.PositiveInfinity);
            Homogenize([j], [1], lower == 0 ? double.NegativeInfinity : lower, upper == 0 ? double.PositiveInfinity : upper, -1);
        }

        for (int row = 0; row < region.Rows.Count; row++)
        {
            workspace.Budget.CheckAt(row, 128 + 16L * region.Rows.Values(row).Length);
            Homogenize(region.Rows.Indices(row), region.Rows.Values(row), region.Rows.Lower[row], region.Rows.Upper[row], row);
        }
    }

    /// <summary>The weights of the last solve, with the multipliers that it found for them.</summary>
    public Certificate Certificate { get; }

    /// <summary>The least value, which is not proved.</summary>
    public double Value { get; private set; }

    /// <summary>The minimiser, or the ray along which the least value is approached.</summary>
    public double[] Solution { get; private set; } = [];

    public bool IsRay { get; private set; }

    /// <summary>
    /// Minimises y . f / y . g, and tells whether it succeeded. <paramref name="reference"/> is a feasible point.
    /// </summary>
    public bool Minimize(Ratios ratios, IEnumerable<(Piece Piece, double Weight)> weights, ReadOnlySpan<double> reference)
    {
        Certificate.Clear();
        foreach ((Piece piece, double weight) in weights)
            Certificate.AddWeight(ratios, piece, weight);
        (double[] f, double[] g) = Certificate.Forms();
        double costScale = Numbers.Scale(Numbers.Largest(f)), rowScale = Numbers.InverseScale(Numbers.Largest(g));
        double size = Numbers.Scale(g[^1] + Numbers.Dot(g.AsSpan(..^1), reference));
        program.Rewrite(sources.Count, program.Rows.Count > sources.Count ? [sources.Count] : []);
        for (int j = 0; j < f.Length; j++)
        {
            program.Cost[j] = f[j] / costScale;
            program.Rows.Put(j, rowScale * g[j]);
        }

        program.Rows.EndRow(rowScale * size, rowScale * size);
        if (program.Solve() != Outcome.Optimal)
            return false;

        double t = program.Point[^1], noise = program.DenoiseDuals();
        (Value, IsRay) = (Numbers.Dot(f, program.Point) / size, t <= AtInfinity * Numbers.Largest(program.Point));
        Solution = Array.ConvertAll(program.Point[..^1], v => IsRay ? v : v / t);
        for (int row = 0; row < sources.Count; row++)
        {
            if (sources[row] >= 0)
                Certificate.AddMultiplier(sources[row], -costScale * program.Duals[row], costScale * noise);
        }

        return true;
    }

    private void Homogenize(ReadOnlySpan<int> indices, ReadOnlySpan<double> values, double lower, double upper, int source)
    {
        if (double.IsFinite(lower))
            AddRow(indices, values, lower, source).EndRow(0, lower == upper ? 0 : double.PositiveInfinity);
        if (double.IsFinite(upper) && lower != upper)
            AddRow(indices, values, upper, source).EndRow(double.NegativeInfinity, 0);
    }

    private RowList AddRow(ReadOnlySpan<int> indices, ReadOnlySpan<double> values, double limit, int source)
    {
        sources.Add(source);
        program.Rows.Put(indices, values);
        program.Rows.Put(region.Variables, -limit);
        return program.Rows;
    }
}

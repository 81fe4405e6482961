namespace FracKernel.Parametric;

/// <summary>A part of the region on which every denominator keeps the given sign, with one of its points.</summary>
internal sealed record Cell(Explorer Explorer, double[] Start, int[] Signs);

/// <summary>
/// Settles the signs of the denominators. A continuous region is one cell or has a point where a denominator vanishes; integer
/// points can lie on both sides of a zero without touching it, and then each side is a cell.
/// </summary>
internal sealed class Cells(Ratios ratios, Workspace workspace)
{
    private const double Vanishing = 1e-11;

    /// <summary>The cells; none if the region is empty.</summary>
    public List<Cell> Found { get; } = [];

    /// <summary>The ratio whose denominator vanishes, and where.</summary>
    public (int Ratio, double[] Point)? Zero { get; private set; }

    public static bool Vanishes(AffineForm form, double[] u) => Math.Abs(form.At(u)) <= Vanishing * form.SizeAt(u);

    public Cells Divide(Region region)
    {
        var explorer = new Explorer(region, workspace);
        if (explorer.FindPoint() is { } start)
            Settle(new Cell(explorer, start, new int[ratios.Count]), 0);
        return this;
    }

    private void Settle(Cell cell, int first)
    {
        for (int term = first; term < ratios.Count; term++)
        {
            workspace.Budget.CheckAt(term, 16L * ratios.Denominator(term).Length);
            if ((cell.Signs[term] = ProvedSign(cell, term)) != 0)
                continue;
            Split(cell, term);
            return;
        }

        Found.Add(cell);
    }

    private int ProvedSign(Cell cell, int term)
    {
        ReadOnlySpan<double> form = ratios.Denominator(term);
        ReadOnlySpan<int> indices = ratios.Indices(term);
        if (term > 0 && form.SequenceEqual(ratios.Denominator(term - 1)) && indices.SequenceEqual(ratios.Indices(term - 1)))
            return cell.Signs[term - 1];
        if (cell.Explorer.SignOnBox(indices, form) is not 0 and var known)
            return known;
        workspace.Budget.CheckAt(term, 1024 + 16L * cell.Explorer.Region.Rows.AllValues.Length);
        int sign = ratios.At(form, term, cell.Start) < 0 ? -1 : 1;
        AffineForm size = sign * ratios.DenominatorForm(term);
        return cell.Explorer.IsHeldUpByRow(size, cell.Start) || cell.Explorer.MinimizeRelaxed(size).Bound > 0 ? sign : 0;
    }

    /// <summary>Comes as near to a denominator's zero as the region allows, from each side.</summary>
    private void Split(Cell cell, int term)
    {
        Region region = cell.Explorer.Region;
        int nearSign = ratios.At(ratios.Denominator(term), term, cell.Start) < 0 ? -1 : 1;
        foreach (int sign in (int[])[nearSign, -nearSign])
        {
            AffineForm form = sign * ratios.DenominatorForm(term);
            using Workspace nested = workspace.Nested();
            (double bound, double[]? point) =
                new Explorer(region.With((form, 0, double.PositiveInfinity)), nested).Minimize(form);
            if (point is null)
                continue;
            if (bound > 0)
            {
                int[] signs = [.. cell.Signs];
                signs[term] = sign;
                Region side = region.With((form, Math.Min(bound, form.At(point)) / 2, double.PositiveInfinity));
                Settle(new Cell(new Explorer(side, workspace), point, signs), term + 1);
            }
            else
            {
                Zero = Vanishes(form, point)
                    ? (term, point)
                    : throw new UnsettledException($"that ratios[{term}] keeps its sign");
            }

            if (Zero is not null)
                return;
        }
    }
}

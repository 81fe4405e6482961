namespace FracKernel.Applications.Polygons;

/// <summary>
/// How far the area can fall within a cell, from its value at the centre. A window that keeps to one formula gives its gradient
/// and a remainder of second order, so that the slopes of opposite windows cancel. Any other gives the most that it can uncover.
/// </summary>
internal sealed class CellModel(Cell cell)
{
    private const double Rounding = CoverFrame.Rounding;

    // A border is followed once its term makes up this part of all that the borders leave in doubt.
    private const double Dominant = 1.0 / 8;
    private PlanePoint gradient;
    private double remainder, uncovered, doubt;
    private (Line Line, double Doubt) worst;

    /// <summary>Whether one sum of linear ratios gives the area on the whole cell.</summary>
    public bool HasOneFormula { get; private set; } = true;

    /// <summary>The terms that were left out though they reach into the cell, by no more than rounding.</summary>
    public int Slivers { get; private set; }

    /// <summary>A change of the area that no point of the cell goes below.</summary>
    public double Fall => cell.Range(new(gradient, cell.Center)).Low - remainder - uncovered;

    /// <summary>Where to split: along a border between formulas if one is much to blame, or else across the cell.</summary>
    public Line Cut => worst.Doubt > Dominant * (doubt + remainder) ? worst.Line : cell.Bisector();

    /// <summary>Adds the convex term max(0, lid), and tells whether it matters in the cell.</summary>
    public bool Add(Line lid)
    {
        Extent range = cell.Range(lid);
        if (IsOutside(range.High))
            return false;
        if (lid.At(cell.Center) > 0)
            gradient += lid.Slope;
        if (range.Overlap > Rounding)
            NoteBorder(lid, range.High - range.Low);
        return true;
    }

    /// <summary>Adds a window, and tells whether it exists in the cell.</summary>
    public bool Add(in Wedge wedge)
    {
        (Extent p, Extent q, Extent sum, Extent share) = (Extent.None, Extent.None, Extent.None, Extent.None);
        foreach (PlanePoint corner in cell.Corners)
        {
            (double first, double second) = (wedge.P.At(corner), wedge.Q.At(corner));
            (p, q, sum) = (p.With(first), q.With(second), sum.With(first + second));
            share = share.With(first <= 0 ? 0 : second <= 0 ? 1 : first / (first + second));
        }

        if (IsOutside(Math.Min(Math.Min(p.High, q.High), sum.High)))
            return false;
        var beyond = new Extent(sum.Low - wedge.Size, sum.High - wedge.Size);
        if (Math.Max(Math.Max(p.Overlap, q.Overlap), beyond.Overlap) > Rounding)
            AddChanging(wedge, share, (p, q, beyond));
        else if (beyond.High > Rounding)
            AddRatio(wedge, share, sum);
        else
            gradient += wedge.Inner(cell.Center).Slope;
        return true;
    }

    private bool IsOutside(double reach)
    {
        Slivers += Math.Abs(reach) <= Rounding ? 1 : 0;
        return reach <= Rounding;
    }

    // With s = p / m, exactly: s - s0 = s0' . h - (s - s0) (m - m0) / m0. Both factors take their extremes at corners.
    private void AddRatio(in Wedge wedge, Extent share, Extent sum)
    {
        double p = wedge.P.At(cell.Center), m = p + wedge.Q.At(cell.Center), here = p / m, area = wedge.Size / 2;
        double error = share.FarthestFrom(here) * sum.FarthestFrom(m) / m;
        if (sum.FarthestFrom(m) > m / 2)
        {
            remainder += area * Math.Max(0, here - share.Low);
            return;
        }

        gradient += area / m * (wedge.P.Slope - here * (wedge.P.Slope + wedge.Q.Slope));
        remainder += area * error;
    }

    // On a straight path the window turns one way. It uncovers at most the share behind it, and at most the triangle v, c0, c.
    private void AddChanging(in Wedge wedge, Extent share, (Extent P, Extent Q, Extent Base) ranges)
    {
        (double p, double q) = (wedge.P.At(cell.Center), wedge.Q.At(cell.Center));
        double here = q < 0 ? 1 : p <= 0 ? 0 : p / (p + q);
        Extent turned = cell.Range(wedge.Inner(cell.Center));
        uncovered += Math.Max(0, Math.Min(wedge.Size / 2 * (here - share.Low), -turned.Low));

        static double Balance(Extent range) => range.Overlap > Rounding ? range.Overlap / (range.High - range.Low) : 0;
        (double byP, double byQ, double byBase) = (Balance(ranges.P), Balance(ranges.Q), Balance(ranges.Base));
        Line border = byBase > Math.Max(byP, byQ) ? wedge.Base : byP > byQ ? wedge.P : wedge.Q;
        NoteBorder(border, Math.Min(wedge.Size / 2 * (share.High - share.Low), turned.High - turned.Low));
    }

    private void NoteBorder(Line border, double variation)
    {
        (HasOneFormula, doubt) = (false, doubt + variation);
        worst = variation > worst.Doubt ? (border, variation) : worst;
    }
}

using System.Runtime.CompilerServices;
using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>How to split a cell: along a kink, by its slot, or else across an axis. -1 stands for none.</summary>
/// <param name="Axis">The axis.</param>
/// <param name="Kink">The slot.</param>
/// <param name="Towards">A level on the axis that the cut should lean to, or NaN.</param>
internal readonly record struct Split(int Axis, int Kink, double Towards)
{
    /// <summary>The cell is to be bounded again whole.</summary>
    public static Split None => new(-1, -1, double.NaN);
}

/// <summary>Trims the cell that was bounded last, and chooses where to split it.</summary>
internal sealed class CellCutter(ChartTerms terms, CellStore cells, CellBound bounder)
{
    // With more kinks than this in a cell, halving it does more than cutting along one.
    private const int MostKinks = 6;

    // A side is trimmed if that leaves at most this share of it, and a cell that keeps less than the next is bounded again whole.
    private const double WorthTrimming = 0.95, AsGoodAsSplit = 0.75;

    // Oblique cuts magnify the vertices' errors. So they must gain more, and stop while rounding is far below the gap.
    private const double WorthCutting = 0.7, MostAllowance = 1e-3;
    private readonly double[] rootRadius = new double[Capacity.Variables], radii = new double[Capacity.Variables];
    private readonly double[] form = new double[Capacity.Variables + 1];

    private Span<double> Radius => radii.AsSpan(0, cells.Dimension);

    private Span<double> Form => form.AsSpan(0, cells.Dimension + 1);

    private bool HasManyKinks => bounder.Model.Kinks > MostKinks + cells.Dimension;

    public void Begin(ReadOnlySpan<double> radiusOfRoot) => radiusOfRoot.CopyTo(rootRadius);

    /// <summary>Cuts off the parts of a cell in which its model rules out a better point, and chooses its next split.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Split Trim(ref Cell cell, double bound, double cutoff, double tolerance)
    {
        bounder.Frame.Radius.CopyTo(radii);
        int kink = double.IsFinite(bound) ? ChooseKink() : -1;
        double left = bounder.Survivors(cutoff) is { } box
            ? CutAlongTangent(ref cell, cutoff, tolerance) * TrimTo(box, ref cell)
            : 1;
        if (left < AsGoodAsSplit && kink < 0)
            return Split.None;

        // A bound that a close pole holds down improves only as the cell around that pole shrinks.
        int axis = ChooseAxis();
        double towards = bounder.Model.HasClosePole ? bounder.Frame.Centre[axis] + bounder.Step[axis] : double.NaN;
        return new Split(axis, kink, towards);
    }

    /// <summary>False if the cell is too narrow.</summary>
    public bool TrySplit(Cell cell, in Split split, out Cell below, out Cell above)
    {
        for (int j = 0; j <= cells.Dimension && split.Kink >= 0; j++)
            form[j] = terms.Ratios.Numerator(split.Kink, j);
        return (split.Kink >= 0 && cells.TryCut(cell, Form, out below, out above))
            || cells.TryHalve(cell, split.Axis, out below, out above, split.Towards);
    }

    /// <summary>
    /// Among kinks the model has no curvature to close in by, so it serves as a cutting plane. Gives the share left.
    /// </summary>
    private double CutAlongTangent(ref Cell cell, double cutoff, double tolerance)
    {
        if (!HasManyKinks || !(bounder.Model.Allowance < MostAllowance * tolerance))
            return 1;
        bounder.CuttingPlane(cutoff, Form);
        return cells.Trim(ref cell, Form, WorthCutting);
    }

    /// <summary>Gives the share left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TrimTo(SurvivingBox box, ref Cell cell)
    {
        CellFrame frame = bounder.Frame;
        Span<double> radius = Radius;
        double left = 1;
        for (int j = 0; j < radius.Length; j++)
        {
            double margin = frame.Margin * radius[j], share = 1, worthwhile = (2 * WorthTrimming - 1) * radius[j];
            if (box.High[j] < worthwhile)
                share *= cells.Trim(ref cell, j, frame.Centre[j] + box.High[j] + margin, keepBelow: true, WorthTrimming);
            if (box.Low[j] > -worthwhile)
                share *= cells.Trim(ref cell, j, frame.Centre[j] + box.Low[j] - margin, keepBelow: false, WorthTrimming);
            left *= share;
            radius[j] *= share;
        }

        return left;
    }

    private int ChooseAxis()
    {
        ReadOnlySpan<double> radius = Radius;
        if (bounder.WorstAxis(radius) is var worst and >= 0)
            return worst;
        int longest = 0;
        for (int j = 1; j < radius.Length; j++)
            longest = radius[j] / rootRadius[j] > radius[longest] / rootRadius[longest] ? j : longest;
        return longest;
    }

    private int ChooseKink()
    {
        if (bounder.Model.Kinks == 0 || HasManyKinks)
            return -1;
        var finder = new KinkFinder(terms, bounder.Frame);
        Dispatch.Run(ref finder, terms.Ratios.Lanes, cells.Dimension);
        return finder.Loss > bounder.Error ? finder.Slot : -1;
    }
}

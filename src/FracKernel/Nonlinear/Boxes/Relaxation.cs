using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>
/// Bounds the goal on one box at a time, and tells what that shows: a low point, a smaller box, and whom to blame.
/// </summary>
internal sealed class Relaxation
{
    private readonly Box box;
    private readonly BoxProgram program;
    private readonly Underestimator underestimator;
    private readonly double[] local, balanced, rowBlame;
    private double tangentBound;

    public Relaxation(int n, Budget budget)
    {
        (box, program) = (new Box(n), new BoxProgram(n, budget));
        underestimator = new Underestimator(n, program);
        (local, balanced, rowBlame, Point) = (new double[n], new double[n], new double[n], new double[n]);
    }

    /// <summary>Where the relaxation is lowest, in the chart's coordinates.</summary>
    public double[] Point { get; }

    /// <summary>How much the bound may lose by each coordinate's width.</summary>
    public double[] Blame => underestimator.Blame;

    /// <summary>The size of the numbers that the bound was made from.</summary>
    public double Size => underestimator.Size;

    /// <summary>Raises a <paramref name="known"/> bound on the feasible points of a box. Less is done past a cutoff.</summary>
    public double Bound(Chart chart, ReadOnlySpan<Interval> sides, double known, double cutoff)
    {
        box.Set(sides);
        box.Centre.CopyTo(Point, 0);
        tangentBound = double.NegativeInfinity;
        program.ClearRows();
        Array.Clear(rowBlame);
        chart.AddRows(box, program, rowBlame);
        if (program.IsEmpty)
            return double.PositiveInfinity;
        double plain = underestimator.Collect(chart, box, known);
        if (plain >= cutoff || double.IsNaN(plain))
            return double.MaxNumber(plain, known);
        if (chart.ReachesAtPole(box, cutoff))
            return cutoff;

        (TaylorModel model, bool isBalanced) = underestimator.Combine(balanced);
        bool isKnown = double.IsFinite(model.Error);
        if (!isKnown)
            model.SetConstant(0);
        double least = program.Minimize(model, local);
        tangentBound = isKnown || double.IsPositiveInfinity(least) ? least : double.NegativeInfinity;
        double bound = Math.Max(plain, tangentBound);
        double atStake = Math.Max(model.Variation, Math.Min(cutoff - bound, Underestimator.MostBlame));
        for (int j = 0; j < Point.Length; j++)
        {
            Point[j] = box.At(j, isBalanced ? balanced[j] : local[j]);
            Blame[j] += rowBlame[j] * atStake + (model.Variation > 0 ? program.Shifts[j] * (1 - local[j] * local[j]) : 0);
        }

        chart.Temper(box, Blame);
        return bound;
    }

    /// <summary>
    /// Cuts from the last box what its tangent puts at or above a cutoff; gives the least share kept of a side.
    /// </summary>
    public double Trim(Span<Interval> sides, double cutoff)
    {
        double kept = 1;
        for (int j = 0; j < sides.Length; j++)
        {
            double slope = program.Tangent[j], length = (cutoff - tangentBound) / Math.Abs(slope) * (1 + 1e-9) + 1e-15;
            if (!(length < 1.9) || sides[j].Width == 0)
                continue;
            double width = sides[j].Width;
            sides[j] = box.Part(j, slope > 0 ? new Interval(-1, length - 1) : new Interval(1 - length, 1));
            kept = Math.Min(kept, sides[j].Width / width);
        }

        return kept;
    }
}

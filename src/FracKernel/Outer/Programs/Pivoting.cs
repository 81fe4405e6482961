using FracKernel.Highs;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>The dual and the primal simplex method on a <see cref="Basis"/>, both with Harris's ratio test.</summary>
internal sealed class Pivoting(Basis basis, Budget budget)
{
    private const double Feasible = 2e-11, Flat = 1e-11, SmallestPivot = 1e-9, Nudge = 1e-8;

    // An edge that meets a row only far away and at less than this angle counts as endless: that pivot would ruin the tableau.
    private const double Glancing = 1e-6;
    private const int PivotsBetweenPolls = 16;

    private int pivotsLeft;

    /// <summary>The cost's slope along each non-basic variable.</summary>
    public double[] Reduced { get; } = new double[basis.NonBasic.Length];

    /// <summary>The row that is infeasible or the column that is unbounded, and which way its variable wants to go.</summary>
    public (int Place, int Sign) Witness { get; private set; }

    /// <summary>
    /// The dual method: reaches a feasible point, guided by the slopes of the last cost. Null once it is there.
    /// </summary>
    public Outcome? Restore()
    {
        pivotsLeft = 500 + 10 * (basis.Basic.Length + Reduced.Length);
        for (bool isFirst = true; MostViolated() is >= 0 and var row; isFirst = false)
        {
            if (Spend() is { } stop)
                return stop;
            if (isFirst)
                NudgeSlopes();
            Slot leaving = basis.Basic[row];
            int sign = leaving.Value < leaving.Lower ? 1 : -1, column = Entering(basis.Row(row), sign);
            Witness = (row, sign);
            if (column < 0)
                return Outcome.Infeasible;
            if (Reduced[column] * sign * basis.Row(row)[column] < 0)
                Reduced[column] = 0;
            basis.Move(column, ((sign > 0 ? leaving.Lower : leaving.Upper) - leaving.Value) / basis.Column(column)[row]);
            Exchange(row, column, toUpper: sign < 0);
        }

        return null;
    }

    /// <summary>The primal method, from a feasible point, along the steepest edges.</summary>
    public Outcome Descend()
    {
        ReadOnlySpan<double> lengths = basis.MeasureEdges();
        while (Steepest(lengths) is >= 0 and var column)
        {
            if (Spend() is { } stop)
                return stop;
            ref Slot entering = ref basis.NonBasic[column];
            int sign = Reduced[column] < 0 ? 1 : -1;
            ReadOnlySpan<double> rates = basis.Column(column);
            (int row, double step) = Blocking(rates, sign);
            double range = entering.Upper - entering.Lower, length = Math.Sqrt(lengths[column]);
            Witness = (column, sign);
            if (double.IsInfinity(range) && (row < 0 || (step * length > Region.Far && Math.Abs(rates[row]) < Glancing * length)))
                return Outcome.Unbounded;
            basis.Move(column, sign * Math.Min(step, range));
            if (range <= step)
            {
                entering.IsAtUpper = sign > 0;
                continue;
            }

            Exchange(row, column, toUpper: sign * rates[row] > 0);
        }

        return Outcome.Optimal;
    }

    private static bool CanMove(in Slot slot, double sign) =>
        slot.Lower < slot.Upper && (sign > 0 ? !slot.IsAtUpper : slot.IsAtUpper || double.IsInfinity(slot.Lower));

    private Outcome? Spend() =>
        --pivotsLeft < 0 ? Outcome.Failed : pivotsLeft % PivotsBetweenPolls == 0 && budget.IsSpent() ? Outcome.Interrupted : null;

    private void Exchange(int row, int column, bool toUpper)
    {
        basis.Pivot(row, column);
        basis.NonBasic[column].IsAtUpper = toUpper;
        (double slope, Reduced[column]) = (Reduced[column], 0);
        Numbers.AddMultiple(Reduced, slope, basis.Row(row));
    }

    /// <summary>Gives every slope its optimal sign, and a small size of its own so that ties do not cycle.</summary>
    private void NudgeSlopes()
    {
        for (int column = 0; column < Reduced.Length; column++)
        {
            Slot slot = basis.NonBasic[column];
            int sign = slot.IsAtUpper ? -1 : double.IsFinite(slot.Lower) ? 1 : 0;
            Reduced[column] = sign * (Math.Abs(Reduced[column]) + Nudge * (1 + column * 0.618 % 1));
        }
    }

    /// <summary>The row that is furthest outside its bounds for its length; -1 if all hold.</summary>
    private int MostViolated()
    {
        (int worst, double largest) = (-1, 0);
        Span<Slot> slots = basis.Basic;
        for (int row = 0; row < slots.Length; row++)
        {
            double breach = double.MaxNative(slots[row].Lower - slots[row].Value, slots[row].Value - slots[row].Upper);
            if (breach <= Feasible * (1 + Math.Abs(slots[row].Value)) || breach * breach <= largest)
                continue;
            double score = breach * breach / (1 + Numbers.Dot(basis.Row(row), basis.Row(row)));
            if (score > largest)
                (worst, largest) = (row, score);
        }

        return worst;
    }

    /// <summary>Of the columns whose slopes reach zero about first as a row is mended, the one with the largest pivot.</summary>
    private int Entering(ReadOnlySpan<double> row, int sign)
    {
        (int best, double largest, double ratio, double reach) = (-1, 0, 0, double.PositiveInfinity);
        for (int column = 0; column < row.Length; column++)
        {
            double rate = sign * row[column], speed = Math.Abs(rate);
            double room = double.MaxNative(0, Reduced[column] * double.CopySign(1, rate));
            if (speed <= SmallestPivot || room > reach * speed || !CanMove(basis.NonBasic[column], rate))
                continue;
            reach = double.MinNative(reach, (room + Flat) / speed);
            if (speed > largest || ratio > reach)
                (best, largest, ratio) = (column, speed, room / speed);
        }

        return best;
    }

    private int Steepest(ReadOnlySpan<double> lengths)
    {
        (int best, double largest) = (-1, 0);
        for (int column = 0; column < lengths.Length; column++)
        {
            // Most slopes have their optimal sign, so this test is rarely passed and well predicted.
            ref Slot slot = ref basis.NonBasic[column];
            double slope = Reduced[column], fall = slope * (slot.IsAtUpper ? 1 : -1);
            if (double.IsInfinity(slot.Lower) && !slot.IsAtUpper)
                fall = Math.Abs(slope);
            if (fall * Math.Abs(slope) > largest * lengths[column] && fall > Flat && slot.Lower < slot.Upper)
                (best, largest) = (column, slope * slope / lengths[column]);
        }

        return best;
    }

    /// <summary>
    /// Of the rows that reach a bound about first along an edge, the one with the largest pivot; -1 if none does.
    /// </summary>
    private (int Row, double Step) Blocking(ReadOnlySpan<double> rates, int sign)
    {
        (int best, double largest, double step, double reach) = (-1, 0, double.PositiveInfinity, double.MaxValue);
        Span<Slot> slots = basis.Basic;
        for (int row = 0; row < slots.Length; row++)
        {
            ref Slot slot = ref slots[row];
            double rate = sign * rates[row], speed = Math.Abs(rate), end = slot.Value + reach * rate;
            if ((end >= slot.Lower & end <= slot.Upper) || speed <= SmallestPivot)
                continue;
            double room = rate > 0 ? slot.Upper - slot.Value : slot.Value - slot.Lower;
            if (double.IsInfinity(room))
                continue;
            reach = double.MinNative(reach, double.MaxNative(0, room + Feasible / 2) / speed);
            if (speed > largest || step > reach)
                (best, largest, step) = (row, speed, double.MaxNative(0, room) / speed);
        }

        return (best, step);
    }
}

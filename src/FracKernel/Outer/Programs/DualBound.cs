using FracKernel.Simd;

namespace FracKernel.Outer;

/// <summary>
/// Turns a program's multipliers into a proof, after Neumaier and Shcherbina (2004). Whatever they are, the cost is at least
/// multipliers . limits + (cost - multipliers . rows), and the second part is minimised over the columns' box, less rounding.
/// </summary>
internal sealed class DualBound(FormProgram program)
{
    // As in the parametric methods: towards a missing bound, a slope below this part of the terms that cancel in it is charged
    // only over the range about the solver's point.
    private const double Negligible = 1e-12;

    // The roundings that the data have had: local coordinates, weights, and the products that make a cut.
    private const int DataRoundings = 8;

    private readonly double[] slopes = new double[program.Variables], sizes = new double[program.Variables];
    private double sum, sumSize, rounding;
    private int rows;

    public double Least(bool withCost)
    {
        (sum, sumSize, rows) = (0, 0, 0);
        for (int j = 0; j < slopes.Length; j++)
            sizes[j] = Math.Abs(slopes[j] = withCost ? program.Cost[j] : 0);
        foreach (Cut cut in program.Cuts)
        {
            if (cut.Multiplier > 0)
                Subtract(cut);
        }

        for (int form = program.Columns; form < slopes.Length; form++)
            Expand(form);
        rounding = (rows + DataRoundings) * Rounding.Unit;
        for (int j = 0; j < program.Columns; j++)
        {
            if (sizes[j] != 0)
                Add(LeastTerm(j));
        }

        double least = sum - (rows + program.Columns + DataRoundings) * Rounding.Unit * sumSize;
        return double.IsFinite(least) ? least : double.NegativeInfinity;
    }

    /// <summary>
    /// A column that leaves its best bound raises the cost at its slope, and may raise it by no more than the room.
    /// </summary>
    public void Narrow(double room)
    {
        for (int j = 0; j < program.Columns && room >= 0; j++)
        {
            double slope = Math.Abs(slopes[j]) - rounding * sizes[j], start = slopes[j] > 0 ? program.Lower[j] : program.Upper[j];
            double reach = room / slope + 1e-12 * (room / slope + Math.Abs(start));
            if (!(slope > Negligible * sizes[j] && double.IsFinite(reach)))
                continue;
            if (slopes[j] > 0)
                program.Upper[j] = Math.Min(program.Upper[j], start + reach);
            else
                program.Lower[j] = Math.Max(program.Lower[j], start - reach);
        }
    }

    private void Add(double term) => (sum, sumSize) = (sum + term, sumSize + Math.Abs(term));

    private void Subtract(Cut cut)
    {
        (int[] indices, double[] values) = (cut.Indices, cut.Values);
        for (int k = 0; k < indices.Length; k++)
        {
            double term = cut.Multiplier * values[k];
            slopes[indices[k]] -= term;
            sizes[indices[k]] += Math.Abs(term);
        }

        Add(cut.Multiplier * cut.Limit);
        rows++;
    }

    /// <summary>Charges a form's multiplier to its bound, and passes the rest of its slope on to its columns.</summary>
    private void Expand(int variable)
    {
        double multiplier = program.Multipliers[variable];
        double limit = multiplier > 0 ? program.Lower[variable] : program.Upper[variable];
        (double slope, double size) = (slopes[variable], sizes[variable]);
        if (multiplier != 0 && double.IsFinite(limit))
        {
            (slope, size) = (slope - multiplier, size + Math.Abs(multiplier));
            Add(multiplier * limit);
        }

        if (size == 0)
            return;
        (int[] indices, double[] values, double[] magnitudes) = program.Forms[variable - program.Columns];
        for (int k = 0; k < indices.Length; k++)
        {
            slopes[indices[k]] += slope * values[k];
            sizes[indices[k]] += size * magnitudes[k];
        }

        rows++;
    }

    private double LeastTerm(int j)
    {
        double doubt = rounding * sizes[j], near = Math.Max(1, 2 * Math.Abs(program.Values[j]));
        double negligible = Negligible * sizes[j] + doubt;
        double Term(double end, double slope, double other) =>
            double.IsFinite(end) ? slope * end - doubt * Math.Abs(end)
            : slope > doubt && double.IsFinite(other) ? double.PositiveInfinity
            : slope >= -negligible ? Math.Min(slope - doubt, 0) * near
            : double.NegativeInfinity;
        return double.MinNative(
            Term(program.Upper[j], slopes[j], program.Lower[j]), Term(-program.Lower[j], -slopes[j], program.Upper[j]));
    }
}

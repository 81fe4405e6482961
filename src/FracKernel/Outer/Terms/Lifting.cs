using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>
/// A sum and its region in the columns y = unit * (u, 1). Either unit = 1, or a mean of the denominators is 1: that takes out the
/// factor which they share, and brings the points at infinity to unit = 0. Its programs have the forms f, g of each term first.
/// </summary>
internal sealed class Lifting
{
    // The mean of the denominators is worth dividing by when it has this part of their squared slopes.
    private const double SharedPart = 0.25;

    private readonly List<(Form Form, double Lower, double Upper)> rows = [];
    private readonly double[] lower, upper;

    /// <summary>The lifting with unit = 1.</summary>
    public Lifting(Summand[] terms, Region region)
    {
        (Terms, Region, lower, upper) = (terms, region, [.. region.ImpliedLower, 1], [.. region.ImpliedUpper, 1]);
        for (int row = 0; row < region.Rows.Count; row++)
        {
            var form = Form.Of([.. region.Rows.Indices(row)], [.. region.Rows.Values(row)]);
            rows.Add((form, region.Rows.Lower[row], region.Rows.Upper[row]));
        }
    }

    /// <summary>The lifting with normaliser . y = 1, given a positive number that it is never below at unit = 1.</summary>
    public Lifting(Summand[] terms, Region region, Form normaliser, double least)
    {
        double most = (1 + 4 * Numbers.Epsilon) / least;
        (Terms, Region, IsProjective) = (terms, region, true);
        lower = [.. region.ImpliedLower.Select(bound => most * Math.Min(0, bound)), 0];
        upper = [.. region.ImpliedUpper.Select(bound => most * Math.Max(0, bound)), most];
        rows.Add((normaliser, 1, 1));
        for (int row = 0; row < region.Rows.Count; row++)
            AddLimits(region.Rows.Indices(row), region.Rows.Values(row), region.Rows.Lower[row], region.Rows.Upper[row]);

        // A bound of 0 is the column's own.
        for (int j = 0; j < Unit; j++)
        {
            (double low, double high) = (region.Lower[j], region.Upper[j]);
            AddLimits([j], [1], low == 0 ? double.NegativeInfinity : low, high == 0 ? double.PositiveInfinity : high);
        }
    }

    public Summand[] Terms { get; }

    public Region Region { get; }

    public bool IsProjective { get; }

    /// <summary>The last column of y.</summary>
    public int Unit => Region.Variables;

    /// <summary>The variable of a program that is a term's numerator. Its denominator is the next.</summary>
    public static int NumeratorOf(FormProgram program, int term) => program.Columns + 2 * term;

    /// <summary>The mean of the denominators, each scaled to 1 at a point.</summary>
    public Form MeanDenominator(double[] y) => Form.Sum(
        Terms.Select(term => 1 / (Terms.Length * term.Denominator.At(y)) * term.Denominator));

    /// <summary>Whether the denominators rise and fall together, about a point.</summary>
    public bool SharesFactor(double[] y)
    {
        double Square(Form form) => form.Dot(form, Unit);
        double total = Terms.Average(term => Square(term.Denominator) / Math.Pow(term.Denominator.At(y), 2));
        return total > 0 && Square(MeanDenominator(y)) >= SharedPart * total;
    }

    /// <summary>
    /// The s for which f - s g has the least slopes, and whether it has none, which makes f / g a function of g.
    /// </summary>
    public (double Slope, bool IsExact) Regression(int term)
    {
        (Form f, Form g) = (Terms[term].Numerator, Terms[term].Denominator);
        (double cross, double square) = (f.Dot(g, Unit), g.Dot(g, Unit));
        return (square > 0 ? cross / square : 0, cross * cross >= (1 - 1e-9) * square * f.Dot(f, Unit));
    }

    /// <summary>
    /// The region as a program, with <paramref name="extra"/> columns after y and some last forms, all unbounded.
    /// </summary>
    public FormProgram CreateProgram(int extra, Form[] last, Budget budget, bool alwaysHighs)
    {
        Form[] forms =
            [.. Terms.SelectMany(term => (Form[])[term.Numerator, term.Denominator]), .. rows.Select(row => row.Form), .. last];
        FormProgram program = FormProgram.Create(Unit + 1 + extra, forms, 3 * extra, budget, alwaysHighs);
        lower.CopyTo(program.Lower);
        upper.CopyTo(program.Upper);
        for (int row = 0, first = NumeratorOf(program, Terms.Length); row < rows.Count; row++)
            (program.Lower[first + row], program.Upper[first + row]) = (rows[row].Lower, rows[row].Upper);
        return program;
    }

    private void AddLimits(ReadOnlySpan<int> indices, ReadOnlySpan<double> values, double low, double high)
    {
        if (double.IsFinite(low))
            rows.Add((Through(indices, values, low), 0, low == high ? 0 : double.PositiveInfinity));
        if (double.IsFinite(high) && low != high)
            rows.Add((Through(indices, values, high), double.NegativeInfinity, 0));
    }

    private Form Through(ReadOnlySpan<int> indices, ReadOnlySpan<double> values, double limit) =>
        Numbers.InverseScale(Math.Max(1, Math.Abs(limit))) * Form.Homogeneous(indices, [.. values, -limit], Unit);
}

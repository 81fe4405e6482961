using FracKernel.Highs;
using FracKernel.Parametric;

namespace FracKernel.Nonlinear;

/// <summary>
/// Builds one Taylor model that is nowhere above the goal on a box. The terms are added before anything is bounded, so that
/// their slopes and curvatures cancel. A kink, which is an absolute value or the largest of several terms, is at least any mean
/// of its pieces: a quadratic program chooses the weights.
/// </summary>
internal sealed class Underestimator(int n, BoxProgram program)
{
    /// <summary>Stands for an infinite loss, which could not be shared out.</summary>
    public const double MostBlame = 1e100;

    private const int Rounds = 2;
    private readonly TaylorModel ratio = new(n), square = new(n), smooth = new(n), sum = new(n);
    private readonly List<TaylorModel> held = [];
    private readonly List<Piece> pieces = [];
    private readonly double[] shares = new double[n];
    private int kinks, heldCount;
    private double size;

    /// <summary>How much of the model's error each coordinate is to blame for.</summary>
    public double[] Blame { get; } = new double[n];

    /// <summary>The absolute sum of what was added up, which rounding is proportional to.</summary>
    public double Size { get; private set; }

    /// <summary>Expands every term, and gives the bound that their ranges and a known one make.</summary>
    public double Collect(Chart chart, Box box, double known)
    {
        bool isLargest = chart.Goal.Aggregate == Aggregate.Max;
        double bound = isLargest ? known : 0;
        (kinks, heldCount, size) = (0, 0, 0);
        Array.Clear(Blame);
        pieces.Clear();
        smooth.SetConstant(0);
        for (int i = 0; i < chart.Goal.Terms.Length; i++)
        {
            Fraction term = chart.Goal.Terms[i];
            if (n > 8 && chart.Region.Budget.IsSpent())
                return smooth.Error = double.NaN;
            chart.Expand(i, box, ratio);
            Interval range = term.Of(ratio.Range);
            bound = isLargest ? Math.Max(bound, range.Lower) : Interval.Down(bound + range.Lower);
            if (term.Weight != 0 && !(isLargest && range.Upper < bound))
                Accuse(chart, isLargest ? Hold(term, range, bound) : Add(term, range));
        }

        smooth.Close(chart.Goal.Terms.Length, size, Interval.All);
        if (isLargest && pieces.Count == 0)
            smooth.SetConstant(bound);
        Size = size;
        return Math.Max(bound, known);
    }

    /// <summary>The model. If there are kinks, writes the point where their pieces balance, and tells so.</summary>
    public (TaylorModel Model, bool HasPoint) Combine(Span<double> point)
    {
        if (pieces.Count == 0)
            return (smooth, false);
        double[] weights = new double[pieces.Count];
        foreach (int kink in Enumerable.Range(0, kinks))
            weights[pieces.Index().Where(piece => piece.Item.Kink == kink).MaxBy(piece => piece.Item.Least).Index] = 1;
        bool hasPoint = false;
        Mix(weights);
        for (int round = 0; round < Rounds && Balance(weights, point); round++, hasPoint = true)
            Mix(weights);
        return (sum, hasPoint);
    }

    /// <summary>The term is at least factor * model + offset, but for the model's error.</summary>
    private (TaylorModel Model, double Factor, double Offset) Below(Fraction term)
    {
        (double lower, double upper) = ratio.Range;
        if (term.Transform == Transform.Square)
        {
            square.SetProduct(ratio, ratio);
            return (square, term.Weight, 0);
        }

        if (term.Transform == Transform.Identity || !ratio.Range.Straddles)
            return (ratio, term.Transform == Transform.Abs && lower < 0 ? -term.Weight : term.Weight, 0);

        // |r| is at least s r for any s in [-1, 1], and at most that plus what it lacks at the two ends.
        double slope = double.IsFinite(upper - lower) ? Math.Clamp((upper + lower) / (upper - lower), -1, 1) : 0;
        double lack = Math.Max(upper * (1 - slope), -lower * (1 + slope)) + 4 * Numbers.Epsilon * (upper - lower);
        return (ratio, slope * term.Weight, Math.Min(0, term.Weight * lack));
    }

    private bool IsKink(Fraction term) => term.Transform == Transform.Abs && term.Weight > 0 && ratio.Range.Straddles;

    /// <summary>
    /// Takes in a term of a sum, or only its least value if that is closer. Gives what the bound may lose by it.
    /// </summary>
    private double Add(Fraction term, Interval range)
    {
        (TaylorModel model, double factor, double offset) = Below(term);
        double error = Math.Abs(term.Weight) * model.Error;
        if (IsKink(term) && kinks < 2 * n + 4 && error < range.Upper)
        {
            AddPieces(kinks++, ratio, term.Weight, 0, isKink: true);
            return error + term.Weight * ratio.Bend;
        }

        bool isModelled = factor * model.Mean + offset - error > range.Lower;
        smooth.Constant += isModelled ? offset : range.Lower;
        size += isModelled ? Math.Abs(factor) * model.Norm - offset : Math.Abs(range.Lower);
        if (isModelled)
            smooth.Add(factor, model);
        return isModelled && !IsKink(term) ? error - offset : range.Width;
    }

    /// <summary>Takes in a term that may be the largest. Gives what the bound may lose by it.</summary>
    private double Hold(Fraction term, Interval range, double bound)
    {
        (TaylorModel model, double factor, double offset) = Below(term);
        double error = Math.Abs(term.Weight) * model.Error - offset;
        if (error < range.Width || model.Variation == 0 && double.IsFinite(error))
        {
            kinks = 1;
            AddPieces(0, model, IsKink(term) ? term.Weight : factor, offset, IsKink(term));
        }

        return double.MinNumber(error + Math.Abs(term.Weight) * model.Bend, range.Upper - bound);
    }

    private void AddPieces(int kink, TaylorModel model, double factor, double offset, bool isKink)
    {
        if (held.Count == heldCount)
            held.Add(new TaylorModel(n));
        TaylorModel copy = held[heldCount++];
        copy.CopyFrom(model);
        pieces.Add(new Piece(kink, copy, factor, offset));
        if (isKink)
            pieces.Add(new Piece(kink, copy, -factor, offset));
    }

    /// <summary>Shares a loss among the coordinates, by how much each moves the last ratio's two halves.</summary>
    private void Accuse(Chart chart, double loss)
    {
        static double Share(TaylorModel half, int j) => double.MaxNumber(0, half.Dependence(j) / half.Norm);
        double total = 0;
        for (int j = 0; j < n; j++)
            total += shares[j] = n == 1 ? 1 : Share(chart.Numerator, j) + Share(chart.Denominator, j);
        for (int j = 0; j < n && total > 0; j++)
            Blame[j] += double.MinNumber(loss, MostBlame) * shares[j] / total;
    }

    private void Mix(double[] weights)
    {
        sum.CopyFrom(smooth);
        Size = size;
        for (int k = 0; k < pieces.Count; k++)
        {
            (_, TaylorModel model, double factor, double offset) = pieces[k];
            if (weights[k] == 0)
                continue;
            sum.Add(weights[k] * factor, model);
            sum.Constant += weights[k] * offset;
            Size += weights[k] * (Math.Abs(factor) * model.Norm - offset);
        }

        sum.Close(2 * pieces.Count, Size, Interval.All);
    }

    /// <summary>Minimises with a variable above each kink's linearised pieces. Its multipliers are the new weights.</summary>
    private bool Balance(double[] weights, Span<double> point)
    {
        double unit = Numbers.Scale(sum.Variation + pieces.Max(piece => Math.Abs(piece.Factor) * piece.Model.Variation));
        double[] tops = new double[kinks], totals = new double[kinks];
        Array.Fill(tops, double.NegativeInfinity);
        pieces.ForEach(piece => tops[piece.Kink] = Math.Max(tops[piece.Kink], piece.Least));
        smooth.Slopes.CopyTo(sum.Slopes);
        bool isSolved = program.Pose(sum, unit, extra: kinks);
        foreach (Piece piece in isSolved ? pieces : [])
        {
            Span<double> row =
                program.Program.AddRow(new Interval((piece.Least - tops[piece.Kink]) / unit, double.PositiveInfinity));
            Numbers.AddMultiple(row[..n], -piece.Factor / unit, piece.Model.Slopes);
            row[n + piece.Kink] = 1;
        }

        isSolved = isSolved && program.Program.Solve() == Outcome.Optimal;
        for (int k = 0; k < pieces.Count && isSolved; k++)
            totals[pieces[k].Kink] += program.Program.Multipliers[program.RowCount + k];
        if (!Array.TrueForAll(totals, total => total > 0))
        {
            Mix(weights);
            return false;
        }

        for (int k = 0; k < pieces.Count; k++)
            weights[k] = program.Program.Multipliers[program.RowCount + k] / totals[pieces[k].Kink];
        program.Program.Point[..n].CopyTo(point);
        return true;
    }

    private readonly record struct Piece(int Kink, TaylorModel Model, double Factor, double Offset)
    {
        /// <summary>What the piece is at least at the centre.</summary>
        public double Least => Factor * Model.Constant + Offset - Math.Abs(Factor) * Model.Error;
    }
}

using FracKernel.Highs;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>
/// The linear relaxation of one node at a time. Each term has a column t, held above the term's convex envelope on its outline
/// by cuts that are added as they are violated. The last form is the weighted sum of those columns.
/// </summary>
internal sealed class Relaxation : IDisposable
{
    /// <summary>A cut that is violated by less than this is lost in a program's tolerances.</summary>
    public const double Resolution = 1e-10;

    private const int MostRounds = 60, MostIdleSolves = 12;

    // Cuts are added until those that are left would together gain less than this part of what the node lacks.
    private const double Worthwhile = 0.02;

    private readonly Summand[] terms;
    private readonly BestKnown best;

    // For a term that a choice among binary variables settles, the one cut that it needs.
    private readonly Cut?[] settled;
    private readonly int columns, total;

    // What one unit of the last form is worth.
    private readonly double worth;

    public Relaxation(Lifting lifting, BestKnown best, Budget budget, bool alwaysHighs)
    {
        (terms, this.best, columns, Lifting) = (lifting.Terms, best, lifting.Unit + 1, lifting);
        worth = Numbers.Scale(Math.Min(terms.Max(term => term.Weight), best.Tolerance.ScaleAt(best.Least)));
        Form sum = Form.Of([.. Enumerable.Range(columns, terms.Length)], [.. terms.Select(term => term.Weight / worth)]);
        Program = lifting.CreateProgram(terms.Length, [sum], budget, alwaysHighs);
        (total, Outlines, Point) = (Program.Variables - 1, new Outline[terms.Length], new double[Program.Variables]);
        var choices = new Choices(lifting.Region);
        settled = [.. terms.Select((term, index) => choices.Settle(term, columns + index))];
    }

    public Lifting Lifting { get; }

    public FormProgram Program { get; }

    public Outline[] Outlines { get; }

    /// <summary>Nothing in the node is below both this and the cutoff.</summary>
    public double Bound { get; private set; }

    /// <summary>The program's variables where the sum was last minimised.</summary>
    public double[] Point { get; }

    public bool IsClosed => Bound >= best.Cutoff;

    /// <summary>How far the bound is from closing the node.</summary>
    public double Room => Math.Min(best.Cutoff, double.MaxValue) - worth * Point[total];

    public Node Save() => new(Bound, [.. Outlines], Program.Lower[..columns], Program.Upper[..columns], Program.Save());

    public void Load(Node node, bool keepsBasis)
    {
        Bound = node.Bound;
        node.Lower.CopyTo(Program.Lower);
        node.Upper.CopyTo(Program.Upper);
        if (!keepsBasis)
            Program.Load(node.Snapshot);
        for (int term = 0; term < terms.Length; term++)
            Shrink(term, node.Outlines[term]);
        ShareCutoff();
    }

    public void Shrink(int term, Outline outline)
    {
        int g = NumeratorOf(term) + 1;
        Outlines[term] = outline;
        (Program.Lower[g], Program.Upper[g]) = (outline.Least, outline.Greatest);
        (Program.Lower[columns + term], Program.Upper[columns + term]) = terms[term].Range(outline);
        if (outline.IsEmpty)
            Close();
    }

    public void Close() => Bound = double.PositiveInfinity;

    /// <summary>A term's f and g at <see cref="Point"/>.</summary>
    public (double F, double G) PairOf(int term) =>
        (Point[NumeratorOf(term)], Math.Max(Outlines[term].Least, Point[NumeratorOf(term) + 1]));

    /// <summary>By how much a term is above its column at <see cref="Point"/>.</summary>
    public double ErrorOf(int term) => settled[term] is not null
        ? 0
        : terms[term].Weight * Math.Max(0, terms[term].Shape(PairOf(term).F / PairOf(term).G) - Point[columns + term]);

    /// <summary>Confines the next programs to the points that could beat the cutoff.</summary>
    public void ImposeCutoff() => Program.Upper[total] = best.Cutoff / worth;

    /// <summary>Minimises the sum, adding cuts while they gain enough. Tells whether there is a point to go on from.</summary>
    public bool Minimize()
    {
        Array.Clear(Program.Cost);
        (Program.Cost[total], Program.Upper[total]) = (1, double.PositiveInfinity);
        Outcome outcome = Outcome.Failed;
        for (int round = 0; round < MostRounds && !IsClosed; round++)
        {
            outcome = Program.Minimize();
            Bound = Math.Max(Bound, worth * Program.Bound);
            Program.Values.CopyTo(Point);
            double lack = Math.Max(best.Slack, Math.Min(Room, best.Tolerance.ScaleAt(worth * Point[total])));
            bool isCut = outcome == Outcome.Optimal
                ? !IsClosed && Separate(Point, Worthwhile * lack)
                : outcome == Outcome.Unbounded && CutRay(round);
            if (!isCut)
                break;
        }

        if (outcome == Outcome.Optimal && !IsClosed && Lifting.Region.Integer is not null)
            NarrowIntegers(Lifting.Region.Integer);
        return outcome == Outcome.Optimal && !IsClosed;
    }

    /// <summary>
    /// Adds the cuts that a point violates by more than their share of an amount. Tells whether there were any.
    /// </summary>
    public bool Separate(ReadOnlySpan<double> values, double amount)
    {
        Program.Retire(MostIdleSolves);
        int before = Program.Cuts.Count;
        for (int term = 0; term < terms.Length; term++)
            Separate(term, values, amount / terms.Length);
        return Program.Cuts.Count > before;
    }

    public void Separate(int term, ReadOnlySpan<double> values, double amount)
    {
        (Outline outline, int variable) = (Outlines[term], NumeratorOf(term));
        (double f, double g) = (values[variable], Math.Clamp(values[variable + 1], outline.Least, outline.Greatest));
        double allowed = Math.Max(amount / terms[term].Weight, Resolution), floor = values[columns + term] + allowed;
        if (settled[term] is { } exact)
        {
            if (exact.Limit - Numbers.Dot(exact.Indices, exact.Values, values) > Resolution && !Program.Cuts.Contains(exact))
                Program.Add(exact);
            return;
        }

        for (int sign = -1; sign <= 1; sign += 2)
        {
            if (!outline.Side(sign).IsOpen && outline.Side(sign).LineAt(g) is var line && line.At(g) - sign * f > allowed * g)
                Add([variable, variable + 1], [sign, -line.Slope], line.Offset);
        }

        if (!(terms[term].Shape(f / g) > floor))
            return;
        Plane plane = terms[term].Under(outline, f, g, floor - allowed / 2);
        if (plane.At(f, g) > floor)
            Add([columns + term, variable, variable + 1], [1, -plane.A, -plane.B], plane.C);
    }

    public void Dispose() => Program.Dispose();

    private int NumeratorOf(int term) => Lifting.NumeratorOf(Program, term);

    private void Add(int[] indices, double[] values, double limit)
    {
        double scale = Numbers.InverseScale(Math.Sqrt(Numbers.Largest(values)));
        foreach (ref double value in values.AsSpan())
            value *= scale;
        Program.Add(new Cut(indices, values, scale * limit));
    }

    /// <summary>
    /// Along a ray the sum may truly fall without limit. If not, cuts at ever further points should end the ray.
    /// </summary>
    private bool CutRay(int round)
    {
        best.OfferRay(Point, Program.Ray);
        double length = Numbers.Largest(Program.Ray);
        for (double step = Math.Pow(2, round / 2); step < Region.Far && length > 0; step *= 16)
        {
            Numbers.AddMultiple(Point, step / length, Program.Ray);
            if (Separate(Point, 0))
                return true;
        }

        return false;
    }

    /// <summary>
    /// The sum is at least that of the terms' least values, and no term can exceed its own by more than is then spare.
    /// </summary>
    private void ShareCutoff()
    {
        (double sum, double size) = (0, Math.Abs(best.Cutoff));
        double Least(int term) => terms[term].Weight * Program.Lower[columns + term];
        for (int term = 0; term < terms.Length; term++)
            (sum, size) = (sum + Least(term), size + Math.Abs(Least(term)));
        sum -= (terms.Length + 4) * Numbers.Epsilon * size;
        Bound = double.MaxNumber(Bound, sum);
        for (int term = 0; term < terms.Length && double.IsFinite(sum) && !IsClosed; term++)
            Shrink(term, terms[term].Below(Outlines[term], (best.Cutoff - sum + Least(term)) / terms[term].Weight));
    }

    private void NarrowIntegers(bool[] integer)
    {
        Program.Narrow(best.Cutoff / worth);
        for (int j = 0; j < integer.Length; j++)
        {
            if (!integer[j])
                continue;
            (Program.Lower[j], Program.Upper[j]) = (Math.Ceiling(Program.Lower[j]), Math.Floor(Program.Upper[j]));
            if (Program.Lower[j] > Program.Upper[j])
                Close();
        }
    }
}

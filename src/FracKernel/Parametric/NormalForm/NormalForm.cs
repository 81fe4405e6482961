using System.Collections.Immutable;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>A problem as a minimisation in local coordinates, and the way back from there.</summary>
internal sealed class NormalForm
{
    private const double LargestBreach = 5e-9;
    private int[]? signs;

    public NormalForm(Problem problem, ReadOnlySpan<double> near = default, RatioBatch? batch = null, Budget? budget = null)
    {
        (Problem, Frame, Sense) = (problem, new Frame(problem, near, budget), SenseOf(problem));
        (Region, Ratios) = (new Region(problem, Frame, budget), new Ratios(problem, Frame, Sense, batch, budget));
    }

    public Problem Problem { get; }

    public Frame Frame { get; }

    /// <summary>1 to minimise, -1 to maximise.</summary>
    public int Sense { get; }

    public Region Region { get; }

    public Ratios Ratios { get; }

    public static int SenseOf(Problem problem) => problem.Sense == FracKernel.Sense.Minimize ? 1 : -1;

    /// <summary>Whether the minimisation is of the largest term, and not of the least.</summary>
    public static bool TakesLargest(Problem problem) =>
        problem.Ratios.Length == 1 || problem.Aggregate == Aggregate.Max == (problem.Sense == FracKernel.Sense.Minimize);

    /// <summary>
    /// The centre for another try: a result's point, or else the one nearest to the origin in the box that the rows imply.
    /// </summary>
    public static double[] CentreAfter(Problem problem, Result result)
    {
        if (!result.X.IsEmpty)
            return [.. result.X];
        var frame = new Frame(problem);
        var region = new Region(problem, frame);
        double[] u = [.. region.ImpliedLower.Zip(region.ImpliedUpper, (low, high) => Math.Max(low, Math.Min(0, high)))];
        return [.. frame.ToOriginal(u).Select((value, j) => problem.Variables[j].IsInteger ? Math.Round(value) : value)];
    }

    /// <summary>Makes every denominator positive on a cell.</summary>
    public void Orient(Cell cell)
    {
        for (int term = 0; term < Ratios.Count; term++)
        {
            if (cell.Signs[term] != (signs?[term] ?? 1))
                Ratios.Flip(term);
        }

        signs = cell.Signs;
    }

    /// <summary>The gap's floor: the sum of the terms' sizes at a point, up to 1.</summary>
    public double FloorAt(ReadOnlySpan<double> u)
    {
        double sum = 0;
        for (int term = 0; term < Ratios.Count && sum < 1; term++)
            sum += SizeAt(term, u);
        return Tolerance.FloorFor(sum);
    }

    /// <summary>A ratio's size a short step from a point, which may be a corner where it is zero or beside a pole.</summary>
    public double SizeAt(int term, ReadOnlySpan<double> u)
    {
        double Size(ReadOnlySpan<double> half, ReadOnlySpan<double> at) =>
            Math.Abs(Ratios.At(half, term, at)) + Numbers.Largest(half) / 16;
        return Size(Ratios.Numerator(term), u) / Size(Ratios.Denominator(term), u);
    }

    /// <summary>Whether a point of the problem holds its rows, each to a part of its own size.</summary>
    public bool IsFeasible(double[] x) => Problem.Constraints.All(row =>
    {
        double value = Numbers.Accurate(row.Form, x), breach = Math.Max(row.Lower - value, value - row.Upper);
        return breach <= 0
            || breach <= LargestBreach * Math.Max(Numbers.Largest(row.Form.Coefficients), Numbers.Magnitude(row.Form, x));
    });

    /// <summary>The minimisation's objective at a point of the problem, free of cancellation.</summary>
    public double ValueAt(ReadOnlySpan<double> x)
    {
        bool largest = TakesLargest(Problem);
        double best = largest ? double.NegativeInfinity : double.PositiveInfinity;
        foreach (ref readonly Term term in Problem.Ratios.AsSpan())
        {
            double ratio = Numbers.Accurate(term.Numerator, x) / Numbers.Accurate(term.Denominator, x);
            double value = Sense * term.Weight * (term.Transform == Transform.Identity ? ratio : Math.Abs(ratio));
            best = largest ? Math.Max(best, value) : Math.Min(best, value);
        }

        return best;
    }

    public DualSolution ToDual(
        IEnumerable<(Piece Piece, double Weight)> weights, IEnumerable<(int Row, double Multiplier)> multipliers)
    {
        (double[] y, double[] s, double[] z) =
            (new double[Ratios.Count], new double[Ratios.Count], new double[Region.Rows.Count]);
        double total = weights.Sum(entry => entry.Weight);
        Array.Fill(s, 1);
        foreach ((Piece piece, double weight) in weights)
        {
            double sum = y[piece.Term] + weight / total;
            (y[piece.Term], s[piece.Term]) = (sum, (y[piece.Term] * s[piece.Term] + piece.Sign * (weight / total)) / sum);
        }

        foreach ((int row, double multiplier) in multipliers)
            z[row] += multiplier * Region.ScaleOf(row) / total;
        return new DualSolution(ImmutableArray.Create(y), ImmutableArray.Create(s), ImmutableArray.Create(z));
    }
}

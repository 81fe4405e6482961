using System.Numerics.Tensors;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>
/// Reduces an objective to min-max problems and keeps the best of them. The least of some terms is one problem for each term.
/// A concave term -|r| is the smaller of r and -r: under a maximum, it is left out until a solution shows that it matters.
/// </summary>
internal sealed class Alternatives(
    Ratios ratios, bool takesLargest, MinMaxSolver solver, Tolerance tolerance, Workspace workspace)
{
    private Evaluation? evaluation;

    /// <summary>The best of everything that has been solved, with the least of the bounds.</summary>
    public Finding Best { get; private set; } = new(double.PositiveInfinity, [], double.PositiveInfinity);

    private bool IsOver => double.IsNegativeInfinity(Best.Limit) || workspace.Budget.IsSpent();

    /// <summary>Whether the objective on a cell is one min-max problem.</summary>
    public static bool IsConvex(Ratios ratios, bool takesLargest) => takesLargest && !ratios.Shapes.Contains(Shape.Concave);

    /// <summary>Solves on a cell, for which the denominators have been made positive.</summary>
    public void Solve(Cell cell)
    {
        if (IsConvex(ratios, takesLargest))
        {
            Close(solver.Solve(cell, ratios, Best.Value));
            return;
        }

        Offer(cell.Start);
        int[] terms = [.. Enumerable.Range(0, ratios.Count)];
        foreach (int[] group in takesLargest ? [terms] : terms.Chunk(1))
        {
            if (Best.Lower == double.NegativeInfinity && IsOver)
                break;
            ILookup<bool, int> concave = group.ToLookup(term => ratios.Shapes[term] == Shape.Concave);
            Branch(cell, [.. concave[false].Select(term => new Piece(term, 1))], [.. concave[true]], double.NegativeInfinity);
        }
    }

    private void Branch(Cell cell, Piece[] chosen, int[] open, double lower)
    {
        var relaxed = new Finding(lower, cell.Start, double.PositiveInfinity);
        if (chosen.Length > 0 && !IsOver)
        {
            relaxed = solver.Solve(cell, ratios.Select(chosen), Best.Value);
            lower = Math.Max(lower, relaxed.Lower);
        }

        ReadOnlySpan<double> values = Offer(relaxed.Point);
        if (open.Length == 0 || IsOver || tolerance.Closes(lower, Best.Value))
        {
            Close(open.Length == 0 ? relaxed with { Lower = lower } : new Finding(lower, Best.Point, Best.Value));
            return;
        }

        int worst = open[0];
        foreach (int term in open)
            worst = values[term] > values[worst] ? term : worst;
        int larger = ratios.LargerPiece(worst, relaxed.Point).Sign;
        foreach (int sign in (int[])[-larger, larger])
            Branch(cell, [.. chosen, new Piece(worst, sign)], [.. open.Where(term => term != worst)], lower);
    }

    /// <summary>Takes a point at its true worth, and gives its terms.</summary>
    private Span<double> Offer(double[] point)
    {
        Span<double> values = (evaluation ??= new Evaluation(ratios)).At(point).Terms();
        double value = takesLargest ? TensorPrimitives.Max<double>(values) : TensorPrimitives.Min<double>(values);
        if (value < Best.Value)
            Best = Best with { Point = point, Value = value };
        return values;
    }

    private void Close(Finding part)
    {
        Finding finite = part.Value < Best.Value ? part : Best, infinite = part.Limit < Best.Limit ? part : Best;
        Best = new Finding(Math.Min(part.Lower, Best.Lower), finite.Point, finite.Value)
        {
            Ray = infinite.Ray,
            Limit = infinite.Limit,
            Proof = part.Proof,
        };
    }
}

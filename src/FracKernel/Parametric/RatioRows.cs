using System.Collections.Immutable;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>
/// Turns rows lower &lt;= f / g &lt;= upper into linear ones, by multiplying through by g once its sign is known. The sign is
/// read on the region of the bounds, the linear rows and the ratio rows already turned. There g may touch zero, as x + y does at
/// the origin; if a zero is left in the final region, the denominator vanishes.
/// </summary>
internal sealed class RatioRows(Problem problem, Workspace workspace)
{
    // A row keeps its place, so that messages and multipliers name it rightly. Its upper limit, if it has both, goes at the end.
    private readonly List<Constraint> rows =
        [.. problem.Constraints.Select(row => row.Denominator is null ? row : new Constraint(default))];
    private readonly List<int> extraRows = [];
    private readonly List<int> touching = [];

    private Problem Linear => problem with { Constraints = [.. rows] };

    /// <summary>Solves a valid problem with a solver that knows only linear rows.</summary>
    public static Result Solve(Problem problem, Budget budget, Func<Problem, Result> solve)
    {
        if (problem.Constraints.All(row => row.Denominator is null))
            return solve(problem);
        return LinearSolver.Guard(budget, () =>
        {
            using var workspace = new Workspace(budget);
            var rewriting = new RatioRows(problem, workspace);
            return rewriting.Linearize() ?? rewriting.FindZero(rewriting.touching) ?? rewriting.Restore(solve(rewriting.Linear));
        });
    }

    /// <summary>Gives a result only if the problem ends here.</summary>
    private Result? Linearize()
    {
        List<int> open = [.. Enumerable.Range(0, rows.Count).Where(k => problem.Constraints[k].Denominator is not null)];
        while (open.Count > 0)
        {
            var frame = new Frame(Linear);
            var explorer = new Explorer(new Region(Linear, frame, workspace.Budget), workspace);
            if (explorer.FindPoint() is null || open.Exists(k => problem.Constraints[k].Lower > problem.Constraints[k].Upper))
                return new Result { Status = Status.Infeasible, Message = LinearAttempt.Empty };
            if (open.RemoveAll(k => TryLinearize(k, frame, explorer)) == 0)
            {
                return FindZero(open)
                    ?? Result.Invalid($"constraints[{open[0]}].denominator: it takes both signs, which is not supported");
            }
        }

        return null;
    }

    private bool TryLinearize(int k, Frame frame, Explorer explorer)
    {
        workspace.Budget.CheckAt(k, 2048 + 128L * problem.Constraints[k].Form.Coefficients.Length);
        AffineForm g = frame.ToLocal(problem.Constraints[k].Denominator!.Value);
        int sign = explorer.SignOnBox(g.Indices, [.. g.Slopes, g.Constant]);
        foreach (int side in sign == 0 ? [1, -1] : (int[])[])
        {
            (double bound, double[]? lowest) = explorer.MinimizeRelaxed(side * g);
            if (!(bound > 0) && (lowest is null || !Cells.Vanishes(g, lowest)))
                continue;
            if (!(bound > 0))
                touching.Add(k);
            sign = side;
            break;
        }

        if (sign != 0)
            MultiplyThrough(k, sign);
        return sign != 0;
    }

    private void MultiplyThrough(int k, int sign)
    {
        Constraint row = problem.Constraints[k];
        if (double.IsFinite(row.Lower))
            rows[k] = Difference(row, sign, row.Lower, atLeast: true, atMost: row.Lower == row.Upper);
        if (!double.IsFinite(row.Upper) || row.Lower == row.Upper)
            return;
        Constraint upper = Difference(row, sign, row.Upper, atLeast: false, atMost: true);
        if (double.IsFinite(row.Lower))
        {
            rows.Add(upper);
            extraRows.Add(k);
        }
        else
        {
            rows[k] = upper;
        }
    }

    /// <summary>The row that compares sign (f - limit g) with zero.</summary>
    private static Constraint Difference(Constraint row, int sign, double limit, bool atLeast, bool atMost)
    {
        (LinearForm f, LinearForm g) = (row.Form, row.Denominator!.Value);
        double Combine(double top, double bottom) =>
            Math.FusedMultiplyAdd(-limit, bottom, top) is var value && Math.Abs(value) > Numbers.Epsilon * Math.Abs(top)
                ? sign * value
                : 0;
        var pairs = new SortedDictionary<int, (double Top, double Bottom)>();
        for (int k = 0; k < f.Coefficients.Length; k++)
            pairs[f.IndexOf(k)] = (f.Coefficients[k], 0);
        for (int k = 0; k < g.Coefficients.Length; k++)
            pairs[g.IndexOf(k)] = (pairs.GetValueOrDefault(g.IndexOf(k)).Top, g.Coefficients[k]);
        double[] slopes = [.. pairs.Values.Select(pair => Combine(pair.Top, pair.Bottom))];
        double side = -Combine(f.Constant, g.Constant);
        (double lower, double upper) = (atLeast ? side : double.NegativeInfinity, atMost ? side : double.PositiveInfinity);
        return new Constraint(new LinearForm([.. pairs.Keys], slopes, 0), lower, upper, row.Name);
    }

    private Result? FindZero(List<int> suspects)
    {
        if (suspects.Count == 0)
            return null;
        IEnumerable<Term> terms = suspects.Select(k => new Term(default, problem.Constraints[k].Denominator!.Value));
        var form = new NormalForm(Linear with { Ratios = [.. terms] });
        return new Cells(form.Ratios, workspace).Divide(form.Region).Zero is var (index, where)
            ? new Result
            {
                Status = Status.DenominatorVanishes,
                Constraint = suspects[index],
                X = [.. form.Frame.ToOriginal(where)],
                Message = $"the denominator of constraints[{suspects[index]}] is zero at a point that the other rows allow",
            }
            : null;
    }

    private Result Restore(Result result)
    {
        if (result.Dual is not { } dual)
            return result;
        double[] multipliers = [.. dual.Multipliers[..problem.Constraints.Length]];
        foreach ((int extra, int k) in extraRows.Index())
            multipliers[k] += dual.Multipliers[multipliers.Length + extra];
        return result with { Dual = dual with { Multipliers = ImmutableArray.Create(multipliers) } };
    }
}

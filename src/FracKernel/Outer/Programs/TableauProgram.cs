using FracKernel.Highs;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>
/// A program solved on a dense tableau, where a cut costs one row to add or drop and a new cost is a sum of a few rows. A search
/// solves thousands of programs that each differ so little from the last.
/// </summary>
internal sealed class TableauProgram : FormProgram
{
    private const int PivotsBetweenFactorings = 3000;

    private readonly Basis basis;
    private readonly Pivoting pivoting;
    private bool hasSlopes;

    public TableauProgram(int columns, Form[] forms, Budget budget)
        : base(columns, forms)
    {
        basis = new Basis(this, budget);
        pivoting = new Pivoting(basis, budget);
    }

    public override void Add(Cut cut)
    {
        base.Add(cut);
        basis.Add(cut.Indices, cut.Values);
    }

    public override void Retire(int idle)
    {
        (int[] numbers, int kept) = (new int[Cuts.Count], 0);
        for (int k = 0; k < numbers.Length; k++)
        {
            bool stays = Cuts[k].Idle <= idle || basis.PlaceOf(Variables + k) < 0;
            (Cuts[kept], numbers[k]) = (Cuts[k], stays ? Variables + kept : -1);
            kept += stays ? 1 : 0;
        }

        Cuts.RemoveRange(kept, Cuts.Count - kept);
        basis.Renumber(numbers);
    }

    public override Snapshot Save() => new([.. Cuts], basis.Describe());

    public override void Load(Snapshot snapshot)
    {
        Cuts.Clear();
        Cuts.AddRange(snapshot.Cuts);
        Cuts.ForEach(cut => cut.Idle = 0);
        basis.Factor(snapshot.Basis);
        hasSlopes = false;
    }

    protected override bool Refresh()
    {
        if (basis.PivotsSinceFactoring == 0)
            return false;

        // A basis whose point is very far out is ill-conditioned, and no use as a start.
        basis.Factor(Numbers.Largest(Values.AsSpan(0, Columns)) > Region.Far ? [] : basis.Describe());
        hasSlopes = false;
        return true;
    }

    protected override Outcome Solve()
    {
        if (basis.PivotsSinceFactoring > PivotsBetweenFactorings)
            Refresh();
        basis.Settle();
        if (!hasSlopes)
            Price();
        Outcome? stop = pivoting.Restore();
        if (stop is null)
            Price();
        Outcome outcome = stop ?? pivoting.Descend();
        ReadPoint();
        if (outcome == Outcome.Unbounded)
            ReadRay(pivoting.Witness.Place, pivoting.Witness.Sign);
        else if (outcome == Outcome.Infeasible)
            ReadConflict(pivoting.Witness.Place, pivoting.Witness.Sign);
        else
            ReadMultipliers(pivoting.Reduced, 1);
        return outcome;
    }

    private void Price()
    {
        Array.Clear(pivoting.Reduced);
        for (int variable = 0; variable < Variables; variable++)
        {
            if (Cost[variable] != 0)
                basis.Express(variable, Cost[variable], pivoting.Reduced);
        }

        hasSlopes = true;
    }

    private void ReadPoint()
    {
        foreach (ref readonly Slot slot in basis.Basic)
        {
            if (slot.Variable < Variables)
                Values[slot.Variable] = slot.Value;
            else
                Cuts[slot.Variable - Variables].Idle++;
            SetMultiplier(slot.Variable, 0);
        }

        foreach (ref readonly Slot slot in basis.NonBasic.AsSpan())
        {
            if (slot.Variable < Variables)
                Values[slot.Variable] = slot.Value;
            else
                Cuts[slot.Variable - Variables].Idle = 0;
        }
    }

    // A slope that is rounding beside the largest is zero: left in, it would hang on a column that nothing else touches.
    private void ReadMultipliers(ReadOnlySpan<double> slopes, int sign)
    {
        double noise = 1e-14 * Numbers.Largest(slopes);
        for (int column = 0; column < slopes.Length; column++)
            SetMultiplier(basis.NonBasic[column].Variable, Math.Abs(slopes[column]) > noise ? sign * slopes[column] : 0);
    }

    // The row's variable is a combination of the non-basic ones, each of which already does all that it can for it.
    private void ReadConflict(int row, int sign)
    {
        ReadMultipliers(basis.Row(row), -sign);
        SetMultiplier(basis.Basic[row].Variable, sign);
    }

    private void ReadRay(int column, int sign)
    {
        ReadOnlySpan<double> rates = basis.Column(column);
        for (int variable = 0; variable < Variables; variable++)
            Ray[variable] = sign * (basis.PlaceOf(variable) is var place && place >= 0 ? rates[place] : ~place == column ? 1 : 0);
    }

    private void SetMultiplier(int variable, double multiplier)
    {
        if (variable < Variables)
            Multipliers[variable] = multiplier;
        else
            Cuts[variable - Variables].Multiplier = multiplier;
    }
}

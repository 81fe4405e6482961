using FracKernel.Highs;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>
/// A program too large for a dense tableau, on HiGHS. Each form is a column there, tied to the others by a row.
/// </summary>
internal sealed class HighsFormProgram : FormProgram
{
    private readonly HighsProgram highs;

    public HighsFormProgram(int columns, Form[] forms, Budget budget)
        : base(columns, forms)
    {
        highs = new HighsProgram(Variables, budget);
        foreach ((int k, Form form) in forms.Index())
        {
            budget.CheckAt(k, 64 + 16L * form.Indices.Length);
            highs.Rows.Put(form.Indices, form.Values, -1);
            highs.Rows.Put(columns + k, 1);
            highs.Rows.EndRow(0, 0);
        }
    }

    public override void Add(Cut cut)
    {
        base.Add(cut);
        highs.Rows.Put(cut.Indices, cut.Values);
        highs.Rows.EndRow(cut.Limit, double.PositiveInfinity);
    }

    // Dropping a row means passing the whole program again, so it waits until a good part can go.
    public override void Retire(int idle)
    {
        int[] kept = [.. Enumerable.Range(0, Cuts.Count).Where(k => Cuts[k].Idle <= idle || highs.IsBinding(Forms.Length + k))];
        if (3 * kept.Length < 2 * Cuts.Count)
            Replace([.. kept.Select(k => Cuts[k])], [.. kept.Select(k => Forms.Length + k)]);
    }

    public override Snapshot Save() => new([.. Cuts], highs.Basis ?? []);

    public override void Load(Snapshot snapshot)
    {
        Replace(snapshot.Cuts, []);
        Cuts.ForEach(cut => cut.Idle = 0);
        highs.Basis = snapshot.Basis.Length > 0 ? [.. snapshot.Basis] : null;
    }

    public override void Dispose()
    {
        highs.Dispose();
        base.Dispose();
    }

    protected override bool Refresh() => false;

    protected override Outcome Solve()
    {
        Cost.CopyTo(highs.Cost);
        Lower.CopyTo(highs.Lower);
        Upper.CopyTo(highs.Upper);
        Outcome outcome = highs.Solve();
        if (outcome == Outcome.Unbounded)
            highs.GetRay(Ray);
        highs.Point.CopyTo(Values);
        if (outcome is Outcome.Optimal or Outcome.Infeasible)
            ReadMultipliers(outcome == Outcome.Optimal);
        return outcome;
    }

    /// <summary>A form's multiplier is its column's reduced cost.</summary>
    private void ReadMultipliers(bool withCost)
    {
        highs.DenoiseDuals();
        ReadOnlySpan<double> duals = highs.Duals;
        for (int form = Columns; form < Variables; form++)
            Multipliers[form] = (withCost ? Cost[form] : 0) - duals[form - Columns];
        for (int k = 0; k < Cuts.Count; k++)
        {
            Cut cut = Cuts[k];
            (cut.Multiplier, cut.Idle) = duals[Forms.Length + k] > 0 ? (duals[Forms.Length + k], 0) : (0, cut.Idle + 1);
            for (int entry = 0; entry < cut.Indices.Length; entry++)
                Multipliers[cut.Indices[entry]] -= cut.Multiplier * cut.Values[entry];
        }
    }

    private void Replace(Cut[] cuts, int[] survivors)
    {
        highs.Rewrite(Forms.Length, survivors);
        Cuts.Clear();
        Array.ForEach(cuts, Add);
    }
}

using FracKernel.Highs;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>The cuts of a program, and its basis in the solver's own terms.</summary>
internal sealed record Snapshot(Cut[] Cuts, int[] Basis);

/// <summary>
/// A linear program whose variables are its columns and then some forms of them. Any variable may have bounds and a cost, so a
/// cut on a dense form has a single entry. Each solve starts from the last basis.
/// </summary>
internal abstract class FormProgram : IDisposable
{
    // Beyond this many entries a dense tableau leaves the cache, and a sparse problem is better off with HiGHS.
    private const long MostTableauEntries = 1 << 21;

    private readonly DualBound proof;

    protected FormProgram(int columns, Form[] forms)
    {
        (Columns, Forms) = (columns, forms);
        double[] Each() => new double[columns + forms.Length];
        (Lower, Upper, Cost, Values, Ray, Multipliers) = (Each(), Each(), Each(), Each(), Each(), Each());
        Array.Fill(Lower, double.NegativeInfinity);
        Array.Fill(Upper, double.PositiveInfinity);
        proof = new DualBound(this);
    }

    public int Columns { get; }

    public Form[] Forms { get; }

    public int Variables => Cost.Length;

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Cost { get; }

    public List<Cut> Cuts { get; } = [];

    /// <summary>Every variable at the last point, which is feasible if the program is optimal or unbounded.</summary>
    public double[] Values { get; }

    /// <summary>If the program is unbounded, the direction that shows it; zero if the solver gave none.</summary>
    public double[] Ray { get; }

    /// <summary>Of the forms: 0 or more at a lower bound. With those of the cuts, they are meant to prove the outcome.</summary>
    public double[] Multipliers { get; }

    /// <summary>A proved bound on the last minimum, whatever the solver claimed; infinite if there is no point.</summary>
    public double Bound { get; private set; }

    /// <summary>The cost at the last point.</summary>
    public double Value => Numbers.Dot(Cost, Values);

    /// <summary>A program with room for about so many <paramref name="cuts"/>.</summary>
    public static FormProgram Create(int columns, Form[] forms, int cuts, Budget budget, bool alwaysHighs) =>
        alwaysHighs || (long)columns * (forms.Length + cuts) > MostTableauEntries
            ? new HighsFormProgram(columns, forms, budget)
            : new TableauProgram(columns, forms, budget);

    /// <summary>Solves and proves. If the proof falls short of the claim, it solves once more with fresh numbers.</summary>
    public Outcome Minimize()
    {
        Outcome outcome = SolveAndProve();
        bool isShort = outcome == Outcome.Optimal
            ? !(Value - Bound <= 1e-8 * (1 + Math.Abs(Value)))
            : outcome == Outcome.Unbounded ? Numbers.Largest(Values) > Region.Far
            : outcome != Outcome.Interrupted && !double.IsPositiveInfinity(Bound);
        return isShort && Refresh() ? SolveAndProve() : outcome;
    }

    /// <summary>After an optimal solve: narrows the columns' bounds to where the cost can be below a cutoff.</summary>
    public void Narrow(double cutoff) => proof.Narrow(cutoff - Bound);

    public virtual void Add(Cut cut) => Cuts.Add(cut);

    /// <summary>Drops the cuts that have been slack for more than so many solves.</summary>
    public abstract void Retire(int idle);

    public abstract Snapshot Save();

    public abstract void Load(Snapshot snapshot);

    public virtual void Dispose()
    {
    }

    protected abstract Outcome Solve();

    /// <summary>Rids the solver of the rounding that it has gathered, and tells whether there was any.</summary>
    protected abstract bool Refresh();

    private Outcome SolveAndProve()
    {
        Outcome outcome = Solve();
        Bound = outcome == Outcome.Optimal ? proof.Least(withCost: true)
            : outcome == Outcome.Infeasible && proof.Least(withCost: false) > 0 ? double.PositiveInfinity
            : double.NegativeInfinity;
        return outcome;
    }
}

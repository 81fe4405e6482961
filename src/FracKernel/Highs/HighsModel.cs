using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FracKernel.Kernels;
using FracKernel.Problems;

namespace FracKernel.Highs;

/// <summary>
/// One linear or mixed-integer minimisation in HiGHS, for one thread at a time. Every number is screened on the way in, every
/// return code is checked, and the basis survives all changes but <see cref="Pass"/>. Tolerances are absolute, so the caller
/// scales rows, columns and costs to about 1.
/// </summary>
internal sealed unsafe class HighsModel : IDisposable
{
    /// <summary>The status of a column or row that is in the basis.</summary>
    public const int Basic = 1;

    private const int Error = -1, ByRow = 2, Minimize = 1, FeasiblePoint = 2, DualSimplex = 1, PrimalSimplex = 4;
    private const int SmallestPresolved = 2000;

    // On a linear program with fewer entries, HiGHS asks whether to stop every few milliseconds.
    private const int FewestEntriesAside = 20_000;
    private static readonly int[] InterruptCallbacks = [1, 2, 6];

    private readonly HighsHandle highs;
    private double[] lower = [], upper = [];
    private int rowCount, entryCount;
    private bool isLoaded, isInteger, isRelaxation;

    /// <param name="integerGap">The relative gap at which a mixed-integer run stops.</param>
    /// <exception cref="HighsException">The library cannot be loaded.</exception>
    public HighsModel(double integerGap = 0)
    {
        // Loading here gives the loader's own message, which a failure inside the first call would bury.
        _ = HighsLibrary.Handle;
        highs = HighsNative.Create();
        Check(HighsNative.SetBoolOptionValue(highs, "output_flag", 0));
        Set("threads", 1);
        Set("small_matrix_value", Screening.SmallestEntry);
        Set("primal_feasibility_tolerance", 1e-10);
        Set("dual_feasibility_tolerance", 1e-9);
        Set("mip_feasibility_tolerance", 1e-8);
        Set("mip_rel_gap", integerGap);
        Set("mip_abs_gap", 1e-9);

        // This heuristic takes nearly all the time of a small problem. Older versions lack it, and refuse the option.
        _ = HighsNative.SetBoolOptionValue(highs, "mip_heuristic_run_feasibility_jump", 0);
    }

    private enum ModelStatus
    {
        NotSet = 0,
        Optimal = 7,
        Infeasible = 8,
        UnboundedOrInfeasible = 9,
        Unbounded = 10,
        TimeLimit = 13,
        IterationLimit = 14,
        NodeLimit = 16,
        Interrupted = 17,
    }

    /// <summary>The most nodes of one mixed-integer run, whatever the budget allows.</summary>
    public int MostNodes { get; set; } = int.MaxValue;

    /// <summary>Whether a long run may be a <see cref="SideRun"/>. The owner then heeds <see cref="IsLeftRunning"/>.</summary>
    public bool MayRunAside { get; init; }

    /// <summary>Whether such a run still has the instance. Then all that may be done is to dispose of it.</summary>
    public bool IsLeftRunning { get; private set; }

    /// <summary>Whether the last run left a feasible point, as one that is interrupted may.</summary>
    public bool HasPoint =>
        HighsNative.GetIntInfoValue(highs, "primal_solution_status", out int status) == 0 && status == FeasiblePoint;

    /// <summary>The bound that a mixed-integer run claims; none if HiGHS was not given the whole problem.</summary>
    public double IntegerBound => isRelaxation && HighsNative.GetDoubleInfoValue(highs, "mip_dual_bound", out double bound) == 0
        ? bound
        : double.NegativeInfinity;

    /// <summary>Replaces the problem. <paramref name="integer"/> is null, or has a flag for each column.</summary>
    /// <exception cref="ArithmeticException">A number is not one that HiGHS can take.</exception>
    public void Pass(
        ReadOnlySpan<double> costs, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, RowList rows,
        bool[]? integer = null, double offset = 0)
    {
        (isLoaded, isRelaxation, isInteger) = (false, true, integer?.Contains(true) ?? false);
        (this.lower, this.upper, rowCount) = (new double[costs.Length], new double[costs.Length], rows.Count);
        Require.Length(integer?.Length ?? costs.Length, costs.Length, nameof(integer));
        Screening.CheckCosts([offset, .. costs]);
        KeepBounds(lower, upper);
        RowList clean = Screening.Clean(rows, 0, lower, upper, ref isRelaxation);
        int[]? integrality = isInteger ? Array.ConvertAll(integer!, flag => flag ? 1 : 0) : null;
        bool presolve = isInteger || costs.Length + rows.Count >= SmallestPresolved;
        Check(HighsNative.SetStringOptionValue(highs, "presolve", presolve ? "on" : "off"));
        Check(HighsNative.ClearModel(highs));
        Check(HighsNative.PassMip(
            highs, costs.Length, clean.Count, clean.AllValues.Length, ByRow, Minimize, offset, costs, lower, upper,
            clean.Lower, clean.Upper, clean.Starts, clean.AllIndices, clean.AllValues, integrality));
        (isLoaded, entryCount) = (true, clean.AllValues.Length);
    }

    /// <summary>Adds those of <paramref name="rows"/> that come after the ones HiGHS already has.</summary>
    public void AddNewRows(RowList rows)
    {
        if (rows.Count == rowCount)
            return;
        RowList clean = Screening.Clean(rows, rowCount, lower, upper, ref isRelaxation);
        Check(HighsNative.AddRows(
            highs, clean.Count, clean.Lower, clean.Upper, clean.AllValues.Length, clean.Starts, clean.AllIndices,
            clean.AllValues));
        (rowCount, entryCount) = (rows.Count, rows.AllValues.Length);
    }

    public void SetCosts(ReadOnlySpan<double> costs)
    {
        Require.Length(costs.Length, lower.Length, nameof(costs));
        Screening.CheckCosts(costs);
        Check(HighsNative.ChangeColsCostByRange(highs, 0, costs.Length - 1, costs));
    }

    public void SetBounds(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        if (lower.SequenceEqual(this.lower) && upper.SequenceEqual(this.upper))
            return;
        KeepBounds(lower, upper);
        Check(HighsNative.ChangeColsBoundsByRange(highs, 0, lower.Length - 1, lower, upper));
    }

    /// <summary>The status of each column and then of each row; null if the last run left no basis.</summary>
    public int[]? GetBasis()
    {
        if (HighsNative.GetIntInfoValue(highs, "basis_validity", out int valid) != 0 || valid == 0)
            return null;
        int[] basis = new int[lower.Length + rowCount];
        Check(HighsNative.GetBasis(highs, basis, basis.AsSpan(lower.Length)));
        return basis;
    }

    /// <summary>Offers a basis to start from. If HiGHS refuses it, the next run starts cold.</summary>
    public void SetBasis(ReadOnlySpan<int> basis)
    {
        Require.Length(basis.Length, lower.Length + rowCount, nameof(basis));
        if (HighsNative.SetBasis(highs, basis, basis[lower.Length..]) == Error)
            Check(HighsNative.ClearSolver(highs));
    }

    /// <summary>Solves within the budget, or makes only so many <paramref name="pivots"/> of the primal simplex method.</summary>
    public Outcome Run(Budget budget, int pivots = int.MaxValue)
    {
        if (!isLoaded)
            throw new HighsException("HiGHS holds no problem: none was passed, or the last one was refused");
        Set("simplex_strategy", pivots == int.MaxValue ? DualSimplex : PrimalSimplex);

        // The simplex method can cycle on a badly scaled program. One that takes this many pivots has failed.
        long endless = isInteger ? int.MaxValue : 10_000 + 100L * (lower.Length + rowCount);
        Set("simplex_iteration_limit", pivots < int.MaxValue ? pivots : (int)Math.Min(endless, int.MaxValue));
        ModelStatus status = RunOnce(budget);
        if (status == ModelStatus.NotSet)
        {
            // Another user of HiGHS on this thread has sized its scheduler differently.
            HighsNative.ResetGlobalScheduler(1);
            status = RunOnce(budget);
        }

        if (Translate(status) == Outcome.Failed)
        {
            // Start cold, and without the presolver, which is what cannot tell unbounded from infeasible.
            Check(HighsNative.ClearSolver(highs));
            Check(HighsNative.SetStringOptionValue(highs, "presolve", "off"));
            status = RunOnce(budget);
        }

        Outcome outcome = Translate(status);
        bool cycles = outcome == Outcome.Paused && pivots == int.MaxValue;
        return cycles || (outcome == Outcome.Infeasible && isInteger && !isRelaxation) ? Outcome.Failed : outcome;
    }

    /// <summary>Reads the point and the rows' duals, which are 0 or more at a lower limit. Any change discards them.</summary>
    public void GetSolution(Span<double> point, Span<double> rowDuals)
    {
        Require.Length(point.Length, lower.Length, nameof(point));
        Require.Length(rowDuals.Length, rowCount, nameof(rowDuals));
        Check(HighsNative.GetSolution(highs, point, default, default, isInteger ? default : rowDuals));
    }

    /// <summary>
    /// Reads the multipliers that are claimed to show infeasibility, signed like duals; zeros if there are none.
    /// </summary>
    public void GetDualRay(Span<double> ray)
    {
        Require.Length(ray.Length, rowCount, nameof(ray));
        if (isInteger || HighsNative.GetDualRay(highs, out int found, ray) == Error || found == 0)
            ray.Clear();
    }

    /// <summary>Reads the direction that is claimed to show unboundedness; zeros if there is none.</summary>
    public void GetPrimalRay(Span<double> ray)
    {
        Require.Length(ray.Length, lower.Length, nameof(ray));
        if (isInteger || HighsNative.GetPrimalRay(highs, out int found, ray) == Error || found == 0)
            ray.Clear();
    }

    public void Dispose() => highs.Dispose();

    private static Outcome Translate(ModelStatus status) => status switch
    {
        ModelStatus.Optimal => Outcome.Optimal,
        ModelStatus.Infeasible => Outcome.Infeasible,
        ModelStatus.Unbounded => Outcome.Unbounded,
        ModelStatus.IterationLimit => Outcome.Paused,
        ModelStatus.TimeLimit or ModelStatus.NodeLimit or ModelStatus.Interrupted => Outcome.Interrupted,
        _ => Outcome.Failed,
    };

    // The flag keeps its value from run to run, so it is written every time.
    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Poll(int type, nint message, nint progress, int* interrupt, nint mustStop)
    {
        if (interrupt is not null && mustStop != 0)
            *interrupt = GCHandle<Func<bool>>.FromIntPtr(mustStop).Target() ? 1 : 0;
    }

    private ModelStatus RunOnce(Budget budget)
    {
        if (budget.IsSpent())
            return ModelStatus.Interrupted;

        // HiGHS counts the time of all an instance's runs against the limit.
        Check(HighsNative.ZeroAllClocks(highs));
        Set("time_limit", Math.Max(0, budget.Options.TimeLimit?.TotalSeconds - budget.Seconds ?? double.PositiveInfinity));
        Set("mip_max_nodes", (int)Math.Min(budget.Options.NodeLimit - budget.Nodes, MostNodes));
        if (MayRunAside && budget.IsWatched && (isInteger || entryCount >= FewestEntriesAside))
            IsLeftRunning = !SideRun.TryFinish(RunUntil, budget);
        else
            RunUntil(() => budget.IsSpent());
        if (IsLeftRunning)
            return ModelStatus.Interrupted;
        Check(HighsNative.SetCallback(highs, &Poll, 0));
        if (isInteger && HighsNative.GetInt64InfoValue(highs, "mip_node_count", out long nodes) == 0)
            budget.Nodes += Math.Max(nodes, 0);
        return (ModelStatus)HighsNative.GetModelStatus(highs);
    }

    // The handle counts its users, so an instance that is disposed of meanwhile is freed as the run returns.
    private void RunUntil(Func<bool> mustStop)
    {
        using var state = new GCHandle<Func<bool>>(mustStop);
        Check(HighsNative.SetCallback(highs, &Poll, GCHandle<Func<bool>>.ToIntPtr(state)));
        foreach (int callback in InterruptCallbacks)
            Check(HighsNative.StartCallback(highs, callback));

        // The model's status says more than the return code.
        _ = HighsNative.Run(highs);
    }

    private void KeepBounds(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Require.Length(lower.Length, this.lower.Length, nameof(lower));
        Require.Length(upper.Length, this.upper.Length, nameof(upper));
        Screening.CheckLimits(lower, upper);
        lower.CopyTo(this.lower);
        upper.CopyTo(this.upper);
    }

    private void Set(string option, int value) => Check(HighsNative.SetIntOptionValue(highs, option, value), option);

    private void Set(string option, double value) => Check(HighsNative.SetDoubleOptionValue(highs, option, value), option);

    // After a refusal the instance may hold half a problem, and running it can corrupt the heap.
    private void Check(int code, [CallerMemberName] string what = "")
    {
        if (code != Error)
            return;
        isLoaded = false;
        throw new HighsException($"HiGHS refused a call ({what})");
    }
}

using System.Collections.Immutable;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>
/// Passes iterations on to the trace and to progress reports. A <paramref name="sign"/> of -1 undoes a negation.
/// </summary>
internal sealed class Journal(Budget budget, int sign)
{
    private readonly List<Iteration> trace = [];

    public int Sign => sign;

    /// <summary>Whether the search itself is a maximisation.</summary>
    public bool LowerIsObjective { get; init; }

    /// <summary>Whether the bounds are those of a part or a transform of the problem, and so not fit for a report.</summary>
    public bool IsPartial { get; set; }

    public ImmutableArray<Iteration> Trace => [.. trace];

    public void Record(Iteration step)
    {
        (double lower, double upper) = (Budget.Known(sign * step.Lower), Budget.Known(sign * step.Upper));
        if (budget.Options.Trace)
        {
            (double least, double greatest) = sign > 0 ? (lower, upper) : (upper, lower);
            trace.Add(new Iteration(sign * step.Level + 0.0, sign * step.Value + 0.0, step.Subgradient, least, greatest));
        }

        if (!budget.IsReportDue)
            return;
        (double objective, double bound) =
            IsPartial ? (double.NaN, double.NaN) : LowerIsObjective ? (lower, upper) : (upper, lower);
        budget.Report(objective, bound);
    }
}

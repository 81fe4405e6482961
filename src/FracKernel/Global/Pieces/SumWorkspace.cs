using FracKernel.Polytopes;
using FracKernel.Problems;

namespace FracKernel.Global;

/// <summary>One solve's problem in normal form, and the tools on it that the searches share.</summary>
internal sealed class SumWorkspace
{
    private (double Objective, double Bound) reported;

    public SumWorkspace(Budget budget, int lanes)
    {
        (Budget, Terms, Region) = (budget, new TermTable(lanes, budget), new ExactRegion(Space));
        (Landmarks, Table) = (new Landmarks(Terms, Space.Planes), new VertexTable(Terms));
        (PieceBound, Probe, Cuts) = (new PieceBound(Table), new RayProbe(Table), new PieceCuts(Table, Space, Region, Landmarks));
    }

    public Budget Budget { get; }

    public TermTable Terms { get; }

    public ConeSpace Space { get; } = new();

    public ExactRegion Region { get; }

    public Landmarks Landmarks { get; }

    /// <summary>The terms on the cone that was loaded last, which the next three work on.</summary>
    public VertexTable Table { get; }

    public PieceBound PieceBound { get; }

    public RayProbe Probe { get; }

    public PieceCuts Cuts { get; }

    /// <summary>1 to minimise and -1 to maximise: the factor between the user's objective and ours.</summary>
    public double Sign { get; private set; }

    public void Load(in SumProblem problem)
    {
        Sign = problem.Sense == Sense.Maximize ? -1 : 1;
        reported = (double.PositiveInfinity, double.NegativeInfinity);
        Terms.Threads = Budget.Options.Threads;
        Terms.Load(problem);
    }

    /// <summary>The table's cone without parts that cannot beat the incumbent; null if there are no large ones.</summary>
    public Cone? Tighten(Incumbent incumbent) =>
        Table.IsKnown ? Cuts.Tighten(incumbent.Value, PieceBound.SumOfLeastValues()) : null;

    /// <summary>Reports the best bounds so far, though a search that has just started over knows worse ones.</summary>
    public void ReportIfDue(double objective, double bound)
    {
        if (!Budget.IsReportDue)
            return;
        reported = (Math.Min(reported.Objective, objective), Math.Max(reported.Bound, bound));
        Budget.Report(Sign * reported.Objective, Sign * Math.Min(reported.Bound, reported.Objective));
    }
}

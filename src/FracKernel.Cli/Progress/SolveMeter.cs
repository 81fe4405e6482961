namespace FracKernel.Cli.Progress;

/// <summary>The progress of one solve, in words: its bounds and their gap.</summary>
internal sealed class SolveMeter : IProgress<SolveProgress>
{
    private readonly Lock turn = new();
    private SolveProgress latest = new(double.NaN, double.NaN, 0, 0);

    public void Report(SolveProgress value)
    {
        lock (turn)
            latest = value;
    }

    public string Describe()
    {
        SolveProgress now;
        lock (turn)
            now = latest;
        double gap = Math.Abs(now.Objective - now.Bound) / Math.Max(1, Math.Abs(now.Objective));
        return (double.IsNaN(now.Objective) ? "working" : $"best {now.Objective:g9}")
            + (double.IsNaN(now.Bound) ? "" : $"  bound {now.Bound:g9}")
            + (double.IsNaN(gap) ? "" : $"  gap {gap:0.0e0}")
            + (now.Nodes == 0 ? "" : $"  {now.Nodes:N0} nodes");
    }
}

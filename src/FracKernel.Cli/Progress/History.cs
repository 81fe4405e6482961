namespace FracKernel.Cli.Progress;

/// <summary>Keeps a solve's reports for its plot, in bounded memory, and passes them on.</summary>
internal sealed class History(IProgress<SolveProgress>? next) : IProgress<SolveProgress>
{
    private const int Dense = 512;
    private const double Growth = 1.01;
    private readonly List<SolveProgress> steps = [];

    public IReadOnlyList<SolveProgress> Steps => steps;

    public void Report(SolveProgress value)
    {
        next?.Report(value);
        lock (steps)
        {
            // A long search is drawn on a logarithmic axis, where closer steps would not show.
            if (steps.Count < Dense || value.Nodes > Growth * steps[^1].Nodes)
                steps.Add(value);
        }
    }
}

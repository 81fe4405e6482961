namespace FracKernel.Tests.Properties;

/// <summary>Counts how the trials of one class ended.</summary>
internal sealed class Tally
{
    private readonly (int Limits, int Solves)[] byHazard = new (int, int)[Enum.GetValues<Hazard>().Length];
    private int problems, closeCalls;

    /// <summary>The solves of problems without a hazard, and how many of them met a limit.</summary>
    public (int Limits, int Solves) Plain => byHazard[(int)Hazard.None];

    public void Add(Trial trial)
    {
        (problems, closeCalls) = (problems + 1, closeCalls + (trial.HasCloseCall ? 1 : 0));
        ref (int Limits, int Solves) count = ref byHazard[(int)trial.Draw.Hazard];
        count.Limits += trial.Attempts.Count(attempt => attempt.Result.Status == Status.Limit);
        count.Solves += trial.Attempts.Length;
    }

    public override string ToString() => $"{problems} problems, {closeCalls} close calls; limits/solves by hazard: "
        + string.Join(", ", byHazard.Select((count, hazard) => $"{(Hazard)hazard} {count.Limits}/{count.Solves}"));
}

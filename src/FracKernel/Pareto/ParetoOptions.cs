namespace FracKernel;

/// <summary>How closely a <see cref="ParetoSolver"/> describes a front.</summary>
public sealed record ParetoOptions
{
    /// <summary>For two objectives: the <see cref="ParetoFront.Accuracy"/> to reach, from 1e-6 to 1.</summary>
    public double Accuracy { get; init; } = 0.01;

    /// <summary>For three or more objectives: the most points to give, from 1 to 100,000.</summary>
    public int Points { get; init; } = 50;

    /// <summary>The gap, and the limits on all the solves together.</summary>
    public SolverOptions Solver { get; init; } = SolverOptions.Default;
}

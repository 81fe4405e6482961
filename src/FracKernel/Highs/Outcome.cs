namespace FracKernel.Highs;

/// <summary>What a solver of linear programs claims. Whoever needs a proof checks the multipliers.</summary>
internal enum Outcome
{
    Optimal,
    Infeasible,
    Unbounded,

    /// <summary>The pivots that were allowed are made, and the point is a vertex on the way.</summary>
    Paused,

    /// <summary>The budget is spent.</summary>
    Interrupted,

    /// <summary>Numerical trouble: nothing is known.</summary>
    Failed,
}

namespace FracKernel.Tests.Properties;

/// <summary>What makes a problem hard on double precision.</summary>
internal enum Hazard
{
    None,

    /// <summary>Some denominators come within 1e-3 to 1e-9 of zero.</summary>
    NearPole,

    /// <summary>Two rows meet at an angle of 1e-3 to 1e-9.</summary>
    ParallelRows,

    /// <summary>Two terms of size 1e3 to 1e9 all but cancel; under a maximum, they all but coincide.</summary>
    Cancellation,
}

/// <summary>A random problem, with a point that is likely to be feasible.</summary>
internal sealed record Draw(Problem Problem, double[] Anchor, Hazard Hazard);

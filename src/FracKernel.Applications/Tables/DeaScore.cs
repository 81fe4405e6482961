using System.Collections.Immutable;

namespace FracKernel.Applications;

/// <summary>Which combinations of the observed units count as possible.</summary>
public enum DeaModel
{
    /// <summary>Charnes, Cooper and Rhodes: any sum of multiples, so returns to scale are constant.</summary>
    Ccr,

    /// <summary>Banker, Charnes and Cooper: only weighted means, so returns to scale may vary.</summary>
    Bcc,
}

/// <summary>What a unit would change to become efficient. The scores differ only under <see cref="DeaModel.Bcc"/>.</summary>
public enum DeaOrientation
{
    /// <summary>Its inputs could be multiplied by the score.</summary>
    Input,

    /// <summary>Its outputs could be divided by the score.</summary>
    Output,
}

/// <summary>A unit to compare with.</summary>
/// <param name="Unit">Its index, from 0.</param>
/// <param name="Share">Its multiple in the combination that does at least as well as the scored unit's target.</param>
public readonly record struct DeaPeer(int Unit, double Share);

/// <summary>One unit's efficiency, with the weights that reach it and the peers that prove that no weights do better.</summary>
/// <param name="Result">
/// The status and the bound. Its objective is the efficiency. Its point is the weights v of the inputs, then u of the outputs,
/// and under BCC an offset w. Every unit has u . y + w &lt;= v . x.
/// </param>
/// <param name="Peers">The peers, in the order of the units.</param>
public sealed record DeaScore(Result Result, ImmutableArray<DeaPeer> Peers)
{
    /// <summary>From 0 to 1: (u . y + w) / v . x for inputs, or u . y / (v . x - w) for outputs. The denominator is 1.</summary>
    public double Efficiency => Result.Objective;
}

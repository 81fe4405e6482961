namespace FracKernel.Nonlinear;

/// <summary>
/// Coordinates in which a part of the region lies in a bounded box, and the goal's ratios in those coordinates.
/// </summary>
internal abstract class Chart(Goal goal, Polyhedron region)
{
    private TaylorModel? radicand;

    public Goal Goal => goal;

    public Polyhedron Region => region;

    /// <summary>The models of the two halves of the ratio that was last expanded.</summary>
    public TaylorModel Numerator { get; } = new(region.Variables);

    /// <inheritdoc cref="Numerator"/>
    public TaylorModel Denominator { get; } = new(region.Variables);

    /// <summary>Room for the model of what is under a root.</summary>
    protected TaylorModel Radicand => radicand ??= new TaylorModel(region.Variables);

    public abstract void Expand(int term, Box box, TaylorModel ratio);

    /// <summary>Gives the rows that cut a box to its program, and blames the coordinates that make them inexact.</summary>
    public abstract void AddRows(Box box, BoxProgram program, Span<double> blame);

    /// <summary>Whether the terms that were just expanded, some of them infinite, are proved to reach a level together.</summary>
    public virtual bool ReachesAtPole(Box box, double level) => false;

    /// <summary>Corrects the blame that the terms have laid on the coordinates.</summary>
    public virtual void Temper(Box box, Span<double> blame)
    {
    }
}

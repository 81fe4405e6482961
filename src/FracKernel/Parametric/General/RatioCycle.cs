using System.Collections.Immutable;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel;

/// <summary>The cycle of a directed graph with the least ratio of cost to time.</summary>
public static class RatioCycle
{
    /// <summary>
    /// Finds the cycle, as indices into <paramref name="arcs"/> in the order of travel. A graph without a cycle is infeasible,
    /// and a cycle that takes no time is given as a denominator that vanishes.
    /// </summary>
    public static ParametricResult<ImmutableArray<int>> Minimize(
        IEnumerable<Arc> arcs, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        Budget budget = Dinkelbach.Begin(options, cancellationToken);
        Arc[] all = [.. arcs];
        int bad =
            Array.FindIndex(all, arc => !(arc is { From: >= 0, To: >= 0, Time: >= 0 } && double.IsFinite(arc.Cost + arc.Time)));
        if (bad >= 0)
            return Without(Status.Invalid, [], $"arcs[{bad}]: its nodes and its time must be 0 or more, and its numbers finite");

        try
        {
            return Minimize(all, budget);
        }
        catch (OverdueException error)
        {
            return Without(Status.Limit, [], error.Message);
        }
    }

    private static ParametricResult<ImmutableArray<int>> Minimize(Arc[] all, Budget budget)
    {
        var graph = new CycleSearch(all, budget);
        if (graph.AnyCycle(arc => arc.Time == 0) is { IsEmpty: false } instant)
            return Without(Status.DenominatorVanishes, instant, "a cycle takes no time");
        if (graph.AnyCycle(_ => true) is not { IsEmpty: false } start)
            return Without(Status.Infeasible, [], "the graph has no cycle");
        double floor = all.Sum(arc => Math.Abs(arc.Cost)) / all.Sum(arc => arc.Time);
        return Dinkelbach.Run(LevelRule.Primal, graph, start, graph.StepTo(start, 0).Ratio, budget, floor);
    }

    private static ParametricResult<ImmutableArray<int>> Without(Status status, ImmutableArray<int> cycle, string message) =>
        new() { Status = status, Solution = cycle, Message = message };
}

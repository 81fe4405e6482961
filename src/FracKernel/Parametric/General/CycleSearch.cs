using System.Collections.Immutable;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>
/// The subproblem of the least ratio cycle: Bellman and Ford's search for a cycle that is negative under cost - level time.
/// Any such cycle improves the ratio, so it need not be the most negative. Every sum is rounded down; if the distances settle,
/// they are potentials that prove that no cycle beats the level.
/// </summary>
internal sealed class CycleSearch : IParametricProblem<ImmutableArray<int>>
{
    private const long WorkOfArc = 128;
    private readonly Arc[] arcs;
    private readonly Budget budget;
    private readonly int nodes;

    public CycleSearch(Arc[] given, Budget budget)
    {
        Dictionary<int, int> numbers = [];
        int Number(int node) => numbers.TryAdd(node, numbers.Count) ? numbers.Count - 1 : numbers[node];
        arcs = [.. budget.Watch(given, WorkOfArc).Select(arc => arc with { From = Number(arc.From), To = Number(arc.To) })];
        (this.budget, nodes) = (budget, numbers.Count);
    }

    public ParametricStep<ImmutableArray<int>> Solve(double level)
    {
        double[] weights = Array.ConvertAll(arcs, arc => Math.BitDecrement(Math.FusedMultiplyAdd(-level, arc.Time, arc.Cost)));
        (double[] distances, int[] entries) = (new double[nodes], [.. Enumerable.Repeat(-1, nodes)]);
        while (!budget.IsSpent())
        {
            if (!Relax(weights, distances, entries))
                return new([], double.NaN, double.NaN) { Bound = level };
            if (Cycles(entries).Select(cycle => StepTo(cycle, level)).ToList() is { Count: > 0 } steps)
                return steps.MinBy(step => step.Ratio);
        }

        return new([], double.NaN, double.NaN);
    }

    public ParametricStep<ImmutableArray<int>> StepTo(ImmutableArray<int> cycle, double level)
    {
        (double cost, double time) = (cycle.Sum(k => arcs[k].Cost), cycle.Sum(k => arcs[k].Time));
        return new(cycle, cost / time, cost - level * time, -time) { Bound = double.NaN };
    }

    /// <summary>
    /// Some cycle of usable arcs, or none. Once the nodes that nothing enters are peeled off, every node leads back to one.
    /// </summary>
    public ImmutableArray<int> AnyCycle(Func<Arc, bool> isUsable)
    {
        int[] usable = [.. Enumerable.Range(0, arcs.Length).Where(k => isUsable(arcs[k]))], entering = new int[nodes];
        ILookup<int, int> leaving = budget.Watch(usable, WorkOfArc).ToLookup(k => arcs[k].From);
        foreach (int k in usable)
            entering[arcs[k].To]++;
        var sources = new Stack<int>(Enumerable.Range(0, nodes).Where(node => entering[node] == 0));
        while (sources.TryPop(out int source))
        {
            foreach (int k in leaving[source].Where(k => --entering[arcs[k].To] == 0))
                sources.Push(arcs[k].To);
        }

        int[] entries = [.. Enumerable.Repeat(-1, nodes)];
        foreach (int k in usable.Where(k => entering[arcs[k].From] > 0))
            entries[arcs[k].To] = k;
        return Cycles(entries).FirstOrDefault([]);
    }

    private bool Relax(double[] weights, double[] distances, int[] entries)
    {
        bool changed = false;
        for (int k = 0; k < arcs.Length; k++)
        {
            double distance = Math.BitDecrement(distances[arcs[k].From] + weights[k]);
            if (distance < distances[arcs[k].To])
                (distances[arcs[k].To], entries[arcs[k].To], changed) = (distance, k, true);
        }

        return changed;
    }

    /// <summary>The cycles among the arcs by which each node is entered.</summary>
    private IEnumerable<ImmutableArray<int>> Cycles(int[] entries)
    {
        int[] walks = new int[nodes];
        for (int first = 0; first < nodes; first++)
        {
            int node = first;
            for (; walks[node] == 0 && entries[node] >= 0; node = arcs[entries[node]].From)
                walks[node] = first + 1;
            if (walks[node] != first + 1)
                continue;
            var cycle = new Stack<int>([entries[node]]);
            while (arcs[cycle.Peek()].From != node)
                cycle.Push(entries[arcs[cycle.Peek()].From]);
            yield return [.. cycle];
        }
    }
}

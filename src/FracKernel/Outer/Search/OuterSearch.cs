using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>Branch and bound over the outlines of the terms and the integer variables, lowest bound first.</summary>
internal sealed class OuterSearch(Root root, Relaxation relaxation, BestKnown best, Budget budget, Action<double> report)
{
    private const int NodesBetweenDescents = 16;

    // The search ends after this many nodes that can be neither closed nor split.
    private const int MostUnsettled = 256;

    // Tightening has stalled once a pass leaves this part of what the bound lacked.
    private const double Stalled = 0.85;

    private readonly PriorityQueue<Node, double> open = new();
    private readonly Tightening tightening = new(relaxation, best, budget);
    private readonly Branching branching = new(relaxation);
    private readonly double[] errors = new double[root.Outlines.Count];

    // The least bound of the nodes that could be neither closed nor split.
    private double unsettled = double.PositiveInfinity;
    private int unsettledCount;
    private long bytes;

    private double Bound => Math.Min(Math.Min(best.Cutoff, unsettled), open.TryPeek(out _, out double least) ? least : unsettled);

    private bool IsStuck => unsettledCount >= MostUnsettled && unsettled < best.Cutoff && !best.SeeksTie;

    /// <summary>Searches until the gap is closed or the budget spent, and gives a proved bound.</summary>
    public double Run()
    {
        Push(relaxation.Save() with { Bound = double.NegativeInfinity, Outlines = [.. root.Outlines] });
        while (open.TryPeek(out Node? node, out _) && node.Bound < best.Cutoff && !IsStuck && !budget.IsSpent(bytes))
        {
            if (budget.IsReportDue)
                report(Bound);
            bytes -= open.Dequeue().Bytes;
            Dive(node);
        }

        return Bound;
    }

    private void Push(Node node)
    {
        open.Enqueue(node, node.Bound);
        bytes += node.Bytes;
    }

    /// <summary>
    /// Goes straight on to a child while its bound is near the least: it needs no new basis, and leads to points.
    /// </summary>
    private void Dive(Node node)
    {
        for (bool keepsBasis = false; ; keepsBasis = node.Snapshot.Basis.Length > 0)
        {
            budget.Nodes++;
            relaxation.Load(node, keepsBasis);
            Node[] parts = Expand();
            if (parts.Length == 0 && !relaxation.IsClosed && double.IsFinite(relaxation.Bound))
                parts = branching.Afresh();
            if (parts.Length == 0)
            {
                if (!relaxation.IsClosed)
                    (unsettled, unsettledCount) = (Math.Min(unsettled, relaxation.Bound), unsettledCount + 1);
                return;
            }

            Push(parts[1]);
            node = parts[0];
            bool isNear = root.Lifting.Region.Integer is not null && node.Bound - Bound <= (best.Cutoff - Bound) / 2;
            if (!isNear || budget.IsReportDue || budget.IsSpent(bytes))
                break;
        }

        Push(node);
    }

    /// <summary>Bounds and tightens the loaded node for as long as that pays, and then splits it.</summary>
    private Node[] Expand()
    {
        for (double before = double.PositiveInfinity; relaxation.Minimize();)
        {
            LookForPoints(isFirst: double.IsInfinity(before));
            for (int term = 0; term < errors.Length; term++)
                errors[term] = relaxation.ErrorOf(term);
            if (relaxation.IsClosed)
                break;
            (double room, double error) = (relaxation.Room, errors.Sum());
            if (branching.MostFractional() is >= 0 and var variable && (error < room / 2 || room > Stalled * before))
                return branching.OnVariable(variable);
            if (!(room > 0 && room < Stalled * before))
                return error > 0.01 * best.Slack ? branching.OnTerm(errors.IndexOf(errors.Max())) : [];
            before = room;
            tightening.Run(errors);
        }

        return [];
    }

    private void LookForPoints(bool isFirst)
    {
        if (best.Offer(relaxation.Point) || (isFirst && budget.Nodes % NodesBetweenDescents == 1))
            root.Local.Descend(relaxation.Point);
    }
}

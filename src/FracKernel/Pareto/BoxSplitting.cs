namespace FracKernel.Pareto;

/// <summary>
/// The front of two objectives. What is unknown of it lies in boxes between neighbouring points. The largest box is halved by a
/// ceiling on one objective, under which the other is minimised. Unlike a weighted sum, that reaches the parts that are not
/// convex.
/// </summary>
internal sealed class BoxSplitting(Objectives objectives, Extremes extremes, double accuracy)
{
    // Points that are nearer than this part of the accuracy are one point.
    private const double Same = 1e-3;

    private readonly PriorityQueue<Box, double> boxes = new();
    private readonly List<Candidate> points = [];

    // The largest error among the parts of the front that are in no box any more.
    private double error;

    /// <summary>Gives the points, and the accuracy that is proved for them.</summary>
    public (IEnumerable<Candidate> Points, double Accuracy) Run()
    {
        (Candidate first, Candidate last) = (extremes.Points[0], extremes.Points[1]);
        points.Add(first);
        last = KeepUnlessSame(last, [first]);
        Push(new Box(extremes.Ideal, [last.Costs[0], first.Costs[1]], [first, last]));
        error = Math.Max(error, Math.Max(Gap(first, 0, extremes.Ideal[0]), Gap(last, 1, extremes.Ideal[1])));
        while (boxes.TryDequeue(out Box? box, out _))
        {
            if (objectives.Obstacle is not null || !Split(box))
                error = Math.Max(error, ErrorOf(box));
        }

        return (points, error);
    }

    private double Gap(Candidate point, int objective, double bound) =>
        (point.Costs[objective] - bound) / extremes.Scales[objective];

    private double SideOf(Box box, int objective) => (box.High[objective] - box.Low[objective]) / extremes.Scales[objective];

    private double ErrorOf(Box box) => box.Neighbours.Min(point => extremes.Excess(point, box.Low));

    private void Push(Box box)
    {
        double size = Math.Max(SideOf(box, 0), SideOf(box, 1));
        if (size > accuracy && ErrorOf(box) > Same * accuracy)
            boxes.Enqueue(box, -size);
        else
            error = Math.Max(error, ErrorOf(box));
    }

    private bool Split(Box box)
    {
        int held = SideOf(box, 0) >= SideOf(box, 1) ? 0 : 1, free = 1 - held;
        double middle = (box.Low[held] + box.High[held]) / 2;
        if (objectives.Minimize(free, objectives.Ceilings(held, middle)) is not var (found, bound))
            return false;
        found = objectives.Improve(found, free, skipped: 1);
        if (objectives.Obstacle is not null)
            return false;

        // Under the ceiling nothing is below the bound. On either side, what is no better than the new point needs no box.
        Candidate point = KeepUnlessSame(found, box.Neighbours);
        error = Math.Max(error, Math.Max(Gap(point, free, bound), Gap(point, held, middle)));
        Push(new Box(
            With(box.Low, free, Math.Max(bound, box.Low[free])),
            With(box.High, held, Math.Min(middle, point.Costs[held])),
            With(box.Neighbours, free, point)));
        Push(new Box(
            With(box.Low, held, middle),
            With(box.High, free, Math.Min(box.High[free], point.Costs[free])),
            With(box.Neighbours, held, point)));
        return true;
    }

    private Candidate KeepUnlessSame(Candidate point, Candidate[] known)
    {
        if (Array.Find(known, other => extremes.Excess(other, point.Costs) <= Same * accuracy) is { } same)
            return same;
        points.Add(point);
        return point;
    }

    private static T[] With<T>(T[] pair, int index, T value) => index == 0 ? [value, pair[1]] : [pair[0], value];

    /// <summary>The corners of a box of costs, and for each objective the neighbouring point that is better in it.</summary>
    private sealed record Box(double[] Low, double[] High, Candidate[] Neighbours);
}

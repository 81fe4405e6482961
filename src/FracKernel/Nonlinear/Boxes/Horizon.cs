using FracKernel.Parametric;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>Tells a finite optimum from one that is only approached, by looking outwards from the best point.</summary>
internal static class Horizon
{
    // A point this many scales from the centre may be where the value has stopped falling only for want of digits.
    private const double Remote = 1e4, Smooth = 1e-10;

    // A point within this many scales of the centre, and this near in value, ties with infinity.
    private const double Near = 32, Tie = 1e-9;
    private const int MostAxes = 16, NodesForTie = 2000;

    public static void Look(BestPoint best, double[] centre)
    {
        Polyhedron region = best.Region;
        if (region.IsBounded || !double.IsFinite(best.Value))
            return;
        foreach ((int place, double[] direction) in Directions(best, centre).Index())
        {
            if (best.Ray is not null || best.IsFinal || region.Budget.IsSpent() || region.RayNear(direction) is not { } ray)
                continue;
            double[] from = [.. best.Point];
            double distance =
                Compensated.Dot(ray, [.. from.Zip(centre, (end, start) => end - start)]) / Compensated.Dot(ray, ray);
            double stride = Math.Max(distance, 1 / region.InScales(ray));
            double[] At(double factor) => [.. from.Zip(ray, (start, step) => start + (factor - 1) * stride * step)];
            if (place == 0 && region.Variables is > 1 and <= BoxSearch.MostVariables && best.Question is null)
                best.Follow(Valley(best, from, At));
            if (best.Ray is null)
                best.Follow(At);
            if (best.Ray is null && distance * region.InScales(ray) > Remote && LevelsOff(best, At))
                best.Ray = ray;
        }
    }

    /// <summary>A point near the centre that is as good as one on the way to infinity; null if none is found.</summary>
    public static BestPoint? FindTie(BestPoint distant, double[] centre)
    {
        Polyhedron region = distant.Region;
        Interval[] box = [.. region.Box.Select((side, j) =>
            double.IsFinite(side.Width) ? side : side.Within(Interval.About(centre[j], Near * region.Scale[j])))];
        BestPoint Search(double[] start, double gap)
        {
            var found = new BestPoint(distant.Goal, region.Within(box), distant.Tolerance with { Gap = gap });
            found.Offer(start);
            foreach (Goal part in distant.Goal.Alternatives)
                new BoxSearch(part, found, centre) { NodeLimit = NodesForTie }.Run();
            return found;
        }

        // A point that has been pushed to the edge of the box is on its way out, unless there is nothing left to gain.
        double TieAt(double[] point) =>
            region.InScales([.. point.Select((x, j) => double.IsFinite(region.Box[j].Width) ? 0 : x - centre[j])]) < Near / 2
                ? Tie
                : 64 * Numbers.Epsilon;
        bool Ties(BestPoint found) =>
            found.Value - distant.Value <= TieAt(found.Point) * distant.Tolerance.ScaleAt(distant.Value);

        // A search to the gap cannot rule out a tie that lies within the gap.
        BestPoint near = Search(centre, distant.Tolerance.Gap);
        if (!Ties(near) && near.Cutoff < distant.Value)
            near = Search(near.Point, TieAt(near.Point));
        return Ties(near) ? near : null;
    }

    private static IEnumerable<double[]> Directions(BestPoint best, double[] centre)
    {
        Interval[] box = best.Region.Box;
        yield return [.. best.Point.Select((end, j) => double.IsFinite(box[j].Width) ? 0 : end - centre[j])];
        foreach (int j in Enumerable.Range(0, box.Length).Where(j => double.IsInfinity(box[j].Width)).Take(MostAxes))
        {
            foreach (double end in new[] { box[j].Lower, box[j].Upper }.Where(double.IsInfinity))
                yield return [.. box.Select((_, k) => k == j ? Math.Sign(end) : 0.0)];
        }
    }

    /// <summary>A path on which the fastest variable keeps to a straight one, while the others seek the lowest value.</summary>
    private static Func<double, double[]> Valley(BestPoint best, double[] start, Func<double, double[]> straight)
    {
        Polyhedron region = best.Region;
        double[] last = straight(2);
        int leader =
            Enumerable.Range(0, last.Length).MaxBy(j => last[j] == start[j] ? 0 : Math.Abs(last[j] - start[j]) / region.Scale[j]);
        return factor =>
        {
            double target = straight(factor)[leader], share = (target - start[leader]) / (last[leader] - start[leader]);
            Interval[] slice = [.. region.Box];
            slice[leader] = region.IsInteger[leader] ? Math.Round(target) : target;
            var lowest = new BestPoint(best.Goal, region.Within(slice), best.Tolerance);
            lowest.Offer([.. start.Zip(last, (from, through) => from + share * (through - from))]);
            if (double.IsInfinity(lowest.Value))
                return straight(factor);
            Goal goal = best.Goal.Alternatives.MinBy(part => part.At(lowest.Point).Value)!;
            Polish.Run(new NearChart(goal, lowest.Region), new Relaxation(last.Length, region.Budget), lowest);
            return last = lowest.Point;
        };
    }

    /// <summary>
    /// Whether the value is flat further out, and rises out of the rounding gently on the way back, unlike at a kink.
    /// </summary>
    private static bool LevelsOff(BestPoint best, Func<double, double[]> path)
    {
        if (best.RiseTo(path(1024)) is var beyond && !(Math.Abs(beyond.Rise) <= 4 * beyond.Noise))
            return false;
        for (double factor = 0.5; factor > Numbers.Epsilon; factor /= 2)
        {
            if (best.RiseTo(path(factor)) is var back && !(back.Rise <= 16 * back.Noise))
                return back.Rise <= Smooth * best.Tolerance.ScaleAt(best.Value);
        }

        return false;
    }
}

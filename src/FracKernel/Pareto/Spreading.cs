namespace FracKernel.Pareto;

/// <summary>
/// Efficient points of three or more objectives. Evenly spread reference points are each projected onto the front by a min-max
/// problem, which can reach any part of it. Of the results, the one that is furthest from those already chosen is taken next.
/// </summary>
internal static class Spreading
{
    private const int CandidatesForEachPoint = 4;

    // Points that are nearer than this part of the ranges are one point.
    private const double Same = 1e-6;

    public static List<Candidate> Run(Objectives objectives, Extremes extremes, int count)
    {
        List<Candidate> candidates = [.. extremes.Points];
        foreach (double[] shares in EvenPoints(objectives.Count).Take(CandidatesForEachPoint * count))
        {
            double[] reference = [.. shares.Select((share, k) => extremes.Ideal[k] + share * extremes.Scales[k])];
            Candidate? point = objectives.Approach(reference, extremes.Scales) is { } found ? objectives.Improve(found) : null;
            if (point is null || objectives.Obstacle is not null)
                break;
            candidates.Add(point);
        }

        return FurthestFirst(objectives, candidates, extremes, count);
    }

    /// <summary>The additive sequence in the unit cube whose steps are the powers of 1 / p, where p^(n + 1) = p + 1.</summary>
    private static IEnumerable<double[]> EvenPoints(int dimension)
    {
        double root = 2;
        for (int step = 0; step < 40; step++)
            root = Math.Pow(1 + root, 1.0 / (dimension + 1));
        for (int index = 0; ; index++)
            yield return [.. Enumerable.Range(1, dimension).Select(power => (0.5 + index * Math.Pow(root, -power)) % 1)];
    }

    /// <summary>The extremes come first. Once the solve is overdue, the rest are taken as they come.</summary>
    private static List<Candidate> FurthestFirst(Objectives objectives, List<Candidate> candidates, Extremes extremes, int count)
    {
        List<Candidate> chosen = [];
        double[] nearest = [.. candidates.Select(_ => double.PositiveInfinity)];
        while (chosen.Count < count && nearest.Max() > Same * Same)
        {
            if (objectives.IsOverdueAt(chosen.Count, 32L * nearest.Length))
                return [.. chosen.Concat(candidates).DistinctBy(point => Place(point, extremes.Scales)).Take(count)];
            int extreme = Array.FindIndex(nearest, 0, extremes.Points.Count, distance => distance > Same * Same);
            chosen.Add(candidates[extreme >= 0 ? extreme : nearest.IndexOf(nearest.Max())]);
            for (int k = 0; k < nearest.Length; k++)
                nearest[k] = Math.Min(nearest[k], SquaredDistance(candidates[k].Costs, chosen[^1].Costs, extremes.Scales));
        }

        return chosen;
    }

    private static string Place(Candidate point, double[] scales) =>
        string.Join(' ', point.Costs.Select((cost, k) => (long)Math.Round(cost / scales[k] / Same)));

    private static double SquaredDistance(double[] one, double[] other, double[] scales)
    {
        double sum = 0;
        for (int k = 0; k < scales.Length; k++)
            sum += (one[k] - other[k]) / scales[k] * ((one[k] - other[k]) / scales[k]);
        return sum;
    }
}

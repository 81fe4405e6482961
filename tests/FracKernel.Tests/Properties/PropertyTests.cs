using System.Diagnostics;
using System.Globalization;

namespace FracKernel.Tests.Properties;

/// <summary>Runs the trials of each class. FRACKERNEL_SEEDS=first..end asks for other seeds; see docs/testing.md.</summary>
public class PropertyTests(ITestOutputHelper output)
{
    private const string QuickSeeds = "0..1500";

    public static TheoryData<string> Families => [.. Family.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void NoAnswerIsWrong(string family)
    {
        (var clock, Tally[] tallies, List<string> faults) = (Stopwatch.StartNew(), [new(), new(), new(), new()], []);
        foreach (int seed in Seeds().Where(seed => Family.Of(seed).Name == family))
        {
            var trial = new Trial(seed);
            tallies[(int)trial.Draw.Hazard].Add(trial);
            if (trial.FindFault() is { } fault)
                faults.Add($"seed {seed} ({family}, {trial.Draw.Hazard}): {fault}");
        }

        int problems = tallies.Sum(tally => tally.Problems);
        output.WriteLine($"{family}: {problems} problems in {clock.Elapsed.TotalSeconds:F0} s; limits "
            + string.Join(", ", tallies.Select((tally, hazard) => $"{(Hazard)hazard} {tally.Limits}/{tally.Solves}")));
        Assert.True(faults.Count == 0, $"{faults.Count} seeds failed\n{string.Join('\n', faults)}");

        // A limit is never wrong, so it must be rare for the rest to mean anything.
        Assert.InRange(tallies[(int)Hazard.None].Limits, 0, 3 + tallies[(int)Hazard.None].Solves / 25);
    }

    private static IEnumerable<int> Seeds()
    {
        string[] ends = (Environment.GetEnvironmentVariable("FRACKERNEL_SEEDS") ?? QuickSeeds).Split("..");
        int[] range = Array.ConvertAll(ends, end => int.Parse(end, CultureInfo.InvariantCulture));
        return Enumerable.Range(range[0], range is [var first, var end] ? end - first : 1);
    }

    private sealed class Tally
    {
        public int Problems { get; private set; }

        public int Solves { get; private set; }

        public int Limits { get; private set; }

        public void Add(Trial trial)
        {
            (Problems, Solves) = (Problems + 1, Solves + trial.Attempts.Length);
            Limits += trial.Attempts.Count(attempt => attempt.Result.Status == Status.Limit);
        }
    }
}

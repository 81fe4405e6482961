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
        (var tally, List<string> faults) = (new Tally(), []);
        foreach (int seed in Seeds().Where(seed => Family.Of(seed).Name == family))
        {
            var trial = new Trial(seed);
            if (trial.FindFault() is { } fault)
                faults.Add($"seed {seed} ({family}, {trial.Draw.Hazard}): {fault}");
            tally.Add(trial);
        }

        output.WriteLine($"{family}: {tally}");
        Assert.True(faults.Count == 0, $"{faults.Count} seeds failed\n{string.Join('\n', faults)}");

        // A limit is never wrong, so it must be rare for the rest to mean anything.
        Assert.InRange(tally.Plain.Limits, 0, 3 + tally.Plain.Solves / 25);
    }

    private static IEnumerable<int> Seeds()
    {
        string[] ends = (Environment.GetEnvironmentVariable("FRACKERNEL_SEEDS") ?? QuickSeeds).Split("..");
        int[] range = Array.ConvertAll(ends, end => int.Parse(end, CultureInfo.InvariantCulture));
        return Enumerable.Range(range[0], range is [var first, var end] ? end - first : 1);
    }
}

namespace FracKernel.Tests.Support;

internal static class Seeded
{
    public static int Scale =>
        int.TryParse(Environment.GetEnvironmentVariable("FRACKERNEL_TEST_SCALE"), out int factor) ? factor : 1;

    /// <summary>
    /// Runs a property on the seeds from 0, naming the one that fails. FRACKERNEL_TEST_SCALE multiplies their number.
    /// </summary>
    public static void Check(int seeds, Action<Random> property)
    {
        for (int seed = 0; seed < seeds * Scale; seed++)
        {
            if (Record.Exception(() => property(new Random(seed))) is { } failure)
                Assert.Fail($"Seed {seed}: {failure}");
        }
    }
}

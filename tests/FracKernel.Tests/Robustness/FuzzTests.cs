using System.Text;
using System.Text.Json.Nodes;
using FracKernel.Formats;
using FracKernel.Tests.Output;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Robustness;

public sealed class FuzzTests : IDisposable
{
    private const int LongestMessage = 1000;
    private readonly Folder folder = new();

    public static TheoryData<string> Kinds => [.. Samples.All.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public void DamagedInputGetsAResultOrAReason(string kind)
    {
        Sample sample = Samples.All[kind](folder);
        Assert.Contains(Run(sample, sample.Files[0]), (int[])[0, 4]);
        Seeded.Check(20, random =>
        {
            (string name, byte[] bytes) = sample.Files[random.Next(sample.Files.Length)];
            bytes = Mutator.Damage(bytes, random);
            if (Record.Exception(() => Run(sample, (name, bytes))) is { } failure)
                Assert.Fail($"{failure}\n{name}:\n{Encoding.UTF8.GetString(bytes)}");
        });
    }

    [Fact]
    public void TheQuickJsonReaderAgreesWithTheTokenReader()
    {
        byte[] list = """
            {"numerator": [1.25, -2e-3, 0.12345678901234567], "denominator": [3, 4, 50], "weight": -0.5, "transform": "abs"},
            {"numerator":[123456789012345678,0,1],"denominator":[0.1,1E2,7],"transform":"square"}], "name": "after"}
            """u8.ToArray();
        Seeded.Check(1000, random =>
        {
            // A comment stops the quick reader.
            byte[] damaged = Mutator.Damage(list, random);
            Assert.Equal(Outcome([.. "{\"ratios\": [/**/"u8, .. damaged]), Outcome([.. "{\"ratios\": [    "u8, .. damaged]));
        });
    }

    [Theory]
    [InlineData("two-ratios.json")]
    [InlineData("bakery.mps")]
    [InlineData("bakery.lp")]
    public void AFileThatIsCutShortIsNeverAnotherProblem(string example)
    {
        byte[] whole = Samples.Read(example).AsSpan().TrimEnd("\r\n"u8).ToArray();
        ProblemFormat format = ProblemFile.Detect(whole, example);
        for (int length = 0; length < whole.Length; length++)
            Assert.Throws<ProblemFormatException>(() => ProblemFile.Parse(whole.AsSpan(0, length), format));
    }

    private static string Outcome(byte[] json)
    {
        try
        {
            return ProblemJson.Format(ProblemJson.Parse(json));
        }
        catch (ProblemFormatException fault)
        {
            return fault.Message;
        }
    }

    private static void CheckResult(JsonNode result)
    {
        string message = (string?)result["message"] ?? "";
        Assert.InRange(message.Length, (string?)result["status"] is "invalid" or "limit" ? 1 : 0, LongestMessage);

        // That is how a batch reports an exception.
        Assert.DoesNotContain("could not be solved", message, StringComparison.Ordinal);
        if ((string?)result["status"] == "optimal" && result["objectives"] is null && result["points"] is null)
        {
            Assert.True(result["objective"] is not null && result["bound"] is not null, $"{result}");
            Assert.InRange((double)result["gap"]!, 0, 1e-6);
            Assert.All(result["x"]!.AsArray(), Assert.NotNull);
        }
    }

    private int Run(Sample sample, (string Name, byte[] Bytes) changed)
    {
        foreach ((string name, byte[] bytes) in sample.Files)
            File.WriteAllBytes(folder[name], name == changed.Name ? changed.Bytes : bytes);
        (int code, string output, string error) = folder.Run(sample.Line);
        Assert.Contains(code, (int[])[0, 2, 3, 4]);
        Assert.DoesNotContain("memory ran out", output + error, StringComparison.Ordinal);
        Assert.True(code == 0 || output.Length + error.Length > 0);
        foreach (string line in sample.Line.Contains("--json") ? output.Split('\n', StringSplitOptions.RemoveEmptyEntries) : [])
            CheckResult(JsonNode.Parse(line)!);

        // Whatever the numbers have become, an optimum must stand up in exact arithmetic.
        if (sample.Line.Split(' ') is ["solve", var file, "--json", ..] && code == 0)
        {
            (int verdict, string checks, _) = folder.Run($"verify {file} -", output);
            Assert.True(verdict == 0, output + checks);
        }

        return code;
    }
}

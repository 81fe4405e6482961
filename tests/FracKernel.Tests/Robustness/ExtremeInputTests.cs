using System.Text;
using FracKernel.Tests.Formats;
using FracKernel.Tests.Output;
using FracKernel.Tests.Scenes;

namespace FracKernel.Tests.Robustness;

/// <summary>Small files that ask for much. The large ones are in .ci/limits.py.</summary>
public sealed class ExtremeInputTests : IDisposable
{
    private const int Deep = 100_000;
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("solve", "{\"ratios\": ", "[", "expected an object")]
    [InlineData("solve", "{\"ratios\": [{\"numerator\": {\"coefficients\": {}}}], \"name\": ", "[", "depth of 64")]
    [InlineData("batch", "{\"variables\": ", "[", "expected an object")]
    [InlineData("solve", "min ", "(", "nested 100 deep")]
    [InlineData("solve", "min ", "abs(-", "nested 100 deep")]
    [InlineData("solve", "min x", "^1", "nested 100 deep")]
    [InlineData("solve", "min ", "|", "nested 100 deep")]
    [InlineData("star-cover", "", "[", "depth of 64")]
    [InlineData("star-cover", "", "{\"type\": \"Feature\", \"geometry\": ", "depth of 64")]
    [InlineData("star-cover", "POLYGON ", "(", "neither JSON nor WKT")]
    [InlineData("star-cover", "", "GEOMETRYCOLLECTION (\n", "100 collections")]
    [InlineData("star-cover", "POLYGON ((0 0, 1 \u0100", "(", "plain ASCII")]
    [InlineData("merge", "{\"item\":1,\"x\":", "[", "missing")]
    public void DeepNestingIsRefused(string command, string start, string opening, string cause)
    {
        (int code, string output, string error) = folder.Run($"{command} -", start + Repeat(opening, Deep));
        Assert.Matches(cause, output + error);
        Assert.InRange(output.Length + error.Length, 0, 500);
        Assert.Equal(command == "merge" ? 3 : 2, code);
    }

    [Theory]
    [InlineData("triangulate", "1000000000 1000000000 1000000000\n0 0 1 1\n", "the file ends before")]
    [InlineData("triangulate", "# Bundle file v0.3\n1000000000 1000000000\n1 0 0\n", "the file ends before")]
    [InlineData("locate", "# Bundle file v0.3\n0 1\n1 2 3\n0 0 0\n1000000000\n", "the file ends before")]
    [InlineData("sharpe", "1000000000\n0.1 0.2\n", "1000000000 assets need")]
    [InlineData("merge", "{\"item\":1,\"run\":\"v1-pipe-00000000\",\"shard\":\"1/1000000000\",\"items\":1000000000000,"
        + "\"status\":\"optimal\"}\n", ", ...")]
    public void AHeaderThatClaimsABillionItemsIsNotBelieved(string command, string text, string cause)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, folder.Run($"{command} -", text).Error, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20 << 20);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(1, 85)]
    [InlineData(2, 0)]
    [InlineData(2, 51)]
    public void NorIsABinaryOne(int file, int offset)
    {
        (string Name, byte[] Bytes)[] files = ColmapFiles.Binary(0, [100, 50, 60]);
        BitConverter.GetBytes(1_000_000_000L).CopyTo(files[file].Bytes, offset);
        Array.ForEach(files, each => File.WriteAllBytes(folder[each.Name], each.Bytes));
        Assert.Contains($"{files[file].Name}, byte", folder.Run("triangulate @.").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solve", "0")]
    [InlineData("batch", "0")]
    [InlineData("batch", "\n")]
    [InlineData("sharpe", "1,2\n")]
    [InlineData("triangulate", "# a\n")]
    public void AGzipBombIsRefused(string command, string piece)
    {
        byte[] member = Utf8InputTests.Pack(Encoding.UTF8.GetBytes(Repeat(piece, 1 << 20)));
        File.WriteAllBytes(folder["a.gz"], [.. Enumerable.Repeat(member, 100).SelectMany(bytes => bytes)]);
        (int code, string output, _) = folder.Run($"{command} @a.gz --json");
        Assert.Contains("unpack the file first", output, StringComparison.Ordinal);
        Assert.Equal(2, code);
    }

    [Theory]
    [InlineData("\"name\":\"p1", "\"name\":\"\\ud800")]
    [InlineData("\"1/1\"", "\"nan/1\"")]
    [InlineData("\"item\":1", "\"item\":9223372036854775807")]
    public void ADamagedStoredResultIsRefused(string sound, string damaged)
    {
        string results = folder.Run("batch - --shard 1/1 --json", Folder.Problems(2)).Output;
        folder.Write("a.jsonl", results.Replace(sound, damaged, StringComparison.Ordinal));
        folder.AssertRefuses("merge @a.jsonl --output @all.csv", "line 1 is not a whole result");
    }

    [Theory]
    [InlineData("min sqrt(4 - 1e308 x^2) / (x + 3) s.t. 0 <= x <= 2", "quadratic: -1E+308 is larger than 1E+100")]
    [InlineData("max x / sqrt(x^2 + y^2) s.t. x + y = 1e160", "constraints[0].lower: 1E+160 is larger")]
    [InlineData("max x / (5e-324 y + 1) s.t. 0 <= x <= 1, y >= 0", "denominator: 5E-324 is smaller than 1E-250")]
    [InlineData("max x / (x + 1) s.t. 5e-324 <= x <= 1", "variables[0].lower: 5E-324 is smaller")]
    public void ANumberThatWouldOverflowOrFadeIsRefused(string problem, string cause) => Refuses("solve", problem, cause);

    [Fact]
    public void AHugeBoundMayStandForNone() => Assert.Contains(
        "\"optimal\",\"objective\":0.5,", folder.Run("solve - --json", "min x / (x + 1) s.t. 1 <= x <= 1e308").Output);

    [Fact]
    public void TextThatMultipliesOutIsRefused()
    {
        static string Sum(int count) => $"({string.Join(" + ", Enumerable.Range(0, count).Select(j => $"x{j}"))})";
        Refuses("solve", $"min {Sum(501)} * {Sum(501)}", "250000 terms at most");
        Refuses("solve", $"min {Sum(5000)}{Repeat(" * 1", 5000)}", "multiplies out to more than its limit");
        Refuses("solve", $"min {Sum(8000)} + x0^2 + x0 * x1", "matrix entries");
    }

    [Fact]
    public void AWideRowAboveManyShortOnesIsRefused() =>
        Refuses("sharpe", Repeat("2,", 20_000) + Repeat("\n1", 20_000), "rows of that width are more than the limit");

    [Fact]
    public void AssetsWithTooManyCovariancesAreRefused() =>
        Refuses("sharpe", Repeat("0.5,", 8000) + "\n" + Repeat("0.2,", 8000), "8000 assets are over the limit");

    [Fact]
    public void LongNamesMakeShortMessages()
    {
        string name = Repeat("ab", Deep);
        string problem =
            $$$$"""{"variables": [{"name": "{{{{name}}}}"}], "constraints": [{"coefficients": {"{{{{name}}}}c": 1}}]}""";
        Refuses("solve", problem, "there is no such variable");
        Refuses("solve", $$"""{"{{name}}": 1}""", "unknown key");
        Refuses("solve", $$"""{"name": t{{name}}}""", "not valid JSON");
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private void Refuses(string command, string text, string cause)
    {
        (int code, string output, _) = folder.Run($"{command} - --json", text);
        Assert.Contains(cause, output, StringComparison.Ordinal);
        Assert.InRange(output.Length, 0, 600);
        Assert.Equal(2, code);
    }
}

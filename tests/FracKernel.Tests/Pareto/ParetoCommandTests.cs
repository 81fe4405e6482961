using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using FracKernel.Cli;

namespace FracKernel.Tests.Pareto;

public sealed class ParetoCommandTests : IDisposable
{
    private const string Named = """
        {"name": "<b>&", "sense": "maximize", "variables": [{"name": "=SUM(A1), \"x\"", "lower": 1, "upper": 4}],
         "ratios": [{"numerator": [1, 0], "denominator": [0, 1]}, {"numerator": [0, 1], "denominator": [1, 0]}]}
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    [Fact]
    public void FilesHoldTheFrontAndNamesStayText()
    {
        (string table, string plot) = (Path.Join(folder.FullName, "front.csv"), Path.Join(folder.FullName, "front.svg"));
        (int code, string output, _) = Run(Named, "--json", "--accuracy", "0.1", "--output", table, "--plot", plot);
        JsonNode front = JsonNode.Parse(output)!;
        string[] lines = File.ReadAllLines(table);
        Assert.Equal((0, "optimal", front["points"]!.AsArray().Count + 1), (code, (string?)front["status"], lines.Length));
        Assert.Equal(["point,objective1,objective2,\"'=SUM(A1), \"\"x\"\"\"", "1,4,0.25,4"], lines[..2]);
        Assert.Contains("<b>&", XDocument.Load(plot).Root!.Value, StringComparison.Ordinal);
    }

    [Fact]
    public void TheExampleImprovesAnEvenMix()
    {
        string example = File.ReadAllText(Path.Join(AppContext.BaseDirectory, "examples", "product-mix.frac"));
        JsonNode test = JsonNode.Parse(Run(example, "--json", "--test", "20,20,20").Output)!;
        Assert.False((bool)test["efficient"]!);
        Assert.All(test["dominating"]!["objectives"]!.AsArray().Zip(test["tested"]!["objectives"]!.AsArray()),
            pair => Assert.True((double)pair.First! >= (double)pair.Second! - 1e-9));
    }

    [Theory]
    [InlineData("'x' is not a number", "--test", "x")]
    [InlineData("there are 1 variables", "--test", "1,2")]
    [InlineData("use --accuracy", "--points", "5")]
    [InlineData("from 1e-6 to 1", "--accuracy", "0")]
    [InlineData("do not apply", "--test", "1", "--accuracy", "0.1")]
    public void BadFlagsAreNamed(string message, params string[] flags)
    {
        (int code, string output, string error) = Run(Named, flags);
        Assert.Equal(2, code);
        Assert.Contains(message, output + error, StringComparison.Ordinal);
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static (int Code, string Output, string Error) Run(string input, params string[] flags)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        var terminal = new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, default);
        return (CommandLine.Run(["pareto", "-", .. flags], terminal), output.ToString(), error.ToString());
    }
}

using System.Text;
using System.Text.Json.Nodes;
using FracKernel.Cli;
using FracKernel.Examples;

namespace FracKernel.Tests.Shapes;

public class ExampleTests
{
    private const string Units = "unit;in, net;out\na;2;2\nb;4;6\nc;6;4,5\n";

    [Theory]
    [InlineData("star-cover parts.geojson", "arrow", 820)]
    [InlineData("build-direction parts.geojson", "comb", 0)]
    [InlineData("build-direction parts.geojson --cost contact", "comb", 0)]
    [InlineData("dea clinics.csv --inputs doctors,nurses --outputs visits,operations", "North", 1)]
    [InlineData("approximate thermistor.csv --degree 2/2", null, 0.105246)]
    public void CommandSolvesItsExample(string line, string? name, double expected)
    {
        string[] words = line.Split(' ');
        words[1] = Path.Join(AppContext.BaseDirectory, "examples", words[1]);
        (int code, JsonNode[] results) = Run("", words);
        Assert.Equal(0, code);
        Assert.All(results, result => Assert.Equal("optimal", (string?)result["status"]));
        Assert.Equal(expected, (double)results.Single(result => (string?)result["name"] == name)["objective"]!, 1e-5);
    }

    [Fact]
    public void BadPolygonGetsAResultOfItsOwn()
    {
        (int code, JsonNode[] results) =
            Run("POLYGON ((0 0, 2 2, 2 0, 0 2))\nPOLYGON ((0 0, 2 0, 0 2))", "star-cover", "-", "--boundary");
        Assert.Equal((2, "invalid", "optimal"), (code, (string?)results[0]["status"], (string?)results[1]["status"]));
        Assert.Equal(3, results[1]["boundary"]!.AsArray().Count);
    }

    [Fact]
    public void PeersAreNamed()
    {
        JsonNode result = Run(Units, "dea", "-", "--inputs", "in, net", "--outputs", "out").Results[2];
        Assert.Equal(("c", "b"), ((string?)result["name"], (string?)result["peers"]![0]!["name"]));
        Assert.Equal(0.5, (double)result["objective"]!, 1e-12);
        Assert.Equal(1 / 6.0, (double)result["weights"]!["in, net"]!, 1e-12);
    }

    [Theory]
    [InlineData("u,a,b\nx,1,-2", "row 2, column \"b\": an amount must not be negative", "dea - --inputs a --outputs b")]
    [InlineData("u,a,b\nx,0,2", "every input of this row is 0", "dea - --inputs a --outputs b")]
    [InlineData("u,a,b\nx,1,2", "named twice", "dea - --inputs a --outputs a")]
    [InlineData("a,b,c\n1,2,3\n2,3,4", "with --t and --value", "approximate - --degree 1/1")]
    [InlineData("1,2\n2,3", "--degree takes", "approximate - --degree 1:1")]
    public void BadTableIsRefused(string table, string expected, string line)
    {
        (int code, JsonNode[] results) = Run(table, line.Split(' '));
        Assert.Equal(2, code);
        Assert.Contains(expected, (string?)results.Single()["message"]);
    }

    // In balanced growth, every good is made at the factor times its use.
    [Fact]
    public void EconomyGrowsInBalance()
    {
        Result result = GrowthRate.Run(TextWriter.Null);
        (double farm, double forge, double mine) = (result.X[0], result.X[1], result.X[2]);
        double[] factors =
        [
            9 * farm / (2 * farm + 2 * forge + 3 * mine),
            6 * forge / (farm + forge + 2 * mine),
            8 * mine / (farm + 4 * forge + mine),
        ];
        Assert.All(factors, factor => Assert.Equal(result.Bound, factor, 1e-4));
    }

    // All three ratios are e too high, and cash / assets = (cash / debt) (debt / assets) ties them together.
    [Fact]
    public void GoalsAreMissedEvenly()
    {
        double e = RatioGoals.Run(TextWriter.Null).Objective;
        Assert.Equal(0.2 - e, (0.5 + e) * (0.4 + e) / (1.4 + e), 1e-6);
    }

    // Five rolls lose 9 each and eleven lose nothing. Dynamic programming over every allowed delivery finds no less.
    [Fact]
    public void RollsWasteLittle() => Assert.Equal(45 / 1600.0, CuttingStock.Run(TextWriter.Null).Objective, 1e-9);

    private static (int Code, JsonNode[] Results) Run(string input, params string[] arguments)
    {
        var output = new StringWriter();
        var terminal = new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, TextWriter.Null, default);
        int code = CommandLine.Run([.. arguments, "--json"], terminal);
        string[] lines = output.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return (code, [.. lines.Select(line => JsonNode.Parse(line)!)]);
    }
}

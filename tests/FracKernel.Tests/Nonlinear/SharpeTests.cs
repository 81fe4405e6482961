using System.Text;
using System.Text.Json;
using FracKernel.Applications;
using FracKernel.Cli;
using FracKernel.Formats;

namespace FracKernel.Tests.Nonlinear;

public class SharpeTests
{
    // Uncorrelated, so that the best weights are proportional to mean / variance: 2.5, 5 and -1.
    private static readonly Assets Three = new(["a", "b", "c"], [0.1, 0.05, -0.01], [0.04, 0, 0, 0, 0.01, 0, 0, 0, 0.01]);

    [Fact]
    public void WeightsHaveTheirClosedForms()
    {
        AssertWeights([1 / 3.0, 2 / 3.0, 0], Math.Sqrt(0.5), new(Three));
        AssertWeights([2.5 / 6.5, 5 / 6.5, -1 / 6.5], Math.Sqrt(0.51), new(Three) { AllowsShortSales = true });
        AssertWeights([0.4, 0.6, 0], 0.07 / 0.1, new(Three) { MaxWeights = [1, 0.6, 0] });
        AssertWeights([0.4, 0.6, 0], Math.Sqrt(0.25), new(Three) { RiskFreeRate = 0.02 });
    }

    [Fact]
    public void WithNoExcessReturnTheBestIsOneAsset()
    {
        const int n = 80;
        var assets = new Assets(
            Enumerable.Range(0, n).Select(j => $"{j}"),
            Enumerable.Range(0, n).Select(j => j == 17 ? -0.01 : -0.02),
            Enumerable.Range(0, n * n).Select(place => place % (n + 1) == 0 ? 0.04 : 0.01));
        AssertWeights([.. Enumerable.Range(0, n).Select(j => j == 17 ? 1.0 : 0)], -0.05, new(assets));
    }

    [Fact]
    public void StatusesAreExplained()
    {
        Assert.Equal("no weights within their limits add up to 1", Solve(new(Three) { MaxWeights = [0.3] }).Message);
        Assert.Equal(Status.Unattained, Solve(new(Three) { AllowsShortSales = true, RiskFreeRate = 0.05 }).Status);
        Assert.Contains("needs short sales", Solve(new(Three) { MinWeights = [-0.1] }).Message);
        Assert.Contains("one for each of the 3", Solve(new(Three) { MaxWeights = [0.5, 0.5] }).Message);
        Assert.StartsWith("the asset \"cash\" has no risk", Solve(new(Read("cash,b\n0.1,0.3\n0.1,-0.1\n0.1,0.2"))).Message);
    }

    [Theory]
    [InlineData("A,B\n0.1,0.02\n-0.1,0.04\n0.3,0")]
    [InlineData("Year;A;B\r\n2001;10%;2%\r\n2002;-10%;4%\r\n2003;30%;0%\r\n")]
    [InlineData(",A,B\n0,0.1,0.02\n1,-0.1,0.04\n2,0.3,0")]
    [InlineData("2001-01-31\t0.1\t0.02\n2001-02-28\t-0.1\t0.04\n2001-03-31\t0.3\t0")]
    [InlineData(" 2\n .1 .2\n .02 .02\n 1 1 1.0\n 1 2 -1\n 2 2 1.0\n")]
    public void FilesGiveTheSameStatistics(string text)
    {
        Assets assets = Read(text);
        Assert.Equal([0.1, 0.02, 0.04, -0.004, -0.004, 0.0004], [.. assets.Means, .. assets.Covariance], (a, b) =>
            Math.Abs(a - b) < 1e-15);
    }

    [Theory]
    [InlineData("A,B\n0.1,0.2", "at least 2 rows")]
    [InlineData("A,B\n0.1,0.2\n0.3,n/a\n0.1,0.1", "n/a")]
    [InlineData("Jahr,A\n2001,.1\n2002,.3\n2003,.2\n2004,.1\n2005,0", "like dates")]
    [InlineData("3\n.1 .2\n.1 .2\n1 2 .5", "line 1: 3 assets need")]
    [InlineData("2\n.1 .2\n.1 .2\n1 3 .5", "line 4: the assets are numbered")]
    [InlineData("2\n.1 .2\n.1 .2\n1 2 1.5", "line 4: a correlation is between")]
    [InlineData("2\n.1 .2\n.1 .2\n1 1 1\n2 2 1", "correlation of assets 1 and 2")]
    public void BadFilesNameTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<ProblemFormatException>(() => Read(text)).Message);

    [Fact]
    public void TheCommandTakesPricesAndLimits()
    {
        const string prices = "date,A,skip,B\nmon,100,1,50\ntue,110,2,49\nwed,99,3,53.9\nthu,118.8,5,53.9";
        JsonElement result =
            Run(prices, "sharpe", "-", "--prices", "--assets", "a,b", "--risk-free", "1%", "--min-weight", "0.5", "--json");
        double[] returns = [0.04, 0, 0.1];
        double mean = returns.Average(), risk = Math.Sqrt(returns.Sum(value => (value - mean) * (value - mean)) / 2);
        Assert.Equal(["A", "B"], result.GetProperty("assets").EnumerateArray().Select(name => name.GetString()));
        Assert.Equal(risk, result.GetProperty("risk").GetDouble(), 1e-12);
        Assert.Equal((mean - 0.01) / risk, result.GetProperty("objective").GetDouble(), 1e-12);
    }

    [Fact]
    public void InfoNamesWhatIsInUse()
    {
        JsonElement info = Run("", "info", "--json");
        Assert.Contains(info.GetProperty("vector_bits").GetInt32(), (int[])[64, 128, 256, 512]);
        Assert.StartsWith("1.", info.GetProperty("highs").GetString());
        Assert.EndsWith("Managed", info.GetProperty("algebra").GetString());
    }

    private static JsonElement Run(string input, params string[] arguments)
    {
        var output = new StringWriter();
        Assert.Equal(0, CommandLine.Run(
            arguments, new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, TextWriter.Null, default)));
        return JsonElement.Parse(output.ToString());
    }

    private static Assets Read(string text) => AssetFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)));

    private static Result Solve(SharpeProblem problem) => problem.Solve();

    private static void AssertWeights(double[] weights, double ratio, SharpeProblem problem)
    {
        Result result = Solve(problem);
        Assert.Equal((Status.Optimal, null), (result.Status, result.Message));
        Assert.Equal(ratio, result.Objective, 1e-10);
        Assert.Equal(weights, result.X, (a, b) => Math.Abs(a - b) < 1e-6);
    }
}

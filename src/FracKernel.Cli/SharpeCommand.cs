using System.Collections.Immutable;
using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using FracKernel.Applications;
using FracKernel.Formats;
using static System.FormattableString;

namespace FracKernel.Cli;

/// <summary><c>frackernel sharpe</c>: returns in, the portfolio with the best Sharpe ratio out.</summary>
internal static class SharpeCommand
{
    private const string Description = """
        Find the portfolio with the most excess return for its risk. The weights add up to 1.

          frackernel sharpe examples/returns.csv --risk-free 0.2%
          frackernel sharpe examples/returns.csv --short --min-weight -0.2 --max-weight 0.5 --json
        """;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description =
                "A table with a row for each period and a column for each asset, or an OR-Library file; - for standard input.",
        };
        Option<string>
            riskFree = TextFlag.Create("--risk-free", "R",
                "The return without risk for one period, in the table's units. [default: 0]"),
            least = TextFlag.Create("--min-weight", "W",
                "The least weight of every asset, or of each, as in 0.1,0,0. [default: 0, or none with --short]"),
            most = TextFlag.Create("--max-weight", "W", "The greatest weight of every asset, or of each."),
            columns = TextFlag.Create("--assets", "A,B", "The columns to use. [default: all columns of numbers but dates]");
        var allowsShort = new Option<bool>("--short") { Description = "Allow short sales: negative weights." };
        var prices = new Option<bool>("--prices") { Description = "The table holds prices, oldest first, in place of returns." };
        var command = new Command("sharpe", Description) { file, riskFree, least, most, allowsShort, columns, prices };
        var runner = new SingleRunner(command, terminal) { Columns = ["return", "risk"] };
        command.SetAction(parsed => runner.Run(parsed, parsed.GetRequiredValue(file), options =>
        {
            using Stream input = terminal.Open(parsed.GetRequiredValue(file));
            Assets assets = AssetFile.Read(input, TextFlag.Items(parsed.GetValue(columns)), parsed.GetValue(prices));
            if (!parsed.GetValue(prices) && assets.Means.Index().All(mean => LooksLikePrice(assets, mean.Index)))
                terminal.Error.WriteLine("frackernel: these numbers look like prices, but are taken as returns; see --prices");
            var problem = new SharpeProblem(assets)
            {
                RiskFreeRate = parsed.GetValue(riskFree) is { } rate ? Number(riskFree, rate) : 0,
                AllowsShortSales = parsed.GetValue(allowsShort),
                MinWeights = Numbers(parsed, least),
                MaxWeights = Numbers(parsed, most),
            };
            Result result = problem.Solve(options, terminal.Interruption);
            return new Answer(result)
            {
                Keys = json => WriteKeys(json, assets, result),
                Text = () => Report(assets, result),
                Coordinates = () => assets.Names,
            };
        }));
        return command;
    }

    private static bool LooksLikePrice(Assets assets, int j) =>
        assets.Means[j] > Math.Max(1, 2 * Math.Sqrt(assets.Covariance[j * assets.Count + j]));

    private static void WriteKeys(Utf8JsonWriter json, Assets assets, Result result)
    {
        json.WriteStartArray("assets");
        foreach (string name in assets.Names)
            json.WriteStringValue(name);
        json.WriteEndArray();
        foreach ((string key, double value) in Figures(assets, result))
            json.WriteNumber(key, value);
    }

    /// <summary>The usual report, with the assets that are held in place of the variables.</summary>
    private static string Report(Assets assets, Result result)
    {
        IEnumerable<(string Label, double Value)> held = assets.Names.Zip(result.X).Where(asset => asset.Second != 0);
        string report = ResultReport.Format(result with { X = [], Ratio = null }) + Lines(Figures(assets, result), "g9");
        return result.X.IsEmpty
            ? report
            : Invariant($"{report}\nweights of the {held.Count()} assets held, out of {assets.Count}{Lines(held, "0.000000")}");
    }

    private static string Lines(IEnumerable<(string Label, double Value)> figures, string format) => string.Concat(
        from figure in figures
        select $"\n  {ResultReport.Printable(figure.Label),-10} {figure.Value.ToString(format, CultureInfo.InvariantCulture)}");

    private static IEnumerable<(string, double)> Figures(Assets assets, Result result) =>
        !result.X.IsEmpty && double.IsFinite(assets.ReturnOf(result.X) + assets.RiskOf(result.X))
            ? [("return", assets.ReturnOf(result.X)), ("risk", assets.RiskOf(result.X))]
            : [];

    private static ImmutableArray<double> Numbers(ParseResult parsed, Option<string> flag) =>
        [.. TextFlag.Items(parsed.GetValue(flag)).Select(text => Number(flag, text))];

    private static double Number(Option flag, string text) =>
        double.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value / (text.EndsWith('%') ? 100 : 1)
            : throw new InputException($"{flag.Name} takes a number such as 0.02 or 2%, not '{ResultReport.Printable(text)}'");
}

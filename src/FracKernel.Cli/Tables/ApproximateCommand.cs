using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json;
using FracKernel.Applications;
using FracKernel.Formats;
using static System.FormattableString;

namespace FracKernel.Cli.Tables;

/// <summary><c>frackernel approximate</c>.</summary>
internal static class ApproximateCommand
{
    private const string Description = """
        Fit p(t) / q(t) to a table so that the largest error is least, with no pole in its range.

        The objective is that error. x is the coefficients of p, then of q, in the Chebyshev
        polynomials of s = (2 t - from - to) / (to - from).

        Try:  frackernel approximate examples/thermistor.csv --degree 2/2 --plot error.svg
        """;

    // A denominator this far below its mean makes a spike, unless the data have one there.
    private const double NearPole = 1e-5;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("TABLE") { Description = "A CSV file of t and value, or - for standard input." };
        var degree = new Option<(int P, int Q)>("--degree")
        {
            HelpName = "P/Q",
            Description = "The degrees of the numerator and the denominator; P alone for a polynomial.",
            Required = true,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = ParseDegrees,
        };
        var t = new Option<string?>("--t") { HelpName = "COLUMN", Description = "The column of t, if it has another name." };
        var value = new Option<string?>("--value") { HelpName = "COLUMN", Description = "The same for the values." };
        var command = new Command("approximate", Description) { file, degree, t, value };
        var runner = new SingleRunner(command, terminal, plot: "the error curve") { Columns = ["basis", "from", "to"] };
        command.SetAction(parsed => runner.Run(parsed, parsed.GetRequiredValue(file), options =>
        {
            using Stream input = terminal.Open(parsed.GetRequiredValue(file));
            (double T, double Value)[] points = SampleTable.Read(Table.Read(input), parsed.GetValue(t), parsed.GetValue(value));
            (int p, int q) = parsed.GetValue(degree);
            return Describe(RationalApproximation.OnPoints(points, p, q, options, terminal.Interruption), points);
        }));
        return command;
    }

    private static (int, int) ParseDegrees(ArgumentResult argument)
    {
        static int Degree(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int degree) ? degree : -1;
        switch (Array.ConvertAll(argument.Tokens[0].Value.Split('/'), Degree))
        {
            case [>= 0 and var p]:
                return (p, 0);
            case [>= 0 and var p, >= 0 and var q]:
                return (p, q);
            default:
                argument.AddError($"--degree takes two whole numbers, as in 3/2, not '{argument.Tokens[0].Value}'.");
                return default;
        }
    }

    private static Answer Describe(RationalApproximation fit, (double T, double Value)[] points) => fit.Numerator.IsEmpty
        ? new Answer(fit.Result)
        : new Answer(fit.Result)
        {
            Keys = json => WriteKeys(json, fit),
            Text = () => Report(fit),
            Coordinates = () => [.. fit.Numerator.Select((_, j) => $"p{j}"), .. fit.Denominator.Select((_, j) => $"q{j}")],
            Plot = () => Plots.ErrorCurve(
                $"Best approximation of degree {fit.Numerator.Length - 1}/{fit.Denominator.Length - 1}",
                [.. points.Order().Select(point => (point.T, fit.At(point.T) - point.Value))]),
        };

    // The coefficients are printed in full: rounded ones would have another error.
    private static string Report(RationalApproximation fit)
    {
        static string List(IEnumerable<double> values) => string.Join(", ", values.Select(value => Invariant($"{value}")));
        string warning = fit.LeastDenominator < NearPole ? ", but one is near it" : "";
        return ResultReport.Format(fit.Result with { X = [] }) + Invariant($"""

              basis      Chebyshev T0, T1, ... of s, which runs from -1 to 1 as t runs from {fit.From} to {fit.To}
              p          {List(fit.Numerator)}
              q          {List(fit.Denominator)}
              least q    {fit.LeastDenominator:g3}, so there is no pole in the range{warning}
            """);
    }

    private static void WriteKeys(Utf8JsonWriter json, RationalApproximation fit)
    {
        json.WriteString("basis", "chebyshev");
        json.WriteNumber("from", fit.From);
        json.WriteNumber("to", fit.To);
        foreach ((string key, var series) in new[] { ("numerator", fit.Numerator), ("denominator", fit.Denominator) })
        {
            json.WriteStartArray(key);
            foreach (double coefficient in series)
                json.WriteNumberValue(coefficient);
            json.WriteEndArray();
        }

        json.WriteNumber("least_denominator", fit.LeastDenominator);
    }
}

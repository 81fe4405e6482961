using System.Globalization;
using System.Text.RegularExpressions;

namespace FracKernel.Tests.Docs;

/// <summary>Compares the output that a page shows with what was printed, apart from what differs between machines.</summary>
internal static partial class Transcript
{
    private const double Tolerance = 1e-5;

    /// <summary>Whether the shown lines were printed one after another. A line of "..." stands for any others.</summary>
    public static bool Shows(string shown, string printed)
    {
        string[] rest = Lines(printed);
        foreach (string[] run in shown.Split("\n...\n").Select(Lines))
        {
            int start = Enumerable.Range(0, Math.Max(0, rest.Length - run.Length + 1))
                .FirstOrDefault(first => run.Zip(rest.Skip(first), Agree).All(agrees => agrees), -1);
            if (start < 0)
                return false;
            rest = rest[(start + run.Length)..];
        }

        return true;
    }

    private static string[] Lines(string text) =>
    [
        .. text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.StartsWith("time ", StringComparison.Ordinal) ? "time" : line),
    ];

    private static bool Agree(string shown, string printed)
    {
        static string Words(string line) =>
            string.Join(' ', Number().Replace(line, "0").Split(' ', StringSplitOptions.RemoveEmptyEntries));
        static IEnumerable<double> Numbers(string line) =>
            Number().Matches(line).Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture));
        return Words(shown) == Words(printed) && Numbers(shown).Zip(Numbers(printed))
            .All(pair => Math.Abs(pair.First - pair.Second) <= Tolerance * Math.Max(1, Math.Abs(pair.Second)));
    }

    [GeneratedRegex(@"-?\d+(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex Number();
}

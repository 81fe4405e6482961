using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace FracKernel.Formats;

/// <summary>Results for people to read.</summary>
public static class ResultReport
{
    private const int MostVariables = 40;

    /// <summary>A short report, one fact a line. With the problem, the point is listed by variable.</summary>
    public static string Format(Result result, Problem? problem = null)
    {
        // A message may go on to show a line of input, with a caret under the fault.
        var report = new StringBuilder(Heading(result));
        foreach (string line in result.Message?.Split('\n')[1..] ?? [])
            report.Append('\n').Append(Printable(line));
        void Add(string label, string value) => report.Append(CultureInfo.InvariantCulture, $"\n  {label,-10} {value}");

        foreach ((string label, string value) in Figures(result))
            Add(label, value);
        for (int j = 0; j < Math.Min(result.X.Length, MostVariables); j++)
            Add(Printable(problem?.Variables[j].Name ?? $"x{j + 1}"), Number(result.X[j]));
        if (result.X.Length > MostVariables)
            Add("...", $"{result.X.Length - MostVariables} more variables are in the JSON result");
        string nodes = result.Nodes switch { 0 => "", 1 => ", 1 node", var count => Invariant($", {count:N0} nodes") };
        if (result.Status != Status.Invalid)
            Add("time", Duration(result.Seconds) + nodes);
        return report.Append(TraceTable(result)).ToString();
    }

    /// <summary>The same on one line.</summary>
    public static string FormatLine(Result result)
    {
        List<string> parts = [Heading(result), .. Figures(result).Select(figure => $"{figure.Label} {figure.Value}")];
        if (!result.X.IsEmpty)
            parts.Add($"x {Vector(result.X)}");
        return string.Join("  ", parts);
    }

    /// <summary>Text with its control characters spelled out, so that it cannot break a line or steer a terminal.</summary>
    internal static string Printable(string text) =>
        text.AsSpan().ContainsAnyInRange('\0', '\x1f') || text.AsSpan().ContainsAnyInRange('\x7f', '\x9f')
            ? string.Concat(text.Select(letter => char.IsControl(letter) ? Invariant($"\\u{(int)letter:x4}") : letter.ToString()))
            : text;

    private static string Heading(Result result) => Printable(
        (result.Name is null ? "" : $"{result.Name}: ") + Words.Of(result.Status)
        + (result.Message is null ? "" : $": {result.Message.Split('\n')[0]}"));

    private static IEnumerable<(string Label, string Value)> Figures(Result result)
    {
        if (double.IsFinite(result.Objective))
            yield return ("objective", Number(result.Objective));
        if (double.IsFinite(result.Bound))
            yield return ("bound", Number(result.Bound));
        if (double.IsFinite(result.Gap))
            yield return ("gap", Invariant($"{result.Gap:0.0e0}"));
        if (result.Ratio is { } ratio)
            yield return ("ratio", Invariant($"{ratio} (counting from 0)"));
        if (result.Constraint is { } row)
            yield return ("constraint", Invariant($"{row} (counting from 0)"));
        if (!result.Ray.IsEmpty)
            yield return ("ray", Vector(result.Ray));
    }

    private static string TraceTable(Result result)
    {
        static string Line(string step, IEnumerable<string> cells) =>
            $"\n{step,6}" + string.Concat(cells.Select(cell => $"{cell,20}"));
        static string Cell(double value) => double.IsFinite(value) ? Number(value) : "-";
        IEnumerable<string> lines = result.Trace.Select((step, k) =>
            Line(Invariant($"{k + 1}"),
                ((double[])[step.Level, step.Value, step.Subgradient, step.Lower, step.Upper]).Select(Cell)));
        return result.Trace.IsEmpty
            ? ""
            : "\n" + Line("step", ["level", "value", "subgradient", "lower", "upper"]) + string.Concat(lines);
    }

    private static string Number(double value) => Invariant($"{value:g12}");

    private static string Vector(IReadOnlyList<double> values) =>
        $"({string.Join(", ", values.Take(MostVariables).Select(Number))}{(values.Count > MostVariables ? ", ..." : "")})";

    private static string Duration(double seconds) =>
        seconds < 1 ? Invariant($"{seconds * 1e3:0.###} ms") : Invariant($"{seconds:0.##} s");
}

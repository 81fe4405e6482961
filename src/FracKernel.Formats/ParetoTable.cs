using System.Buffers;
using System.Collections.Immutable;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using static System.FormattableString;

namespace FracKernel.Formats;

/// <summary>A front or a test of efficiency, ready to be written for people, as JSON or as CSV. Names always stay text.</summary>
public sealed class ParetoTable
{
    private const int MostShownVariables = 8, CellWidth = 16;
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly Problem problem;
    private readonly Status status;
    private readonly string? message;
    private readonly string summary;
    private readonly double seconds;
    private readonly List<(string Label, ParetoPoint Point)> rows = [];
    private readonly Action<Utf8JsonWriter> writeFindings;

    /// <summary>A front of a problem, with its points numbered from 1.</summary>
    public ParetoTable(Problem problem, ParetoFront front)
    {
        (this.problem, status, message, seconds) = (problem, front.Status, front.Message, front.Seconds);
        rows.AddRange(front.Points.Select((point, k) => (Invariant($"{k + 1}"), point)));
        summary = rows.Count == 0 ? "" : Invariant($"{rows.Count:N0} efficient {(rows.Count == 1 ? "point" : "points")}")
            + (double.IsFinite(front.Accuracy) ? Invariant($", accuracy {front.Accuracy:g3}") : "");
        writeFindings = json =>
        {
            Write(json, "accuracy", front.Accuracy);
            json.WriteStartArray("points");
            rows.ForEach(row => Write(json, null, row.Point));
            json.WriteEndArray();
        };
    }

    /// <summary>A test: the point that was tested, and then the one that dominates it, if any does.</summary>
    public ParetoTable(Problem problem, Efficiency test)
    {
        (this.problem, status, message, seconds) = (problem, test.Status, test.Message, test.Seconds);
        if (test.Tested is not null)
            rows.Add(("tested", test.Tested));
        if (test.Dominating is not null)
            rows.Add(("dominating", test.Dominating));
        summary = test.IsEfficient ? "the point is efficient" : test.Dominating is null ? "" : "the point is dominated";
        writeFindings = json =>
        {
            if (summary.Length == 0)
                json.WriteNull("efficient");
            else
                json.WriteBoolean("efficient", test.IsEfficient);
            Write(json, "tested", test.Tested);
            Write(json, "dominating", test.Dominating);
        };
    }

    /// <summary>What a table or a plot calls the objective with an index from 0.</summary>
    internal static string ObjectiveName(int index) => Invariant($"objective{index + 1}");

    /// <summary>A heading and a table with aligned columns, which leaves out the variables if they are many.</summary>
    public string ToText()
    {
        string?[] parts = [problem.Name, status == Status.Optimal ? null : Words.Of(status), summary, message];
        string heading = ResultReport.Printable(string.Join(": ", parts.Where(part => !string.IsNullOrEmpty(part))));
        int shown = problem.Ratios.Length + (problem.Variables.Length <= MostShownVariables ? problem.Variables.Length : 0);
        string Line(string label, IEnumerable<string> cells) =>
            $"\n{label,10}" + string.Concat(cells.Take(shown).Select(cell => $" {cell,CellWidth}"));
        return rows.Count == 0 ? heading : heading + Line("point", Headings().Select(ResultReport.Printable))
            + string.Concat(rows.Select(row => Line(row.Label, Cells(row.Point).Select(value => Invariant($"{value:g9}")))))
            + (shown == problem.Ratios.Length ? "\nThe variables are in the JSON and CSV results." : "");
    }

    /// <summary>One object on one line.</summary>
    public string ToJson()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Readable))
        {
            json.WriteStartObject();
            json.WriteString("name", problem.Name);
            json.WriteString("status", Words.Of(status));
            if (message is not null)
                json.WriteString("message", message);
            json.WriteStartArray("variables");
            foreach (Variable variable in problem.Variables)
                json.WriteStringValue(variable.Name);
            json.WriteEndArray();
            writeFindings(json);
            Write(json, "seconds", seconds);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>The text of a CSV file, with a row for each point. Numbers keep every digit.</summary>
    public string ToCsv()
    {
        static string Cell(double value) => double.IsFinite(value) ? Invariant($"{value}") : "";
        return $"{ResultCsv.ByteOrderMark}point,{string.Join(',', Headings().Select(ResultCsv.Heading))}\n"
            + string.Concat(rows.Select(row => $"{row.Label},{string.Join(',', Cells(row.Point).Select(Cell))}\n"));
    }

    private static IEnumerable<double> Cells(ParetoPoint point) => point.Objectives.Concat(point.X);

    private static void Write(Utf8JsonWriter json, string? key, ParetoPoint? point)
    {
        if (key is not null)
            json.WritePropertyName(key);
        if (point is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        Write(json, "objectives", point.Objectives);
        Write(json, "x", point.X);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, string key, ImmutableArray<double> values)
    {
        json.WriteStartArray(key);
        foreach (double value in values)
            Write(json, null, value);
        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, string? key, double value)
    {
        if (key is not null)
            json.WritePropertyName(key);
        if (double.IsFinite(value))
            json.WriteNumberValue(value);
        else
            json.WriteNullValue();
    }

    /// <summary>A variable that is called like another column is told apart by a prefix.</summary>
    private IEnumerable<string> Headings()
    {
        string[] objectives = [.. problem.Ratios.Select((_, index) => ObjectiveName(index))];
        return objectives.Concat(problem.Variables.Select(variable =>
            variable.Name == "point" || objectives.Contains(variable.Name) ? $"x.{variable.Name}" : variable.Name));
    }
}

using System.Text;
using System.Text.Json;

namespace FracKernel.Formats;

/// <summary>
/// Results as rows of a table, each on one line. Keys without a column share the last one as JSON, so that nothing is lost.
/// </summary>
internal sealed class ResultCsv
{
    /// <summary>What a file should start with. Without it, Excel reads names in a legacy code page.</summary>
    public const string ByteOrderMark = "\uFEFF";

    private const string Point = "x", Rest = "more";
    private static readonly string[] Leading = ["name", "status", "objective", "bound", "gap"];
    private static readonly string[] Trailing = ["ray", "message", "nodes", "seconds"];

    private readonly string[] keys;
    private readonly int coordinates;

    /// <summary>Lays out the columns.</summary>
    /// <param name="coordinates">A heading for each coordinate of the point; with none, the point is one cell.</param>
    /// <param name="extraKeys">Keys beyond a result's own that get a column each.</param>
    public ResultCsv(IReadOnlyList<string> coordinates, IReadOnlyList<string> extraKeys)
    {
        (keys, this.coordinates) = ([.. Leading, Point, .. extraKeys, .. Trailing], coordinates.Count);
        string[] taken = [.. keys.Where(key => key != Point), Rest, "item"];
        IEnumerable<string> point =
            coordinates.Count == 0 ? [Point] : coordinates.Select(name => taken.Contains(name) ? $"{Point}.{name}" : name);
        Header = string.Join(',', keys.SelectMany(key => key == Point ? point : [key]).Append(Rest).Select(Heading));
    }

    /// <summary>The line of headings.</summary>
    public string Header { get; }

    /// <summary>The row for a result that <see cref="ResultJson"/> wrote. Numbers keep every digit.</summary>
    public string Format(string json)
    {
        using var result = JsonDocument.Parse(json);
        string?[] cells = new string[keys.Length];
        var rest = new StringBuilder();
        foreach (JsonProperty property in result.RootElement.EnumerateObject())
        {
            int column = Array.IndexOf(keys, property.Name);
            if (column >= 0 && (keys[column] != Point || coordinates == 0))
                cells[column] = Cell(property.Value);
            else if (column >= 0 && FitsTheCoordinates(property.Value))
                cells[column] = string.Join(',', property.Value.EnumerateArray().Select(Cell));
            else if (property.Value.ValueKind != JsonValueKind.Null)
                rest.Append(rest.Length == 0 ? '{' : ',').Append(property.ToString());
        }

        cells[Leading.Length] ??= new string(',', Math.Max(0, coordinates - 1));
        return $"{string.Join(',', cells)},{(rest.Length == 0 ? "" : Text(rest.Append('}').ToString()))}";
    }

    private bool FitsTheCoordinates(JsonElement point) =>
        point.ValueKind == JsonValueKind.Array && point.GetArrayLength() == coordinates;

    private static string Cell(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => "",
        JsonValueKind.String => Text(value.GetString()!),
        JsonValueKind.Array or JsonValueKind.Object => Text(value.GetRawText()),
        _ => value.GetRawText(),
    };

    internal static string Heading(string name) =>
        name is [var first, ..] && char.IsLetter(first) && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_')
            ? name
            : Text(name);

    // A spreadsheet runs what starts like a formula, even in quotes, unless an apostrophe leads. Text that starts with an
    // apostrophe gets one too, so that dropping a leading apostrophe always restores it.
    private static string Text(string text)
    {
        text = ResultReport.Printable(text);
        bool isGuarded = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '\'' or '＝' or '＋' or '－' or '＠', ..];
        return $"\"{(isGuarded ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}

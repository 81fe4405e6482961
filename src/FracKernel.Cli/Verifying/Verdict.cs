using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FracKernel.Applications;
using FracKernel.Formats;

namespace FracKernel.Cli.Verifying;

/// <summary>What became of one result, in the forms in which it is printed.</summary>
/// <param name="Item">Its place in a batch, from 1.</param>
/// <param name="Result">The result; null if a batch has none for this item.</param>
/// <param name="Findings">The checks; null if none could be made.</param>
/// <param name="Fault">Why none could.</param>
internal sealed record Verdict(long? Item, Result? Result, VerificationResult? Findings, string? Fault = null)
{
    private const string Partial = "partial";
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public string Word => Findings?.Status switch
    {
        null => Words.Of(Status.Invalid),
        VerificationStatus.Unchecked => Partial,
        { } status => Words.Of(status),
    };

    public bool HasProvedBound => Checks.Any(check => check is { Name: "bound", Status: VerificationStatus.Passed });

    private IEnumerable<VerificationCheck> Checks => Findings?.Checks ?? [];

    private string Heading => (Item is null ? "" : $"item {Item}: ") + (Result?.Name is { } name ? $"{name}: " : "")
        + (Result is null ? "" : $"{Words.Of(Result.Status)}: ") + Word;

    /// <summary>A false result outranks every other verdict.</summary>
    public static int ExitCodeOf(ICollection<string> words, bool isStrict) =>
        words.Contains(Words.Of(VerificationStatus.Failed)) ? ExitCode.Refuted
        : words.Contains(Words.Of(Status.Invalid)) ? ExitCode.Invalid
        : words.Contains(Words.Of(VerificationStatus.Limit)) ? ExitCode.Limit
        : isStrict && words.Contains(Partial) ? ExitCode.Unchecked
        : ExitCode.Done;

    /// <summary>A line for each check.</summary>
    public string Text() => string.Join('\n',
        Checks.Select(check => $"  {check.Name,-13}{Words.Of(check.Status),-10} {check.Message}")
            .Prepend(Heading + Unchecked()).Select(ResultReport.Printable));

    /// <summary>One line, with what did not pass.</summary>
    public string Line() => ResultReport.Printable(
        Heading + (Fault is null ? "" : $": {Fault}")
        + string.Concat(Checks.Where(check => check.Status > VerificationStatus.Unchecked)
            .Select(check => $"; {check.Name}: {check.Message}"))
        + Unchecked());

    public string Json()
    {
        static JsonValue? Number(double? value) => value is { } known && double.IsFinite(known) ? JsonValue.Create(known) : null;
        JsonObject verdict = Item is null ? [] : new() { ["item"] = Item };
        verdict["name"] = Result?.Name;
        verdict["status"] = Result is null ? null : Words.Of(Result.Status);
        verdict["verdict"] = Word;
        verdict["bound"] = Number(Result?.Bound);
        verdict["proved_bound"] = Number(Findings?.ProvedBound);
        verdict["checks"] = new JsonObject(Checks.Select(check => KeyValuePair.Create<string, JsonNode?>(
            check.Name, new JsonObject { ["status"] = Words.Of(check.Status), ["message"] = check.Message })));
        if (Fault is not null)
            verdict["message"] = Fault;
        return verdict.ToJsonString(Readable);
    }

    private string Unchecked() =>
        Checks.Where(check => check.Status == VerificationStatus.Unchecked).Select(check => check.Name).ToArray() is [_, ..] names
            ? $"; not checked: {string.Join(", ", names)}"
            : "";
}

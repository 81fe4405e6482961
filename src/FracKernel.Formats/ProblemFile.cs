using System.Text;
using FracKernel.Formats.Tables;

namespace FracKernel.Formats;

/// <summary>Problems in files of any format.</summary>
public static class ProblemFile
{
    private const int SampleBytes = 1 << 16;

    /// <summary>Reads the problem in a file. An MPS or LP file keeps its own objective, and a table has no bounds.</summary>
    /// <exception cref="ProblemFormatException">The file does not hold a problem.</exception>
    public static Problem Load(string path)
    {
        using Stream file = Utf8Input.OpenFile(path);
        ReadOnlySpan<byte> text = Utf8Input.ReadAll(file).Span;
        return Parse(text, Detect(text, path));
    }

    /// <summary>Reads a problem from text in a known format.</summary>
    /// <exception cref="ProblemFormatException">The text does not hold a problem.</exception>
    public static Problem Parse(ReadOnlySpan<byte> utf8, ProblemFormat format) =>
        format == ProblemFormat.Json ? ProblemJson.Parse(utf8) : Parse(Encoding.UTF8.GetString(utf8), format);

    /// <summary>The format that a file's extension names, <c>.gz</c> aside; null if it names none.</summary>
    public static ProblemFormat? FormatOf(string path)
    {
        string name = path.ToLowerInvariant();
        return Path.GetExtension(name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name) switch
        {
            ".json" or ".jsonl" => ProblemFormat.Json,
            ".frac" => ProblemFormat.Frac,
            ".csv" or ".tsv" => ProblemFormat.Csv,
            ".mps" => ProblemFormat.Mps,
            ".lp" => ProblemFormat.Lp,
            _ => null,
        };
    }

    /// <summary>The format of a file, by its extension or else by its content.</summary>
    /// <exception cref="ProblemFormatException">The content is empty, or could be in two formats.</exception>
    public static ProblemFormat Detect(ReadOnlySpan<byte> utf8, string path = "") =>
        utf8.TrimStart(" \t\r\n"u8).StartsWith((byte)'{') ? ProblemFormat.Json : FormatOf(path) ?? FromContent(utf8);

    /// <summary>Whether text starts as JSON does, comments aside.</summary>
    internal static bool IsJson(ReadOnlySpan<byte> utf8) =>
        utf8.StartsWith((byte)'{') || (Lines(utf8[..Math.Min(utf8.Length, SampleBytes)]) is [var first, ..] && OpensJson(first));

    private static bool OpensJson(string line) => line is ['{' or '[', ..] or ['/', '*', ..];

    private static Problem Parse(string text, ProblemFormat format) => format switch
    {
        ProblemFormat.Frac => ProblemText.Parse(text),
        ProblemFormat.Csv => RatioTable.Read(Table.Parse(text)),
        ProblemFormat.Mps => LinearModel.ParseMps(text).ToProblem(),
        _ => LinearModel.ParseLp(text).ToProblem(),
    };

    private static ProblemFormat FromContent(ReadOnlySpan<byte> utf8)
    {
        string[] head = Lines(utf8[..Math.Min(utf8.Length, SampleBytes)]);
        string[] tail = Lines(utf8[Math.Max(0, utf8.Length - SampleBytes)..]);
        if (head is not [var first, ..] || tail is not [.., var last])
            return utf8.Length > SampleBytes ? ProblemFormat.Frac : throw new ProblemFormatException("the input is empty");
        if (OpensJson(first))
            return ProblemFormat.Json;
        if (head.Contains("ROWS") || last == "ENDATA")
            return ProblemFormat.Mps;

        // The two look alike, but a variable without bounds is free in one and not negative in the other.
        if (first[0] != '\\' && last == "END" && head.Any(line => line[0] != '\\' && line.Contains('/')))
            throw new ProblemFormatException("this could be a .frac or an LP file; say which with --input-format frac or lp");
        if (first[0] == '\\' || last == "END")
            return ProblemFormat.Lp;
        bool hasObjective = head.Any(line => line.Split([' ', '\t', ':', '('], 2)[0]
            is "MIN" or "MAX" or "MINIMIZE" or "MAXIMIZE" or "MINIMISE" or "MAXIMISE");
        bool hasNumbers = tail.Any(line =>
            line.Split([',', ';', '\t', ' ', '|'], 64).Count(cell => CellNumber.IsIn(cell.Trim('"'))) >= 3);
        return !hasObjective && hasNumbers && !head.Any(line => line.Contains("<=") || line.Contains(">="))
            ? ProblemFormat.Csv
            : ProblemFormat.Frac;
    }

    /// <summary>The lines that are not blank or comments, in capitals.</summary>
    private static string[] Lines(ReadOnlySpan<byte> utf8) =>
    [
        .. Encoding.UTF8.GetString(utf8).ToUpperInvariant()
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Where(line => line is not (['#' or '*' or '`', ..] or ['/', '/', ..])),
    ];
}

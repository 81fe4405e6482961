namespace FracKernel.Formats;

/// <summary>Pieces of the input, made fit for a message.</summary>
internal static class Excerpt
{
    private const int LongestQuote = 40, LongestList = 12, LongestCause = 160;

    /// <summary>The text in quotes, cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) => $"\"{Shorten(text)}\"";

    public static string Shorten(ReadOnlySpan<char> text, int length = LongestQuote) =>
        text.Length > length ? Printable(text[..length]) + "..." : Printable(text);

    /// <summary>A library's complaint without its place. One that repeats much of the input loses its middle.</summary>
    public static string Cause(Exception error) =>
        error.Message.Split(" LineNumber:")[0].TrimEnd('.') is var cause && cause.Length > LongestCause
            ? Shorten(cause) + Printable(cause.AsSpan(^(LongestCause / 2)..))
            : Printable(cause);

    /// <summary>The first few of some names.</summary>
    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(LongestList).Select(name => Quote(name))) + (names.Count > LongestList ? ", ..." : "");

    /// <summary>The known name that is nearest to a misspelt one, in quotes.</summary>
    public static string Nearest(string name, IEnumerable<string> known) => Quote(Words.Nearest(name, known));

    /// <summary>The text with a space for each control character, which a terminal would obey.</summary>
    public static string Printable(ReadOnlySpan<char> text) =>
        string.Concat(text.ToArray().Select(letter => char.IsControl(letter) ? ' ' : letter));
}

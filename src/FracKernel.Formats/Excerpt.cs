namespace FracKernel.Formats;

/// <summary>Pieces of the input, made fit for a message.</summary>
internal static class Excerpt
{
    private const int LongestQuote = 40, LongestList = 12;

    /// <summary>The text in quotes, cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"\"{Printable(text[..Math.Min(text.Length, LongestQuote)])}{(text.Length > LongestQuote ? "..." : "")}\"";

    /// <summary>The first few of some names.</summary>
    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(LongestList).Select(name => Quote(name))) + (names.Count > LongestList ? ", ..." : "");

    /// <summary>The known name that is nearest to a misspelt one, in quotes.</summary>
    public static string Nearest(string name, IEnumerable<string> known) =>
        Quote(Words.Nearest(name[..Math.Min(name.Length, LongestQuote)], known));

    /// <summary>The text with a space for each control character, which a terminal would obey.</summary>
    public static string Printable(ReadOnlySpan<char> text) =>
        string.Concat(text.ToArray().Select(letter => char.IsControl(letter) ? ' ' : letter));
}

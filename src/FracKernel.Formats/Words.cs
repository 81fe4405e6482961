using System.Text.Json;

namespace FracKernel.Formats;

/// <summary>The words that files and the command line use for the library's enumerations.</summary>
internal static class Words
{
    /// <summary>A value's word: <c>denominator_vanishes</c> for a status, <c>branch-and-bound</c> for anything else.</summary>
    public static string Of<TEnum>(TEnum value)
        where TEnum : struct, Enum => Table<TEnum>.Words[Array.IndexOf(Table<TEnum>.Values, value)];

    /// <summary>Every word of an enumeration, in the order of its values.</summary>
    public static IReadOnlyList<string> All<TEnum>()
        where TEnum : struct, Enum => Table<TEnum>.Words;

    /// <summary>The value that a word stands for, in any letter case; null if there is none.</summary>
    public static TEnum? Parse<TEnum>(string word)
        where TEnum : struct, Enum
    {
        for (int i = 0; i < Table<TEnum>.Words.Length; i++)
        {
            if (word.AsSpan().Trim().Equals(Table<TEnum>.Words[i], StringComparison.OrdinalIgnoreCase))
                return Table<TEnum>.Values[i];
        }

        return null;
    }

    /// <summary>The known word that takes the fewest edits to reach.</summary>
    public static string Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(candidate => EditDistance(Start(word), Start(candidate)))!;

    /// <summary>Whether a word is within two edits of another.</summary>
    internal static bool IsNear(string word, string other) => EditDistance(word, other) <= 2;

    // Comparing takes the product of the lengths.
    private static string Start(string word) => word[..Math.Min(word.Length, 40)].ToLowerInvariant();

    private static int EditDistance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                (diagonal, row[j]) =
                    (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == to[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }

    private static class Table<TEnum>
        where TEnum : struct, Enum
    {
        public static readonly TEnum[] Values = Enum.GetValues<TEnum>();

        public static readonly string[] Words = Array.ConvertAll(
            Enum.GetNames<TEnum>(),
            (typeof(TEnum) == typeof(Status) ? JsonNamingPolicy.SnakeCaseLower : JsonNamingPolicy.KebabCaseLower).ConvertName);
    }
}

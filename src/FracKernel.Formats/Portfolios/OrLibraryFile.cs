using System.Globalization;
using FracKernel.Applications;

namespace FracKernel.Formats;

/// <summary>
/// OR-Library's portfolio files: the number of assets; a line with the mean and the standard deviation of each; then a line
/// "i j correlation" for each pair, counting from 1.
/// </summary>
internal static class OrLibraryFile
{
    /// <summary>The assets; null if the text does not begin as such a file does.</summary>
    public static Assets? Parse(string text)
    {
        IEnumerable<Line> all = text.ReplaceLineEndings("\n").Split('\n')
            .Select((line, k) => new Line(k + 1, line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
            .Where(line => line.Words is not ([] or ["\u001a"]) && !line.Words[0].StartsWith('#'));
        if (all.Take(2).ToArray() is not [{ Words: [var count] }, { Words: [var first, _] }]
            || !int.TryParse(count, CultureInfo.InvariantCulture, out int n) || !TryRead(first, out _))
        {
            return null;
        }

        Line[] lines = [.. all];
        if (n < 1 || lines.Length - 1 - n < n * (n - 1L) / 2)
            throw lines[0].Fault($"{n} assets need a line each and a line for each pair, but {lines.Length - 1} lines follow");
        double[][] assets = Array.ConvertAll(lines[1..(n + 1)], line => line.Numbers(2, "a mean and a standard deviation"));
        if (Array.FindIndex(assets, asset => asset[1] < 0) is >= 0 and var negative)
            throw lines[negative + 1].Fault("a standard deviation cannot be negative");
        return new Assets(
            Enumerable.Range(1, n).Select(j => $"{j}"),
            assets.Select(asset => asset[0]),
            Correlations(lines[(n + 1)..], n).Select((correlation, place) =>
                assets[place / n][1] * assets[place % n][1] * correlation));
    }

    private static double[] Correlations(Line[] lines, int n)
    {
        double[] matrix = [.. Enumerable.Repeat(double.NaN, n * n)];
        foreach (Line line in lines)
        {
            double[] numbers = line.Numbers(3, "two assets and their correlation");
            if (!Array.TrueForAll(numbers[..2], asset => double.IsInteger(asset) && asset >= 1 && asset <= n))
                throw line.Fault($"the assets are numbered from 1 to {n}");
            (int j, int k, double correlation) = ((int)numbers[0] - 1, (int)numbers[1] - 1, numbers[2]);
            if (Math.Abs(correlation) > 1 || (j == k && correlation != 1))
                throw line.Fault("a correlation is between -1 and 1, and that of an asset with itself is 1");
            if (Math.Abs(matrix[j * n + k] - correlation) > 0)
                throw line.Fault($"assets {j + 1} and {k + 1} have another correlation already");
            matrix[j * n + k] = matrix[k * n + j] = correlation;
        }

        for (int j = 0; j < n; j++)
            matrix[j * n + j] = 1;
        return Array.FindIndex(matrix, double.IsNaN) is >= 0 and var place
            ? throw new ProblemFormatException($"no line gives the correlation of assets {place / n + 1} and {place % n + 1}")
            : matrix;
    }

    private static bool TryRead(string word, out double value) =>
        double.TryParse(word.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);

    private sealed record Line(int Number, string[] Words)
    {
        public ProblemFormatException Fault(string cause) => new($"line {Number}: {cause}");

        public double[] Numbers(int count, string meaning) => Words.Length != count
            ? throw Fault($"expected {meaning}, but found {Excerpt.Quote(string.Join(' ', Words))}")
            : Array.ConvertAll(Words, word =>
                TryRead(word, out double value) ? value : throw Fault($"{Excerpt.Quote(word)} is not a number"));
    }
}

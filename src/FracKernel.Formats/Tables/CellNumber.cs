using System.Globalization;
using System.Text;

namespace FracKernel.Formats.Tables;

/// <summary>What a cell is worth if the decimal mark is a point, and if it is a comma; NaN where it is then no number.</summary>
internal readonly record struct CellNumber(double WithPoint, double WithComma)
{
    private const int LongestNumber = 400;
    private static readonly CellNumber None = new(double.NaN, double.NaN);

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>Whether it reads both ways with different values, as 1.234 does.</summary>
    public bool IsAmbiguous => Math.Abs(WithPoint - WithComma) > 0;

    /// <summary>The decimal mark, if only one of them makes this a number.</summary>
    public char? Mark => double.IsNaN(WithPoint) == double.IsNaN(WithComma) ? null : double.IsNaN(WithPoint) ? ',' : '.';

    public static CellNumber Of(string cell)
    {
        if (cell.Length is 0 or > LongestNumber || char.IsLetter(cell[0]))
            return None;
        string text = Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(Plain));

        // Accountants write -4.5 as (4.5) or 4.5-.
        if (text is ['(', .. var inner, ')'])
            text = "-" + inner.Trim();
        else if (text is [.. var size, '-'])
            text = "-" + size.TrimEnd();
        if (text[^1] == '%')
            text = text[..^1].TrimEnd() + "e-2";
        return text.AsSpan().ContainsAnyInRange('0', '9') ? new(Read(text, '.', ','), Read(text, ',', '.')) : None;
    }

    public static bool IsIn(string cell) => Of(cell).IsNumber;

    /// <summary>Whether a cell is one of the ways in which programs write that a number is missing.</summary>
    public static bool IsMissing(string cell) => cell.ToUpperInvariant().TrimStart('-', '+')
        is "" or "NA" or "N/A" or "NAN" or "NULL" or "NONE" or "INF" or "INFINITY" or "#N/A" or ['#', .., '!' or '?'];

    private static char Plain(char letter) => letter switch
    {
        '−' or '–' => '-',
        '’' => '\'',
        >= '！' and <= '～' => (char)(letter - '！' + '!'),
        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
    };

    private static double Read(string text, char mark, char otherMark)
    {
        int first = text.AsSpan().IndexOfAny(otherMark, ' ', '\'');
        if (first >= 0)
        {
            int end = text.IndexOf(mark) is >= 0 and var at ? at : text.Length;
            if (first > end || !IsGrouped(text.AsSpan(0, end).TrimStart("+-"), text[first]))
                return double.NaN;
            text = text[..end].Replace(text[first].ToString(), "") + text[end..];
        }

        return double.TryParse(text.Replace(mark, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;
    }

    /// <summary>Whether digits stand in threes, as in 12,345,678.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> digits, char separator)
    {
        for (int k = 0; k < digits.Length; k++)
        {
            if ((digits.Length - k) % 4 == 0 ? digits[k] != separator : !char.IsAsciiDigit(digits[k]))
                return false;
        }

        return digits is [>= '1' and <= '9', ..];
    }
}

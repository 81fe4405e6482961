using System.Globalization;
using System.Text;
using System.Text.Json;

namespace FracKernel.Formats.Text;

/// <summary>Walks through the tokens of a <c>.frac</c> file, and can look any distance ahead.</summary>
internal sealed class Lexer
{
    private const int LongestIndex = 256;
    private const string NoIntervals = "expected limits as inequalities, as in 0 <= x <= 1";

    private readonly Func<string, bool> isKnown;

    /// <summary><paramref name="isKnown"/> lets a name of an LP model such as <c>x(1,2)</c> stand without quotes.</summary>
    public Lexer(SourceText source, Func<string, bool> isKnown)
    {
        (Source, this.isKnown) = (source, isKnown);
        Current = After(default) with { StartsLine = true };
    }

    public SourceText Source { get; }

    public Token Current { get; private set; }

    public Token Previous { get; private set; }

    public Token Take()
    {
        (Previous, Current) = (Current, After(Current));
        return Previous;
    }

    public bool Accept(Kind kind) => Current.Kind == kind && Take().Kind == kind;

    public Token Expect(Kind kind, string what) => Current.Kind == kind ? Take() : throw Expected(what);

    /// <summary>Takes the rest of the line from the current token on, without a comment.</summary>
    public string TakeLine()
    {
        string line = Source.Text[Current.End..Source.EndOfLine(Current.End)].Split('#')[0];
        (Previous, Current) = (Current, After(Current with { End = Current.End + line.Length }));
        return line;
    }

    public ProblemFormatException Expected(string what) => Current.IsKeyword && !Current.StartsLine
        && !Source.Text.AsSpan(Current.Start..Current.End).ContainsAny('.', ' ')
        ? Source.Fault(Current.Start, $"expected {what}, but found the keyword "
            + $"{Excerpt.Quote(Source.Text.AsSpan(Current.Start..Current.End))}; as a name it needs quotes")
        : Source.Expected(what, Current.Start, Current.End);

    public Token After(Token token)
    {
        (int start, bool startsLine) = (token.End, false);
        for (; start < Source.Text.Length; start++)
        {
            if (Source[start] is '#' || (Source[start], Source[start + 1]) is ('/', '/') or ('`', '`'))
                start = Source.EndOfLine(start);
            else if (!char.IsWhiteSpace(Source[start]) && Source[start] is not ('\uFEFF' or '\u200B' or '\u001A'))
                return Read(start) with { StartsLine = startsLine };
            startsLine |= Source[start] == '\n';
        }

        return new Token(Kind.End, Source.Text.Length, Source.Text.Length) { StartsLine = true };
    }

    private Token Read(int start) =>
        Source.EndOfNumber(start) is var end && end > start ? ReadNumber(start, end)
        : Spelling.WordLength(Source.Text.AsSpan(start)) is > 0 and var length ? ReadWord(start, start + length)
        : Source[start] is '"' or '\'' or '“' ? ReadQuoted(start)
        : ReadSymbol(start);

    private Token ReadNumber(int start, int end)
    {
        if (Source[end] == ',' && char.IsAsciiDigit(Source[end + 1]))
            throw Source.Fault(end, "expected a decimal point, as in 2.5, or a space after a comma that separates two things");
        ReadOnlySpan<char> text = Source.Text.AsSpan(start..end);
        double value = double.Parse(text.Contains('−') ? text.ToString().Replace('−', '-') : text, CultureInfo.InvariantCulture);
        return double.IsFinite(value)
            ? new Token(Kind.Number, start, end, value)
            : throw Source.Fault(start, "the number is too large for double precision");
    }

    private Token ReadWord(int start, int end)
    {
        string word = Source.Text[start..end];
        ReadOnlySpan<char> rest = Source.Text.AsSpan(end, Math.Min(LongestIndex, Source.Text.Length - end));
        if (rest.StartsWith('(') && rest[..(rest.IndexOf(')') + 1)] is [_, ..] index && isKnown(string.Concat(word, index)))
            return new Token(Kind.Name, start, end + index.Length, Name: string.Concat(word, index));
        ReadOnlySpan<char> next = rest.TrimStart(" \t\u00A0");
        if (word == "in" && rest.StartsWith(" ["))
            throw Source.Fault(start, NoIntervals);
        next = next[..Spelling.WordLength(next)];
        if (next.Length is 2 or 4 && $"{word} {next}".ToUpperInvariant() is "SUBJECT TO" or "SUCH THAT")
            return new Token(Kind.SubjectTo, start, end + rest.IndexOf(next) + next.Length);
        return Spelling.KindOf(word) switch
        {
            Kind.Number => throw Source.Expected("a finite number", start, end),
            Kind.SubjectTo => new Token(Kind.SubjectTo, start, Source[end] == '.' ? end + 1 : end),
            var kind => new Token(kind, start, end, Name: word),
        };
    }

    private Token ReadQuoted(int start)
    {
        char closing = Source[start] == '“' ? '”' : Source[start];
        int end = start + 1;
        while (Source[end] != closing)
        {
            if (Source[end] is '\n' or '\uFFFD')
                throw Source.Fault(end, Source[end] == '\n' ? $"expected a closing {closing}" : Utf8Input.NotUtf8);
            end += Source[end] == '\\' && Source[end + 1] != '\n' ? 2 : 1;
        }

        string name = Source.Text[(start + 1)..end];
        try
        {
            var json = new Utf8JsonReader(Encoding.UTF8.GetBytes($"\"{name}\""));
            return new Token(Kind.Name, start, end + 1, Name: name.Contains('\\') && json.Read() ? json.GetString()! : name);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Source.Fault(start, @"expected only JSON's escapes in a name, such as \\ and \""");
        }
    }

    private Token ReadSymbol(int start)
    {
        (Kind kind, int length) = (Source[start], Source[start + 1]) switch
        {
            ('<', '=') or ('=', '<') => (Kind.AtMost, 2),
            ('>', '=') or ('=', '>') => (Kind.AtLeast, 2),
            ('=', '=') => (Kind.Equal, 2),
            ('*', '*') => (Kind.Power, 2),
            (var symbol, _) => (KindOf(symbol, start), 1),
        };
        return new Token(kind, start, start + length);
    }

    private Kind KindOf(char symbol, int position) => symbol switch
    {
        '+' => Kind.Plus,
        '-' or '−' or '–' => Kind.Minus,
        '*' or '×' or '·' or '⋅' or '∗' => Kind.Times,
        '/' or '÷' or '∕' => Kind.Divide,
        '^' => Kind.Power,
        '²' => Kind.Squared,
        '√' => Kind.Sqrt,
        '∞' => Kind.Infinity,
        '(' or '[' => Kind.Open,
        ')' or ']' => Kind.Close,
        '|' => Kind.Bar,
        ',' => Kind.Comma,
        ':' => Kind.Colon,
        ';' => Kind.Semicolon,
        '≤' or '⩽' or '≦' => Kind.AtMost,
        '≥' or '⩾' or '≧' => Kind.AtLeast,
        '=' => Kind.Equal,
        '<' or '>' => throw Source.Fault(position, $"expected {symbol}=, since a region includes its boundary"),
        '∈' => throw Source.Fault(position, NoIntervals),
        '\uFFFD' => throw Source.Fault(position, Utf8Input.NotUtf8),
        _ => throw Source.Fault(position, "expected a number, a name or an operator, but found "
            + (symbol is > ' ' and <= '~' ? $"\"{symbol}\"" : $"the character U+{(int)symbol:X4}")),
    };
}

using System.Buffers;
using System.Globalization;

namespace FracKernel.Formats.Models;

internal enum LpSection { Minimize, Maximize, Constraints, Bounds, Integers, Binaries, Unsupported, End }

/// <summary>Walks through an LP file. It always stands after any spaces and comments.</summary>
internal sealed class LpCursor
{
    private static readonly SearchValues<char> EndsName = SearchValues.Create(" \t\n\u00A0+-*^<>=:\\");

    private static readonly (LpSection Section, string Spellings)[] Headings =
    [
        (LpSection.Minimize, "minimize,minimise,minimum,min"),
        (LpSection.Maximize, "maximize,maximise,maximum,max"),
        (LpSection.Constraints, "subject to,such that,s.t.,st.,st,lazy constraints,user cuts"),
        (LpSection.Bounds, "bounds,bound"),
        (LpSection.Integers, "general,generals,gen,integer,integers"),
        (LpSection.Binaries, "binary,binaries,bin"),
        (LpSection.Unsupported, "semi-continuous,semis,semi,sos,general constraints,pwlobj"),
        (LpSection.End, "end"),
    ];

    private static readonly (LpSection Section, string Spelling)[] LongestFirst =
        [.. Headings.SelectMany(h => h.Spellings.Split(',').Select(word => (h.Section, word))).OrderBy(h => -h.word.Length)];

    private readonly SourceText source;
    private int position;

    public LpCursor(SourceText source)
    {
        this.source = source;
        MoveTo(0);
        StartsLine = true;
    }

    public bool StartsLine { get; private set; }

    public char Next => source[position];

    /// <summary>Whether a heading or the end of the text comes next.</summary>
    public bool EndsSection => position == source.Text.Length || Heading() is not null;

    public bool IsAtName => NameLength > 0 && source.EndOfNumber(position) == position && Next is not ('[' or ';');

    public bool IsAtLabel => NameLength > 0 && Rest[NameLength..].TrimStart(" \t").StartsWith(':');

    private ReadOnlySpan<char> Rest => source.Text.AsSpan(position);

    private int NameLength => Rest.IndexOfAny(EndsName) is >= 0 and var length ? length : Rest.Length;

    public LpSection? TakeHeading()
    {
        if (Heading() is not (var section, var spelling))
            return null;
        MoveTo(position + spelling.Length);
        return section;
    }

    public string? TakeLabel()
    {
        string? label = IsAtLabel ? TakeWord() : null;
        MoveTo(label is null ? position : position + 1);
        return label;
    }

    public string TakeName() => IsAtName ? TakeWord() : throw Expected("the name of a variable");

    public bool Accept(string word)
    {
        bool found = Rest[..NameLength].Equals(word, StringComparison.OrdinalIgnoreCase);
        MoveTo(found ? position + word.Length : position);
        return found;
    }

    /// <summary>The product of the signs that come next; null if there are none.</summary>
    public double? TakeSign()
    {
        double? sign = null;
        for (; Next is '+' or '-'; MoveTo(position + 1))
            sign = (sign ?? 1) * (Next == '-' ? -1 : 1);
        return sign;
    }

    public double? TakeNumber()
    {
        (int start, int end) = (position, source.EndOfNumber(position));
        if (end == start)
            return Accept("inf") || Accept("infinity") ? double.PositiveInfinity : null;
        if (source[end] is ',' or '.' || !double.TryParse(Rest[..(end - start)], CultureInfo.InvariantCulture, out double value))
            throw Expected("a number with a decimal point");
        MoveTo(end);
        return value;
    }

    /// <summary>The relation that comes next, as '&lt;', '&gt;' or '='; null if there is none.</summary>
    public char? TakeRelation()
    {
        if (Next is not ('<' or '>' or '='))
            return null;
        (char first, char second) = (Next, source[position + 1]);
        bool isPair = second == '=' || (first == '=' && second is '<' or '>');
        MoveTo(position + (isPair ? 2 : 1));
        return first == '=' && isPair ? second : first;
    }

    public ProblemFormatException Expected(string what) => Next switch
    {
        '[' or '^' => Fault("quadratic terms are not supported in an LP file"),
        '-' when source[position + 1] == '>' => Fault("indicator constraints are not supported"),
        _ when source.Text.AsSpan().TrimEnd().EndsWith(';') =>
            Fault("expected the LP format of CPLEX, but this looks like that of lp_solve; have lp_solve write an MPS file"),
        _ => source.Expected(what, position, Math.Min(position + Math.Max(NameLength, 1), source.Text.Length)),
    };

    public ProblemFormatException Fault(string cause) => source.Fault(position, cause);

    private string TakeWord()
    {
        string word = Utf8Input.IsGarbled(Rest[..NameLength]) ? throw Fault(Utf8Input.NotUtf8) : Rest[..NameLength].ToString();
        MoveTo(position + word.Length);
        return word;
    }

    /// <summary>A keyword at the start of a line is a heading, unless it is used as a label or is compared.</summary>
    private (LpSection Section, string Spelling)? Heading()
    {
        foreach ((LpSection section, string spelling) in StartsLine ? LongestFirst : [])
        {
            if (Rest.StartsWith(spelling, StringComparison.OrdinalIgnoreCase)
                && source[position + spelling.Length] is ' ' or '\t' or '\n' or '\\'
                && Rest[spelling.Length..].TrimStart(" \t") is not [':' or '<' or '>' or '=', ..])
            {
                return (section, spelling);
            }
        }

        return null;
    }

    private void MoveTo(int next)
    {
        StartsLine &= next == position;
        position = next;
        while (Rest is ['\\', ..] or ['`', '`', ..] || (!Rest.IsEmpty && char.IsWhiteSpace(Next)))
        {
            StartsLine |= Next == '\n';
            position = char.IsWhiteSpace(Next) ? position + 1 : source.EndOfLine(position);
        }
    }
}

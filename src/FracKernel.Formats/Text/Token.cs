namespace FracKernel.Formats.Text;

internal enum Kind
{
    End, Number, Name, Infinity,
    Plus, Minus, Times, Divide, Power, Squared,
    Open, Close, Bar, Comma, Colon, Semicolon,
    AtMost, AtLeast, Equal,
    Abs, Sqrt, Min, Max,
    Minimize, Maximize, SubjectTo, Variables, Bounds, Integer, Binary, Free, And, EndWord,
}

/// <summary>A word, number or symbol of a <c>.frac</c> file. A name's text has lost its quotes.</summary>
internal readonly record struct Token(Kind Kind, int Start, int End, double Number = 0, string Name = "")
{
    public bool StartsLine { get; init; }

    public bool IsRelation => Kind is Kind.AtMost or Kind.AtLeast or Kind.Equal;

    public bool IsSign => Kind is Kind.Plus or Kind.Minus;

    public bool IsKeyword => Kind >= Kind.Abs;
}

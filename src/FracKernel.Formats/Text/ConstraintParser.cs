namespace FracKernel.Formats.Text;

/// <summary>
/// Parses one statement below the objective: a chain of comparisons, or a list of variables with their kind.
/// Bare names that are compared with numbers, with no label, are bounds; every other comparison is a row.
/// </summary>
internal sealed class ConstraintParser(Lexer tokens, ExpressionParser expressions, Scope scope, RowList rows)
{
    // Lines that start before this are known to continue the last one.
    private int continuedUntil;

    public void Statement()
    {
        if (tokens.Current.Kind is Kind.Integer or Kind.Binary or Kind.Free)
        {
            Kind kind = tokens.Take().Kind;
            Restrict(Names(), kind);
            return;
        }

        Token first = tokens.Current;
        string? label = first.Kind == Kind.Name && tokens.After(first).Kind == Kind.Colon ? tokens.Take().Name : null;
        tokens.Accept(Kind.Colon);
        Side left = ReadSide(listAllowed: true, goesOn: null);
        if (left.Names is null || !AcceptKind(left.Names))
            Comparisons(first, label, left);
    }

    /// <summary>Names with commas or spaces between them. A comma lets the list go on to the next line.</summary>
    public List<Token> Names()
    {
        tokens.Accept(Kind.Colon);
        List<Token> names = [];
        do
            names.Add(tokens.Expect(Kind.Name, "the name of a variable"));
        while (tokens.Accept(Kind.Comma) || tokens.Current is { Kind: Kind.Name, StartsLine: false });
        return names;
    }

    private void Comparisons(Token first, string? label, Side left)
    {
        (List<Side> sides, List<Token> relations) = ([left], []);
        while (tokens.Current.IsRelation)
        {
            relations.Add(tokens.Take());
            bool mayBeRange = sides is [{ Value.Constant: not null }];
            sides.Add(ReadSide(listAllowed: mayBeRange, () => GoesOn(first, mayBeRange)));
        }

        if (relations.Count == 0)
        {
            throw tokens.Current.StartsLine
                ? tokens.Source.Fault(tokens.Previous.End, "expected <=, >= or =, but the line ends")
                : tokens.Expected("an operator, <=, >= or =");
        }

        expressions.Blamed = first.Start;
        if (sides is [{ Value.Constant: { } before }, var middle, { Value.Constant: { } after }])
        {
            if (relations[0].Kind != relations[1].Kind)
                throw tokens.Source.Fault(relations[1].Start, "expected both comparisons of a range to point the same way");
            (var below, var above) = (Limits(Mirror(relations[0].Kind), before), Limits(relations[1].Kind, after));
            Limit(middle, (Math.Max(below.Lower, above.Lower), Math.Min(below.Upper, above.Upper)), label);
        }
        else
        {
            relations[..^1].ForEach(RefuseRunOn);
            for (int k = 0; k < relations.Count; k++)
                Compare(sides[k], relations[k].Kind, sides[k + 1], label);
        }

        if (sides.FindAll(side => side.Value.Constant is null) is [{ Names: { } names }])
            AcceptKind(names);
    }

    /// <summary>In <c>x &gt;= 1 y &gt;= 2</c>, the middle may be a product or the seam of two constraints.</summary>
    private void RefuseRunOn(Token relation)
    {
        Token number = tokens.After(relation) is { IsSign: true } sign ? tokens.After(sign) : tokens.After(relation);
        if (number.Kind == Kind.Number && tokens.After(number) is { Kind: Kind.Name } name && name.Start > number.End)
            throw tokens.Source.Fault(name.Start, "expected a \",\" between two constraints, or a \"*\" in a product");
    }

    private void Compare(Side left, Kind relation, Side right, string? label)
    {
        if (right.Value.Constant is { } after)
            Limit(left, Limits(relation, after), label);
        else if (left.Value.Constant is { } before)
            Limit(right, Limits(Mirror(relation), before), label);
        else if (left.Names is { Count: > 1 } || right.Names is { Count: > 1 })
            throw new UnsupportedException("expected a list of variables to be compared with a number");
        else
            Limit(new Side(left.Value.Copy().Plus(right.Value.Copy().Scale(-1))), Limits(relation, 0), label);
    }

    private void Limit(Side side, (double Lower, double Upper) limits, string? label)
    {
        if (double.IsPositiveInfinity(limits.Lower) || double.IsNegativeInfinity(limits.Upper))
            throw new UnsupportedException("expected inf only as an upper limit, and -inf only as a lower one");
        if (side.Names is null)
            rows.Add(side.Value.Copy(), limits.Lower, limits.Upper, label);
        foreach (Token name in side.Names ?? [])
        {
            if (label is null && !scope.IsRow(name.Name))
                scope.Restrict(scope.IndexOf(name, mayBeNew: true), limits.Lower, limits.Upper);
            else
                rows.Add(scope.ValueOf(name), limits.Lower, limits.Upper, label);
        }
    }

    private Side ReadSide(bool listAllowed, Func<bool>? goesOn)
    {
        Token first = tokens.Current;
        if ((first.IsSign ? tokens.After(first) : first).Kind == Kind.Infinity)
        {
            tokens.Take();
            _ = first.IsSign && tokens.Accept(Kind.Infinity);
            return new Side(new Expression(first.Kind == Kind.Minus ? double.NegativeInfinity : double.PositiveInfinity));
        }

        Expression value = expressions.Sum(goesOn);
        if (value.Constant is { } number && !double.IsFinite(number))
            throw tokens.Source.Fault(first.Start, "the number is too large for double precision");
        if (first.Kind != Kind.Name || tokens.Previous != first)
            return new Side(value);
        List<Token> names = [first];
        while (listAllowed && tokens.Current.Kind == Kind.Comma && (goesOn is null || ListGoesOn(names.Count)))
        {
            tokens.Take();
            names.Add(tokens.Expect(Kind.Name, "the name of a variable"));
            scope.ValueOf(names[^1]);
        }

        return new Side(value, names);
    }

    /// <summary>Tells the one statement <c>0 &lt;= x, y &lt;= 5</c> from the two of <c>0 &lt;= x, x + y &lt;= 5</c>.</summary>
    private bool ListGoesOn(int count)
    {
        Token next = tokens.After(tokens.Current);
        return count > 1 || (next is { Kind: Kind.Name, StartsLine: false } && next.Name != tokens.Previous.Name
            && tokens.After(next) is var after && (after.IsRelation || after.StartsLine || after.Kind == Kind.Comma));
    }

    /// <summary>After a comparison, lines that start with a sign continue it, unless they hold a comparison themselves.</summary>
    private bool GoesOn(Token statement, bool mayBeRange)
    {
        Token sign = tokens.Current, token = sign;
        if (sign.Start < continuedUntil)
            return true;
        bool firstLine = true;
        for (int depth = 0; !token.IsRelation;)
        {
            depth += token.Kind switch { Kind.Open => 1, Kind.Close => -1, _ => 0 };
            bool dangles = depth > 0 || token.Kind is >= Kind.Plus and <= Kind.Power;
            token = tokens.After(token);
            if (token.Kind is Kind.End or Kind.Semicolon || (!dangles && token.Kind is Kind.Comma or Kind.And)
                || (!dangles && token is { StartsLine: true, IsSign: false, IsRelation: false }))
            {
                continuedUntil = token.Start;
                return true;
            }

            firstLine &= dangles || !token.StartsLine;
        }

        if (firstLine && !(mayBeRange && (sign.Kind == Kind.Plus || Column(sign) > Column(statement))))
            return false;
        throw tokens.Source.Fault(sign.Start, "this line may continue the one above or start a constraint; expected the sign "
            + "at the end of the line above for the one, or a \";\" there for the other");
    }

    private int Column(Token token) => token.Start - tokens.Source.StartOfLine(token.Start);

    /// <summary>Takes the last word of <c>x, y integer</c> or <c>x &gt;= 0 integer</c>.</summary>
    private bool AcceptKind(List<Token> names)
    {
        if (tokens.Current is not { Kind: Kind.Integer or Kind.Binary or Kind.Free, StartsLine: false } word
            || tokens.After(word) is { Kind: Kind.Name, StartsLine: false })
        {
            return false;
        }

        Restrict(names, tokens.Take().Kind);
        return true;
    }

    private void Restrict(List<Token> names, Kind kind)
    {
        (double lower, double upper) = kind == Kind.Binary ? (0, 1) : (double.NegativeInfinity, double.PositiveInfinity);
        foreach (Token name in names)
        {
            int index = scope.IndexOf(name, mayBeNew: false);
            Variable variable = scope.Variables[index];
            if (kind == Kind.Free && variable is { Lower: > double.NegativeInfinity } or { Upper: < double.PositiveInfinity })
                throw tokens.Source.Fault(name.Start, "expected a variable without bounds after \"free\", but this has some");
            scope.Restrict(index, lower, upper, integer: kind != Kind.Free);
        }
    }

    private static Kind Mirror(Kind relation) =>
        relation switch { Kind.AtMost => Kind.AtLeast, Kind.AtLeast => Kind.AtMost, _ => relation };

    private static (double Lower, double Upper) Limits(Kind relation, double limit) =>
        (relation == Kind.AtMost ? double.NegativeInfinity : limit, relation == Kind.AtLeast ? double.PositiveInfinity : limit);

    /// <summary>One side of a comparison, and its names if it is nothing but names.</summary>
    private sealed record Side(Expression Value, List<Token>? Names = null);
}

namespace FracKernel.Formats.Text;

/// <summary>
/// Parses by recursive descent:
/// <code>
/// sum     = signed product {sign product}
/// product = power {["*" | "/"] power}
/// power   = atom ["^" power]
/// atom    = number | name | "(" sum ")" | "|" sum "|" | function "(" sum {"," sum} ")"
/// </code>
/// </summary>
internal sealed class ExpressionParser(Lexer tokens, Scope scope, Allowance allowance)
{
    private int depth;
    private bool insideBars;

    /// <summary>The operator or bracket at which an <see cref="UnsupportedException"/> arose.</summary>
    public int Blamed { get; set; }

    /// <summary>Parses a sum. <paramref name="goesOn"/> says whether a sign that starts a line belongs to it.</summary>
    public Expression Sum(Func<bool>? goesOn = null)
    {
        Expression sum = SignedProduct();
        while (tokens.Current is { IsSign: true } sign && (!sign.StartsLine || goesOn is null || goesOn()))
        {
            Expression next = SignedProduct();
            sum = At(sign, sum).Plus(next);
        }

        return sum;
    }

    private Expression SignedProduct() => TakeSigns() ? Product().Scale(-1) : Product();

    private Expression SignedPower() => TakeSigns() ? Power().Scale(-1) : Power();

    /// <summary>Takes any signs, and tells whether they make a minus.</summary>
    private bool TakeSigns()
    {
        bool negative = false;
        while (tokens.Current.IsSign)
            negative ^= tokens.Take().Kind == Kind.Minus;
        return negative;
    }

    private Expression Product()
    {
        Expression product = Power();
        for (bool afterDivision = false; ;)
        {
            Token operation = tokens.Current;
            if (operation.Kind is Kind.Times or Kind.Divide)
                tokens.Take();
            else if (!StartsFactor(operation))
                return product;
            else if (afterDivision && (product.Constant is null || operation.Start == tokens.Previous.End))
                throw tokens.Source.Fault(operation.Start, "a / b c can be read in two ways; expected a / (b c) or a / b * c");

            bool bracketed = tokens.Current.Kind == Kind.Open;
            Expression factor = SignedPower();
            afterDivision = operation.Kind == Kind.Divide;
            Blamed = operation.Start;
            product = allowance.Spend(afterDivision ? product.Over(factor, keep: bracketed) : product.Times(factor));
        }
    }

    private bool StartsFactor(Token token) => !token.StartsLine
        && (token.Kind is Kind.Name or Kind.Open or Kind.Abs or Kind.Sqrt or Kind.Min or Kind.Max
            || (token.Kind == Kind.Bar && !insideBars));

    private Expression Power()
    {
        if (++depth > Limits.Nesting)
            throw tokens.Source.Fault(tokens.Current.Start, $"expressions may be nested {Limits.Nesting} deep at most");
        Expression value = Atom();
        if (tokens.Current is { Kind: Kind.Squared or Kind.Power } operation)
        {
            double? exponent = tokens.Take().Kind == Kind.Squared ? 2 : SignedPower().Constant;
            value = At(operation, value).Power(exponent ?? throw new UnsupportedException("expected a number as the power"));
        }

        depth--;
        return allowance.Spend(value);
    }

    private Expression Atom()
    {
        Token first = tokens.Current;
        switch (first.Kind)
        {
            case Kind.Number:
                return new Expression(tokens.Take().Number);
            case Kind.Name:
                tokens.Take();
                return tokens.Current.Kind == Kind.Open && tokens.Current.Start == first.End && !scope.IsKnown(first.Name)
                    ? throw tokens.Source.Fault(first.Start, "expected one of the functions abs, sqrt, max and min, "
                        + $"or a * between {Excerpt.Quote(first.Name)} and the bracket")
                    : scope.ValueOf(first);
            case Kind.Open:
                return Enclosed(list: false)[0];
            case Kind.Bar:
                return At(first, Enclosed(list: false)[0]).Abs();
            case Kind.Abs or Kind.Sqrt or Kind.Min or Kind.Max when tokens.After(first).Kind == Kind.Open:
                return Call(tokens.Take());
            default:
                throw tokens.Expected(first.Kind == Kind.Infinity ? "a finite number" : "a number, a variable or \"(\"");
        }
    }

    private Expression Call(Token function)
    {
        List<Expression> arguments = At(function, Enclosed(list: function.Kind is Kind.Min or Kind.Max));
        return function.Kind switch
        {
            Kind.Abs => arguments[0].Abs(),
            Kind.Sqrt => arguments[0].Power(0.5),
            _ => Expression.Extreme(function.Kind == Kind.Max ? Aggregate.Max : Aggregate.Min, arguments),
        };
    }

    private List<Expression> Enclosed(bool list)
    {
        (Token opening, bool outside) = (tokens.Take(), insideBars);
        insideBars = opening.Kind == Kind.Bar;
        List<Expression> items = [Sum()];
        while (list && tokens.Accept(Kind.Comma))
            items.Add(Sum());
        char closing = tokens.Source[opening.Start] switch { '(' => ')', '[' => ']', _ => '|' };
        if (tokens.Source[tokens.Current.Start] != closing)
        {
            throw tokens.Current.StartsLine
                ? tokens.Source.Fault(opening.Start, $"expected a \"{closing}\" to close this, or an operator between its lines")
                : tokens.Expected(list ? $"an operator, \",\" or \"{closing}\"" : $"an operator or \"{closing}\"");
        }

        tokens.Take();
        insideBars = outside;
        return items;
    }

    /// <summary>Notes where the operation that comes next stands, and passes its operand on.</summary>
    private T At<T>(Token operation, T operand)
    {
        Blamed = operation.Start;
        return operand;
    }
}

namespace FracKernel.Formats.Text;

/// <summary>
/// The value of what has been parsed: fractions plus a polynomial, or the largest or least of some fractions.
/// Each operation uses up its operands, so that a long sum takes linear time.
/// </summary>
internal sealed class Expression(Polynomial rest)
{
    private const string OneTerm = "one ratio, with abs(...) or ^2 around it at most";

    public Expression(double constant)
        : this(new Polynomial(constant))
    {
    }

    private Expression(Fraction fraction)
        : this(0) => Fractions.Add(fraction);

    public Aggregate Aggregate { get; private set; }

    public List<Fraction> Fractions { get; } = [];

    /// <summary>What is added to the fractions.</summary>
    public Polynomial Rest { get; } = rest;

    /// <summary>The value, if no variable appears.</summary>
    public double? Constant => Fractions.Count == 0 && Rest.IsConstant ? Rest.Constant : null;

    /// <summary>The number of terms that are held.</summary>
    public long Size => Rest.Count + Fractions.Sum(fraction => 1L + fraction.Above.Inside.Count + fraction.Below.Inside.Count);

    public bool IsPolynomial => Aggregate == Aggregate.Sum && Fractions.TrueForAll(fraction => fraction.IsPolynomial);

    public static Expression Extreme(Aggregate aggregate, List<Expression> arguments)
    {
        if (arguments.TrueForAll(argument => argument.Constant is not null))
            return new(aggregate == Aggregate.Max ? arguments.Max(a => a.Rest.Constant) : arguments.Min(a => a.Rest.Constant));
        var result = new Expression(0) { Aggregate = aggregate };
        foreach (Expression argument in arguments)
        {
            result.Fractions.AddRange(argument.Aggregate == aggregate
                ? argument.Terms()
                : [argument.AsFraction($"each part of {Words.Of(aggregate)}(...) to be {OneTerm}")]);
        }

        return result;
    }

    public Expression Copy()
    {
        var copy = new Expression(Rest.Copy()) { Aggregate = Aggregate };
        copy.Fractions.AddRange(Fractions);
        return copy;
    }

    public Expression Plus(Expression other)
    {
        if (Aggregate != Aggregate.Sum ? other.Fractions.Count > 0 : other.Aggregate != Aggregate.Sum && Fractions.Count > 0)
            throw new UnsupportedException("max(...) and min(...) cannot be added to other terms");
        Aggregate = Aggregate == Aggregate.Sum ? other.Aggregate : Aggregate;
        Fractions.AddRange(other.Fractions);
        Rest.Add(other.Rest);
        return this;
    }

    public Expression Scale(double factor, double divisor = 1)
    {
        Rest.Scale(factor, divisor);
        for (int i = 0; i < Fractions.Count; i++)
            Fractions[i] = Fractions[i] with { Weight = Fractions[i].Weight * factor / divisor };
        if (Aggregate != Aggregate.Sum && (factor < 0) != (divisor < 0))
            Aggregate = Aggregate == Aggregate.Max ? Aggregate.Min : Aggregate.Max;
        return this;
    }

    public Expression Times(Expression other) =>
        Constant is { } left ? other.Scale(left)
        : other.Constant is { } right ? Scale(right)
        : IsPolynomial && other.IsPolynomial ? new Expression(MultiplyOut().Times(other.MultiplyOut()))
        : new Expression(AsFactor().Times(other.AsFactor()));

    /// <summary>Divides. A number as divisor is folded in, unless <paramref name="keep"/> asks for a term of its own.</summary>
    public Expression Over(Expression divisor, bool keep)
    {
        if (divisor.Constant is { } number && !(keep && Constant is null && (IsPolynomial || Only is { IsPlain: true })))
            return number != 0 ? Scale(1, number) : throw new UnsupportedException("this divides by zero");

        // c / g^2 = c (1 / g)^2 keeps the forms linear, and so does f^2 / g^2 = (f / g)^2.
        if (Constant is { } weight && divisor.Only is { IsPlain: false, IsBare: true } whole)
            return new Expression(new Fraction(Part.One, Part.One, weight, whole.Transform).Over(whole));
        return Only is { Transform: Transform.Square } square && divisor.Only is { Transform: Transform.Square } other
            ? new Expression(square.Over(other))
            : new Expression(AsFactor().Over(divisor.AsFactor()));
    }

    public Expression Power(double exponent) => (Constant, exponent) switch
    {
        ({ } number, _) => Math.Pow(number, exponent) is var power && double.IsFinite(power)
            ? new Expression(power)
            : throw new UnsupportedException("this is not a finite real number"),
        (_, 2) => Square(),
        (_, 1) => this,
        (_, 0.5) => Root(),
        (_, -2) => new Expression(1).Over(this, keep: false).Square(),
        (_, -1 or -0.5) => new Expression(1).Over(Power(-exponent), keep: false),
        _ => throw new UnsupportedException("expected a power of 2, 1 or 0.5, or the negative of one"),
    };

    public Expression Abs()
    {
        if (Constant is { } number)
            return new Expression(Math.Abs(number));
        Fraction inside = AsFraction("one ratio inside abs(...)");
        Transform transform = inside.IsPlain ? Transform.Abs : inside.Transform;
        return new Expression(inside with { Weight = Math.Abs(inside.Weight), Transform = transform, LacksSign = false });
    }

    /// <summary>The polynomial that this is, given <see cref="IsPolynomial"/>.</summary>
    public Polynomial MultiplyOut()
    {
        foreach (Fraction fraction in Fractions)
            Rest.Add(fraction.MultiplyOut());
        Fractions.Clear();
        return Rest;
    }

    /// <summary>The terms of this as an objective, in the order written, and then what is not a ratio.</summary>
    public List<Fraction> Terms()
    {
        if (Aggregate != Aggregate.Sum)
        {
            return Fractions.ConvertAll(fraction => (Rest.IsConstant ? fraction.Plus(Rest.Constant) : null)
                ?? throw new UnsupportedException("only a number can be added to max(...) or min(...), of plain ratios"));
        }

        // One ratio stays one, for which the methods are strongest; and x^2 + x*y is one quadratic form.
        if (Rest.IsConstant && Fractions is [var only] && only.Plus(Rest.Constant) is { } shifted)
            return [shifted];
        if (Rest.IsQuadratic)
        {
            Fractions.FindAll(fraction => fraction.IsPolynomial).ForEach(fraction => Rest.Add(fraction.MultiplyOut()));
            Fractions.RemoveAll(fraction => fraction.IsPolynomial);
        }

        return Rest is { IsConstant: true, Constant: 0 } && Fractions.Count > 0 ? Fractions : [.. Fractions, Whole(Rest)];
    }

    private Fraction? Only =>
        Aggregate == Aggregate.Sum && Fractions is [var only] && Rest is { IsConstant: true, Constant: 0 } ? only : null;

    private static Fraction Whole(Polynomial polynomial) => new(new Part(polynomial), Part.One) { IsBare = true };

    private Fraction AsFraction(string expected) =>
        Only ?? (IsPolynomial ? Whole(MultiplyOut()) : null)
        ?? (Aggregate == Aggregate.Sum && Fractions is [var only] && Rest.IsConstant ? only.Plus(Rest.Constant) : null)
        ?? throw new UnsupportedException($"expected {expected}");

    private Fraction AsFactor() =>
        IsPolynomial ? Whole(MultiplyOut()) : AsFraction("a number to multiply or divide a sum of ratios, max(...) or min(...)");

    private Expression Square()
    {
        Fraction inside = AsFraction("one ratio under ^2");
        return inside.Transform == Transform.Square
            ? throw new UnsupportedException("a square cannot be squared again")
            : new(inside with { Weight = inside.Weight * inside.Weight, Transform = Transform.Square, LacksSign = false });
    }

    private Expression Root()
    {
        const string Expected = "a linear or quadratic form inside sqrt(...), or one ratio of them";
        Fraction inside = IsPolynomial ? Whole(MultiplyOut()) : AsFraction(Expected);
        if (!inside.IsPlain || inside.Above.UnderRoot || inside.Below.UnderRoot)
            throw new UnsupportedException($"expected {Expected}");
        var above = new Part(inside.Above.Inside.Copy().Scale(inside.Weight), UnderRoot: true);
        return new Expression(new Fraction(above, inside.Below with { UnderRoot = !inside.Below.IsOne }));
    }
}

namespace FracKernel.Formats.Text;

/// <summary>Turns limits on expressions into linear rows and rows that limit a ratio.</summary>
internal sealed class RowList(Allowance allowance)
{
    private const string TooLarge = "a number here is too large for double precision";

    private readonly List<(Polynomial Form, Polynomial? Denominator, double Lower, double Upper, string? Name)> rows = [];

    public void Add(Expression value, double lower, double upper, string? name)
    {
        // The largest is below a limit if each one is.
        if (value.Aggregate != Aggregate.Sum && double.IsFinite(value.Aggregate == Aggregate.Max ? lower : upper))
            throw new UnsupportedException("max(...) can be limited only from above, and min(...) only from below");
        bool rowForEach = value.Aggregate != Aggregate.Sum || value.Fractions.Count == 1;
        if (rowForEach && value.Rest.IsConstant)
        {
            foreach (Fraction fraction in value.Fractions)
                Add(fraction, Shift(lower, value.Rest.Constant), Shift(upper, value.Rest.Constant), name);
        }
        else if (rowForEach && !value.Rest.IsQuadratic && value.Fractions.TrueForAll(IsPiecewiseLinear))
        {
            foreach (Fraction piece in value.Fractions)
                Add(piece, value.Rest, lower, upper, name);
        }
        else if (value.IsPolynomial && value.MultiplyOut() is { IsQuadratic: false } form)
        {
            Add(form, null, lower, upper, name);
        }
        else
        {
            throw NotLinear();
        }
    }

    public IEnumerable<Constraint> ToConstraints(int variables) => rows.Select(row =>
        new Constraint(row.Form.ToForm(variables), row.Lower, row.Upper, row.Name)
        {
            Denominator = row.Denominator?.ToForm(variables),
        });

    private static UnsupportedException NotLinear() =>
        new("expected a linear constraint, or one linear ratio that is compared with numbers");

    private static UnsupportedException NotConvex() => new("abs(...) can be limited only from above");

    private static bool IsPiecewiseLinear(Fraction piece) =>
        piece is { IsBare: true, IsLinear: true, Transform: not Transform.Square };

    private static double Shift(double limit, double constant) =>
        double.IsFinite(constant) && double.IsFinite(limit - constant) == double.IsFinite(limit)
            ? limit - constant
            : throw new UnsupportedException(TooLarge);

    private void Add(Fraction ratio, double lower, double upper, string? name)
    {
        if (!ratio.IsLinear || ratio.Transform == Transform.Square || ratio.LacksSign)
            throw NotLinear();
        if (ratio.Transform == Transform.Abs)
        {
            // 0 <= w |r| <= u is -u <= w r <= u.
            (lower, upper) = ratio.Weight < 0 ? (-upper, -lower) : (lower, upper);
            lower = lower <= 0 ? -upper : throw NotConvex();
        }

        Add(ratio.Above.Inside.Copy().Scale(ratio.Weight), ratio.IsBare ? null : ratio.Below.Inside, lower, upper, name);
    }

    /// <summary>w |f| + rest is the larger of w f + rest and -w f + rest, or the lesser if w is negative.</summary>
    private void Add(Fraction piece, Polynomial rest, double lower, double upper, string? name)
    {
        if (!piece.IsPlain && double.IsFinite(piece.Weight < 0 ? upper : lower))
            throw NotConvex();
        Add(rest.Copy().Add(piece.Above.Inside, piece.Weight), null, lower, upper, name);
        if (!piece.IsPlain)
            Add(rest.Copy().Add(piece.Above.Inside, -piece.Weight), null, lower, upper, name);
    }

    private void Add(Polynomial form, Polynomial? denominator, double lower, double upper, string? name)
    {
        allowance.Spend(form.Count + (denominator?.Count ?? 0));
        if (!form.IsFinite || denominator is { IsFinite: false })
            throw new UnsupportedException(TooLarge);
        double constant = denominator is null ? form.Constant : 0;
        rows.Add((form.Add(new Polynomial(-constant)), denominator, Shift(lower, constant), Shift(upper, constant), name));
    }
}

namespace FracKernel.Formats.Text;

/// <summary>A numerator or denominator: a polynomial, or its square root.</summary>
internal readonly record struct Part(Polynomial Inside, bool UnderRoot = false)
{
    public static Part One => new(new Polynomial(1));

    public bool IsConstant => !UnderRoot && Inside.IsConstant;

    public bool IsOne => IsConstant && Inside.Constant == 1;

    public bool IsLinear => !UnderRoot && !Inside.IsQuadratic;

    public Part Times(Part other) =>
        IsOne ? other
        : other.IsOne ? this
        : UnderRoot || other.UnderRoot ? throw new UnsupportedException("a square root can be multiplied only by a number")
        : new Part(Inside.Times(other.Inside));
}

/// <summary>A term while it is parsed, before the number of variables is known: weight * transform(above / below).</summary>
internal sealed record Fraction(Part Above, Part Below, double Weight = 1, Transform Transform = Transform.Identity)
{
    /// <summary>Whether it was written abs(above) / below, so that it still lacks the sign of the denominator.</summary>
    public bool LacksSign { get; init; }

    /// <summary>Whether it was written with no denominator.</summary>
    public bool IsBare { get; init; }

    public bool IsPlain => Transform == Transform.Identity;

    public bool IsLinear => Above.IsLinear && Below.IsLinear;

    public bool IsFinite => double.IsFinite(Weight) && Above.Inside.IsFinite && Below.Inside.IsFinite;

    /// <summary>Whether it can be multiplied out, as x / (2) and (x + 1)^2 can.</summary>
    public bool IsPolynomial => Below.IsConstant && Below.Inside.Constant != 0 && !Above.UnderRoot
        && (IsPlain || (Transform == Transform.Square && Above.IsLinear));

    public Polynomial MultiplyOut()
    {
        Polynomial quotient = Above.Inside.Copy().Scale(1, Below.Inside.Constant);
        return (IsPlain ? quotient : quotient.Times(quotient)).Scale(Weight);
    }

    /// <summary>w f / g + c = (w f + c g) / g; null if that is no term.</summary>
    public Fraction? Plus(double constant) =>
        constant == 0 ? this
        : IsPlain && !Above.UnderRoot && !Below.UnderRoot
            ? new Fraction(new Part(Above.Inside.Copy().Scale(Weight).Add(Below.Inside, constant)), Below)
        : null;

    public Fraction Times(Fraction other) => Transform == other.Transform && !LacksSign && !other.LacksSign
        ? new Fraction(Above.Times(other.Above), Below.Times(other.Below), Weight * other.Weight, Transform)
        : throw new UnsupportedException("abs(...) and the square of a ratio can be multiplied only by a number");

    public Fraction Over(Fraction divisor)
    {
        // Turning a ratio over would forget that its denominator must not be zero.
        if (!divisor.Below.IsOne)
            throw new UnsupportedException("a denominator cannot hold a ratio; multiply it out");
        bool lacksSign = Transform == Transform.Abs && Below.IsOne && divisor.IsPlain;
        return lacksSign || (Transform == divisor.Transform && !LacksSign)
            ? new Fraction(Above, Below.Times(divisor.Above), Weight / divisor.Weight, Transform) { LacksSign = lacksSign }
            : throw new UnsupportedException("expected abs(...) or ^2 around the whole ratio");
    }

    /// <summary>Settles abs(f) / g = sign(g) abs(f / g), where the variables' bounds show the sign.</summary>
    public Fraction WithSign(IReadOnlyList<Variable> variables)
    {
        if (!LacksSign || Below.UnderRoot)
            return this;
        LinearForm form = Below.Inside.ToForm(variables.Count);
        (double least, double most) = (form.Constant, form.Constant);
        for (int k = 0; k < form.Coefficients.Length; k++)
        {
            (double slope, Variable variable) = (form.Coefficients[k], variables[form.IndexOf(k)]);
            least += slope == 0 ? 0 : Math.Min(slope * variable.Lower, slope * variable.Upper);
            most += slope == 0 ? 0 : Math.Max(slope * variable.Lower, slope * variable.Upper);
        }

        return Below.IsLinear && (least >= 0 || most <= 0)
            ? this with { Weight = least >= 0 ? Weight : -Weight, LacksSign = false }
            : throw new UnsupportedException("the bounds do not show the sign of g in abs(f) / g; expected abs(f / g)");
    }

    public Term ToTerm(int variables) => new(Above.Inside.ToForm(variables), Below.Inside.ToForm(variables), Weight, Transform)
    {
        NumeratorCurvature = CurvatureOf(Above, variables),
        DenominatorCurvature = CurvatureOf(Below, variables),
    };

    private static Curvature? CurvatureOf(Part part, int variables) =>
        !part.IsLinear && part.Inside.ToMatrix(variables) is var matrix && (matrix.Length > 0 || part.UnderRoot)
            ? new Curvature(matrix, part.UnderRoot)
            : null;
}

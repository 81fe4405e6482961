namespace FracKernel.Applications.Verification;

/// <summary>An exact affine function. Only the slopes that are not zero are kept, in order of variable.</summary>
internal sealed record Affine((int Variable, Rational Value)[] Slopes, Rational Constant)
{
    /// <summary>The largest slope in size.</summary>
    public Rational Steepest => Slopes.Aggregate(default(Rational), (most, slope) => Rational.Max(most, slope.Value.Abs()));

    public static Affine operator *(Rational factor, Affine a) => new(
        factor.Sign == 0 ? [] : Array.ConvertAll(a.Slopes, slope => (slope.Variable, factor * slope.Value)), factor * a.Constant);

    public static Affine operator -(Affine a, Affine b)
    {
        var slopes = new List<(int, Rational)>(Math.Max(a.Slopes.Length, b.Slopes.Length));
        static int VariableAt(Affine form, int k) => k < form.Slopes.Length ? form.Slopes[k].Variable : int.MaxValue;
        for (int p = 0, q = 0; Math.Min(VariableAt(a, p), VariableAt(b, q)) is var j and < int.MaxValue;)
        {
            Rational left = VariableAt(a, p) == j ? a.Slopes[p++].Value : 0;
            Rational right = VariableAt(b, q) == j ? b.Slopes[q++].Value : 0;
            if (left - right is { Sign: not 0 } slope)
                slopes.Add((j, slope));
        }

        return new([.. slopes], a.Constant - b.Constant);
    }

    /// <exception cref="ArgumentException">A number is not finite, or the form has more variables than the problem.</exception>
    public static Affine Of(LinearForm form, int variables)
    {
        var slopes = new List<(int, Rational)>();
        for (int k = 0; k < form.Coefficients.Length; k++)
        {
            if (form.IndexOf(k) >= variables || (form.IsDense && form.Coefficients.Length != variables))
                throw new ArgumentException($"a form's coefficients do not match the {variables} variables");
            if (form.Coefficients[k] != 0)
                slopes.Add((form.IndexOf(k), form.Coefficients[k]));
        }

        return new([.. slopes], form.Constant);
    }

    public Rational At(Rational[] x) => Along(x) + Constant;

    public Rational Along(Rational[] direction) => Rational.Sum(Slopes.Select(slope => slope.Value * direction[slope.Variable]));

    /// <summary>The sum of |a_j x_j|.</summary>
    public Rational TermsAt(Rational[] x) => Rational.Sum(Slopes.Select(slope => (slope.Value * x[slope.Variable]).Abs()));

    /// <summary>What a row's tolerance is relative to: the larger of its largest coefficient and the sum of |a_j x_j|.</summary>
    public Rational SizeAt(Rational[] x) => Rational.Max(Steepest, TermsAt(x));
}

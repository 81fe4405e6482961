namespace FracKernel.Auditing;

/// <summary>A number High + Low with twice the precision of a double. High is the number rounded.</summary>
internal readonly record struct Doubled(double High, double Low)
{
    public static implicit operator Doubled(double value) => new(value, 0);

    public static Doubled operator -(Doubled value) => new(-value.High, -value.Low);

    public static Doubled operator +(Doubled a, Doubled b)
    {
        Doubled sum = Sum(a.High, b.High);
        return Sum(sum.High, sum.Low + (a.Low + b.Low));
    }

    public static Doubled operator -(Doubled a, Doubled b) => a + -b;

    public static Doubled operator *(Doubled a, Doubled b)
    {
        double product = a.High * b.High;
        return Sum(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + (a.High * b.Low + a.Low * b.High));
    }

    public static Doubled operator /(Doubled a, Doubled b)
    {
        double quotient = a.High / b.High;
        return Sum(quotient, (a - quotient * b).High / b.High);
    }

    /// <summary>a + b, without any rounding.</summary>
    public static Doubled Sum(double a, double b)
    {
        double sum = a + b, added = sum - a;
        return new(sum, a - (sum - added) + (b - added));
    }

    /// <summary>The square root. A number that rounding has made negative counts as zero.</summary>
    public Doubled Root()
    {
        Doubled root = Math.Sqrt(High);
        return High > 0 ? Sum(root.High, (this - root * root).High / (2 * root.High)) : 0;
    }
}

using System.Numerics;

namespace FracKernel.Tests.Support;

/// <summary>An exact fraction, which shares no code with the library. It is not reduced: the tests' sums are short.</summary>
internal readonly struct Rational(BigInteger top, BigInteger bottom)
{
    private readonly BigInteger top = bottom.Sign < 0 ? -top : top, bottom = BigInteger.Abs(bottom);

    public int Sign => top.Sign;

    public static implicit operator Rational(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        long mantissa = checked((long)Math.ScaleB(value, -exponent));
        int zeros = mantissa == 0 ? 0 : BitOperations.TrailingZeroCount(mantissa);
        return Scaled(mantissa >> zeros, exponent + zeros);
    }

    public static Rational operator +(Rational a, Rational b) =>
        a.bottom == b.bottom ? new(a.top + b.top, a.bottom)
        : !a.bottom.IsPowerOfTwo || !b.bottom.IsPowerOfTwo ? new(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom)
        : a.bottom > b.bottom ? new(a.top + (b.top << (int)(a.bottom.GetBitLength() - b.bottom.GetBitLength())), a.bottom)
        : b + a;

    public static Rational operator -(Rational a, Rational b) => a + new Rational(-b.top, b.bottom);

    public static Rational operator *(Rational a, Rational b) => new(a.top * b.top, a.bottom * b.bottom);

    public static Rational operator /(Rational a, Rational b) => new(a.top * b.bottom, a.bottom * b.top);

    public static bool operator <=(Rational a, Rational b) => (a - b).Sign <= 0;

    public static bool operator >=(Rational a, Rational b) => b <= a;

    public static Rational Dot(ReadOnlySpan<double> form, ReadOnlySpan<Rational> y)
    {
        Rational sum = 0;
        for (int j = 0; j < form.Length; j++)
            sum += form[j] * y[j];
        return sum;
    }

    public Rational Abs() => new(BigInteger.Abs(top), bottom);

    /// <summary>The leading bits, give or take one. This keeps a long sum short.</summary>
    public Rational Rounded(int bits = 200) => Scaled(Leading(bits, out int shift), -shift);

    /// <summary>The square root to 200 bits, by Newton's method; 0 for a negative number.</summary>
    public Rational Root()
    {
        Rational root = Sign > 0 ? Math.Sqrt(ToDouble()) : 0;
        for (int step = 0; step < 3 && Sign > 0; step++)
            root = (0.5 * (root + this / root)).Rounded();
        return root;
    }

    public double ToDouble() => Math.ScaleB((double)Leading(80, out int shift), -shift);

    private static Rational Scaled(BigInteger mantissa, int exponent) =>
        exponent >= 0 ? new(mantissa << exponent, 1) : new(mantissa, BigInteger.One << -exponent);

    private BigInteger Leading(int bits, out int shift)
    {
        shift = (int)(bottom.GetBitLength() - top.GetBitLength()) + bits;
        return shift >= 0 ? (top << shift) / bottom : top / (bottom << -shift);
    }
}

using System.Numerics;

namespace FracKernel.Tests.Support;

/// <summary>An exact fraction, which shares no code with the library. It is not reduced: the tests' sums are short.</summary>
internal readonly struct Rational(BigInteger top, BigInteger bottom)
{
    private readonly BigInteger top = top * bottom.Sign, bottom = BigInteger.Abs(bottom);

    public int Sign => top.Sign;

    public static implicit operator Rational(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        var mantissa = new BigInteger(Math.ScaleB(value, -exponent));
        return exponent >= 0 ? new Rational(mantissa << exponent, 1) : new Rational(mantissa, BigInteger.One << -exponent);
    }

    public static Rational operator +(Rational a, Rational b) =>
        a.bottom == b.bottom ? new(a.top + b.top, a.bottom) : new(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom);

    public static Rational operator -(Rational a, Rational b) => a + -1 * b;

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

    public double ToDouble()
    {
        int shift = (int)(bottom.GetBitLength() - top.GetBitLength()) + 80;
        return Math.ScaleB((double)(shift >= 0 ? (top << shift) / bottom : top / (bottom << -shift)), -shift);
    }
}

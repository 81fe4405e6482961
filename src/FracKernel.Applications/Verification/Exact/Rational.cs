using System.Numerics;

namespace FracKernel.Applications.Verification;

/// <summary>top * 2^exponent / bottom, exactly. It is not reduced: sums and products of doubles keep bottom at 1.</summary>
internal readonly struct Rational : IComparable<Rational>
{
    private const int Digits = 130;

    private readonly BigInteger top, bottomLessOne;
    private readonly int exponent;

    public Rational(BigInteger top, BigInteger bottom, int exponent = 0) =>
        (this.top, bottomLessOne, this.exponent) = (bottom.Sign < 0 ? -top : top, BigInteger.Abs(bottom) - 1, exponent);

    public int Sign => top.Sign;

    private BigInteger Bottom => bottomLessOne + 1;

    /// <summary>The binary logarithm of the size, to within 1.</summary>
    private int Order => (int)(BigInteger.Abs(top).GetBitLength() - Bottom.GetBitLength()) + exponent;

    public static implicit operator Rational(double value)
    {
        if (!double.IsFinite(value))
            throw new ArgumentException("a number is not finite");
        if (value == 0)
            return default;
        int exponent = Math.ILogB(value) - 52;
        long mantissa = (long)Math.ScaleB(value, -exponent);
        int zeros = BitOperations.TrailingZeroCount(mantissa);
        return new(mantissa >> zeros, 1, exponent + zeros);
    }

    public static Rational operator +(Rational a, Rational b)
    {
        if (a.Sign == 0 || b.Sign == 0)
            return a.Sign == 0 ? b : a;
        int least = Math.Min(a.exponent, b.exponent);
        (BigInteger left, BigInteger right) = (a.top << (a.exponent - least), b.top << (b.exponent - least));
        return a.bottomLessOne == b.bottomLessOne
            ? new(left + right, a.Bottom, least)
            : new(left * b.Bottom + right * a.Bottom, a.Bottom * b.Bottom, least);
    }

    public static Rational operator -(Rational a) => new(-a.top, a.Bottom, a.exponent);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) => new(a.top * b.top, a.Bottom * b.Bottom, a.exponent + b.exponent);

    public static Rational operator /(Rational a, Rational b) =>
        b.Sign == 0 ? throw new DivideByZeroException() : new(a.top * b.Bottom, a.Bottom * b.top, a.exponent - b.exponent);

    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    public static bool operator >(Rational a, Rational b) => b < a;

    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Rational a, Rational b) => b <= a;

    public static Rational Max(Rational a, Rational b) => a < b ? b : a;

    public static Rational Min(Rational a, Rational b) => a < b ? a : b;

    public static Rational Sum(IEnumerable<Rational> numbers) => numbers.Aggregate(default(Rational), (sum, next) => sum + next);

    /// <summary>The numbers times one positive factor that makes them all whole.</summary>
    public static BigInteger[] Whole(Rational[] numbers)
    {
        int least = numbers.Where(number => number.Sign != 0).Select(number => number.exponent).DefaultIfEmpty().Min();
        BigInteger common = numbers.Select(number => number.Bottom).Distinct().Aggregate(BigInteger.One, BigInteger.Multiply);
        return Array.ConvertAll(numbers, number => (number.top * (common / number.Bottom)) << (number.exponent - least));
    }

    public int CompareTo(Rational other) => (this - other).Sign;

    public Rational Abs() => Sign < 0 ? -this : this;

    /// <summary>Rounds towards zero, by less than 2^-128 min(1, |this|), to a number that is cheap to add.</summary>
    public Rational Shorten()
    {
        int places = Digits - Math.Min(Order, 0);
        return new(Scaled(places), 1, -places);
    }

    /// <summary>The square root, rounded down by less than 2^-128 min(1, root).</summary>
    public Rational Root()
    {
        int places = Digits - Math.Min(Order / 2, 0);
        BigInteger square = Scaled(2 * places), root = BigInteger.One << (int)(square.GetBitLength() / 2 + 1);
        while (root * root > square)
            root = (root + square / root) >> 1;
        return new(root, 1, -places);
    }

    /// <summary>A double within one unit in the last place; infinite beyond their range.</summary>
    public double ToDouble() => Math.ScaleB((double)Scaled(64 - Order), Order - 64);

    /// <summary>A double that is not above this number.</summary>
    public double RoundDown()
    {
        double value = Math.Min(ToDouble(), double.MaxValue);
        while (double.IsFinite(value) && value > this)
            value = Math.BitDecrement(value);
        return value;
    }

    public double RoundUp() => -(-this).RoundDown();

    /// <summary>The whole part of this * 2^places.</summary>
    private BigInteger Scaled(int places) =>
        exponent + places is var shift && shift >= 0 ? (top << shift) / Bottom : top / (Bottom << -shift);
}

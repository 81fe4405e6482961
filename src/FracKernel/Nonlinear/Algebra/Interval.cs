using FracKernel.Parametric;

namespace FracKernel.Nonlinear;

/// <summary>
/// A range of numbers, whose arithmetic rounds outwards. An end may be infinite, and an exact zero stays exact.
/// </summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public static Interval All => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval NonNegative => new(0, double.PositiveInfinity);

    public double Width => Upper - Lower;

    /// <summary>The least absolute value.</summary>
    public double Least => Lower > 0 ? Lower : Upper < 0 ? -Upper : 0;

    /// <summary>The greatest absolute value.</summary>
    public double Magnitude => Math.Max(-Lower, Upper);

    /// <summary>1 or -1 if every number has that sign; otherwise 0.</summary>
    public int Sign => Lower > 0 ? 1 : Upper < 0 ? -1 : 0;

    public bool Straddles => Lower < 0 && Upper > 0;

    public static implicit operator Interval(double value) => new(value, value);

    public static Interval operator -(Interval value) => new(-value.Upper, -value.Lower);

    public static Interval operator +(Interval left, Interval right) =>
        Outward(left.Lower + right.Lower, left.Upper + right.Upper);

    public static Interval operator -(Interval left, Interval right) => left + -right;

    public static Interval operator *(double factor, Interval value) =>
        factor > 0 ? Outward(factor * value.Lower, factor * value.Upper)
        : factor < 0 ? Outward(factor * value.Upper, factor * value.Lower)
        : 0;

    public static Interval operator *(Interval left, Interval right)
    {
        (double a, double b) = (Times(left.Lower, right.Lower), Times(left.Lower, right.Upper));
        (double c, double d) = (Times(left.Upper, right.Lower), Times(left.Upper, right.Upper));
        return Outward(
            double.MinNative(double.MinNative(a, b), double.MinNative(c, d)),
            double.MaxNative(double.MaxNative(a, b), double.MaxNative(c, d)));
    }

    /// <summary>The quotients by the divisor's numbers other than zero.</summary>
    public static Interval operator /(Interval left, Interval right) =>
        right.Lower > 0
            ? Outward(left.Lower / (left.Lower < 0 ? right.Lower : right.Upper),
                left.Upper / (left.Upper > 0 ? right.Lower : right.Upper))
        : right.Lower == 0 && right.Upper > 0 ? left * Outward(1 / right.Upper, double.PositiveInfinity)
        : right.Upper <= 0 && right.Lower < 0 ? -left / -right
        : All;

    public static Interval About(double centre, double radius) => Outward(centre - radius, centre + radius);

    /// <summary>Widens two results by a rounding each. An end that is not a number is unknown.</summary>
    public static Interval Outward(double lower, double upper) => new(Down(lower), -Down(-upper));

    /// <summary>A number below the exact result of the operation that gave <paramref name="value"/>.</summary>
    public static double Down(double value) =>
        value > 0 ? double.MinNative(value, double.MaxValue) * (1 - Numbers.Epsilon)
        : value <= 0 ? value * (1 + Numbers.Epsilon)
        : double.NegativeInfinity;

    /// <summary>The common part; one of the two if there is none, since whatever is said of no point is true.</summary>
    public Interval Within(Interval other) =>
        other.Lower > Upper || other.Upper < Lower
            ? other
            : new(double.MaxNative(Lower, other.Lower), double.MinNative(Upper, other.Upper));

    public Interval Abs() => new(Least, Magnitude);

    public Interval Square() => Outward(Least * Least, Magnitude * Magnitude);

    /// <summary>The roots, with negative numbers taken as zero.</summary>
    public Interval Root() => Outward(Math.Sqrt(Math.Max(0, Lower)), Math.Sqrt(Math.Max(0, Upper)));

    public Interval Power(int exponent) =>
        exponent == 0 ? 1 : exponent == 1 ? this : exponent % 2 == 0 ? Power(exponent / 2).Square() : this * Power(exponent - 1);

    private static double Times(double left, double right) => left == 0 || right == 0 ? 0 : left * right;
}

using static System.FormattableString;

namespace FracKernel.Applications.Verification;

/// <summary>How one check ended, and the words for it.</summary>
internal sealed record Finding(VerificationStatus Status, string Message)
{
    private const int MostCoordinates = 6;

    public static Finding Passed(string message) => new(VerificationStatus.Passed, message);

    public static Finding Unchecked(string message) => new(VerificationStatus.Unchecked, message);

    public static Finding Failed(string message) => new(VerificationStatus.Failed, message);

    public static string Show(double value) => Invariant($"{(value == 0 ? 0 : value)}").Replace('E', 'e');

    public static string Show(Rational value) => Show(value.ToDouble());

    public static string Roughly(Rational value) => value.Sign == 0 ? "0" : Invariant($"{value.ToDouble():0.0e0}");

    public static string Show(Rational[] point) =>
        $"({string.Join(", ", point.Take(MostCoordinates).Select(Show))}{(point.Length > MostCoordinates ? ", ..." : "")})";
}

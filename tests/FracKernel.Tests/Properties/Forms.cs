namespace FracKernel.Tests.Properties;

/// <summary>Arithmetic on dense forms.</summary>
internal static class Forms
{
    public static LinearForm Times(double factor, LinearForm form) => Mix(factor, form, 0, form);

    public static LinearForm Mix(double a, LinearForm first, double b, LinearForm second) => new(
        first.Coefficients.ToArray().Zip(second.Coefficients.ToArray(), (one, other) => a * one + b * other).ToArray(),
        a * first.Constant + b * second.Constant);
}

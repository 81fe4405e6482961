using System.Diagnostics.CodeAnalysis;

namespace FracKernel.Kernels;

/// <summary>Checks on spans, made once at the public edge so that the loops behind it need none.</summary>
internal static class Require
{
    public static void Length(int actual, long expected, string name)
    {
        if (actual != expected)
            ThrowLength(actual, "", expected, name);
    }

    public static void LengthOrEmpty(int actual, int expected, string name)
    {
        if (actual != 0 && actual != expected)
            ThrowLength(actual, "0 or ", expected, name);
    }

    public static void MultipleOf(int actual, int size, string name)
    {
        if (actual % size != 0)
            ThrowLength(actual, "a multiple of ", size, name);
    }

    public static void Apart(ReadOnlySpan<double> input, ReadOnlySpan<double> output, string name)
    {
        if (input.Overlaps(output))
            throw new ArgumentException("The output overlaps the input.", name);
    }

    [DoesNotReturn]
    private static void ThrowLength(int actual, string qualifier, long expected, string name) =>
        throw new ArgumentException($"The length is {actual}, but must be {qualifier}{expected}.", name);
}

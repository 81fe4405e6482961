namespace FracKernel;

/// <summary>Keeps one model's variables out of another's expressions, where their indices would mean something else.</summary>
internal static class Ownership
{
    public static object? Common(object? first, object? second) =>
        first is null || second is null || first == second
            ? first ?? second
            : throw new ArgumentException("The expression mixes variables of different models.");
}

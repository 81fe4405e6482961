namespace FracKernel.Simd;

/// <summary>A number of variables that the compiler knows where it is small, so that loops over them unroll.</summary>
internal interface IDimension
{
    /// <summary>Gives <paramref name="actual"/> back, as a constant if this type stands for one.</summary>
    static abstract int Of(int actual);
}

internal readonly struct One : IDimension
{
    public static int Of(int actual) => 1;
}

internal readonly struct Two : IDimension
{
    public static int Of(int actual) => 2;
}

internal readonly struct Three : IDimension
{
    public static int Of(int actual) => 3;
}

internal readonly struct Four : IDimension
{
    public static int Of(int actual) => 4;
}

internal readonly struct AnyDimension : IDimension
{
    public static int Of(int actual) => actual;
}

using System.Runtime.InteropServices;

namespace FracKernel.Simd;

/// <summary>
/// A number of variables that the compiler knows where it is small, so that loops over them unroll. It is also the type's size
/// in bytes (5 for any other number): a test of that is settled before inlining, so the branch not taken costs the JIT nothing.
/// </summary>
internal interface IDimension
{
    /// <summary>Gives <paramref name="actual"/> back, as a constant if this type stands for one.</summary>
    static abstract int Of(int actual);
}

[StructLayout(LayoutKind.Sequential, Size = 1)]
internal readonly struct One : IDimension
{
    public static int Of(int actual) => 1;
}

[StructLayout(LayoutKind.Sequential, Size = 2)]
internal readonly struct Two : IDimension
{
    public static int Of(int actual) => 2;
}

[StructLayout(LayoutKind.Sequential, Size = 3)]
internal readonly struct Three : IDimension
{
    public static int Of(int actual) => 3;
}

[StructLayout(LayoutKind.Sequential, Size = 4)]
internal readonly struct Four : IDimension
{
    public static int Of(int actual) => 4;
}

[StructLayout(LayoutKind.Sequential, Size = 5)]
internal readonly struct AnyDimension : IDimension
{
    public static int Of(int actual) => actual;
}

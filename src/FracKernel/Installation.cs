using System.Runtime.InteropServices;
using FracKernel.Highs;
using FracKernel.Nonlinear;
using FracKernel.Simd;

namespace FracKernel;

/// <summary>What the library runs on in this process. Asking about HiGHS or the algebra provider loads it.</summary>
public static class Installation
{
    /// <summary>The library's version.</summary>
    public static string Version => typeof(Installation).Assembly.GetName().Version!.ToString(3);

    /// <summary>The width of the vectors that the kernels use, in bits; 64 without any.</summary>
    public static int VectorBits => 64 * Dispatch.WidestLanes;

    /// <summary>
    /// The provider of dense algebra: MathNet's managed code, or a native one whose package the host refers to.
    /// </summary>
    public static string AlgebraProvider => Eigen.Provider;

    /// <summary>The version of HiGHS; or null, and why no usable one was found.</summary>
    public static unsafe (string? Version, string? Fault) FindHighs()
    {
        static int Ask(string part) =>
            ((delegate* unmanaged[Cdecl]<int>)NativeLibrary.GetExport(HighsLibrary.Handle, $"Highs_version{part}"))();
        try
        {
            return (new Version(Ask("Major"), Ask("Minor"), Ask("Patch")).ToString(), null);
        }
        catch (HighsException error)
        {
            return (null, error.Message);
        }
    }
}

using System.Runtime.Intrinsics;

namespace FracKernel.Simd;

/// <summary>A loop written once for every vector width and number of variables. Its fields carry arguments and results.</summary>
internal interface IKernel
{
    void Run<TLanes, TDimension>()
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension;
}

/// <summary>Picks the compiled form of a kernel.</summary>
internal static class Dispatch
{
    /// <summary>The doubles in the widest vector that this processor accelerates, and that has not been switched off.</summary>
    public static int WidestLanes { get; } = Math.Min(
        Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1,
        IsOff("HWIntrinsic") ? 1 : IsOff("AVX2") ? 2 : IsOff("AVX512") ? 4 : 8);

    public static void Run<TKernel>(ref TKernel kernel, int lanes, int variables)
        where TKernel : IKernel, allows ref struct
    {
        switch (lanes)
        {
            case 8: Run<TKernel, Lanes512>(ref kernel, variables); break;
            case 4: Run<TKernel, Lanes256>(ref kernel, variables); break;
            case 2: Run<TKernel, Lanes128>(ref kernel, variables); break;
            default: Run<TKernel, Lanes64>(ref kernel, variables); break;
        }
    }

    // The JIT reads these switches itself, but a program that was compiled ahead of time would ignore them.
    private static bool IsOff(string feature) => Environment.GetEnvironmentVariable($"DOTNET_Enable{feature}") == "0";

    private static void Run<TKernel, TLanes>(ref TKernel kernel, int variables)
        where TKernel : IKernel, allows ref struct
        where TLanes : unmanaged, ILanes<TLanes>
    {
        switch (variables)
        {
            case 1: kernel.Run<TLanes, One>(); break;
            case 2: kernel.Run<TLanes, Two>(); break;
            case 3: kernel.Run<TLanes, Three>(); break;
            case 4: kernel.Run<TLanes, Four>(); break;
            default: kernel.Run<TLanes, AnyDimension>(); break;
        }
    }
}

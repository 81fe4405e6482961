using System.Runtime.InteropServices;

namespace FracKernel.Highs;

/// <summary>Owns one instance of HiGHS.</summary>
internal sealed class HighsHandle() : SafeHandle(0, ownsHandle: true)
{
    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        HighsNative.Destroy(handle);
        return true;
    }
}

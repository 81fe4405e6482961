using System.Runtime.InteropServices;

namespace FracKernel.Highs;

/// <summary>Owns one instance of HiGHS.</summary>
internal sealed class HighsHandle() : SafeHandle(0, ownsHandle: true)
{
    private static int finalized;

    /// <summary>How many instances nobody disposed of. It should stay 0.</summary>
    public static int Finalized => finalized;

    public override bool IsInvalid => handle == 0;

    protected override void Dispose(bool disposing)
    {
        if (!disposing)
            Interlocked.Increment(ref finalized);
        base.Dispose(disposing);
    }

    protected override bool ReleaseHandle()
    {
        HighsNative.Destroy(handle);
        return true;
    }
}

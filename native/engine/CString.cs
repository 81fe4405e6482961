using System.Runtime.InteropServices;
using System.Text;

namespace FracKernel.Native;

/// <summary>Text that C can read for as long as this object is kept.</summary>
internal sealed class CString
{
    private readonly byte[] bytes;

    public CString(string text)
    {
        bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
    }

    public static CString Empty { get; } = new("");

    public nint Address => Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0);
}

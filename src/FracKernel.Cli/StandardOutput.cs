using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace FracKernel.Cli;

/// <summary>
/// Keeps standard output for results. HiGHS 1.12 can print a stray line there, which none of its options stops.
/// </summary>
internal static class StandardOutput
{
    private const int Output = 1, Error = 2, WindowsOutput = -11, BrokenPipe = 13, DefaultAction = 0;

    /// <summary>Whether standard output is a file, rather than a pipe or a terminal. Ask before claiming it.</summary>
    public static bool IsFile()
    {
        var handle = new SafeFileHandle(OperatingSystem.IsWindows() ? HandleOf(Output) : Output, ownsHandle: false);
        using var stream = new FileStream(handle, FileAccess.Write, bufferSize: 0);
        return stream.CanSeek;
    }

    /// <summary>Opens standard output, and sends whatever native code prints from now on to standard error.</summary>
    public static Stream Claim()
    {
        if (OperatingSystem.IsWindows())
        {
            if (DuplicateOnWindows(Output) is >= 0 and var copy && RedirectOnWindows(Error, Output) == 0)
                SetStdHandle(WindowsOutput, HandleOf(copy));
            return Console.OpenStandardOutput();
        }

        // The stream holds a duplicate of the descriptor.
        Stream stream = Console.OpenStandardOutput();
        _ = Redirect(Error, Output);

        // .NET ignores a closed pipe, so a batch piped into head would run to its end.
        _ = SetSignalAction(BrokenPipe, DefaultAction);
        return stream;
    }

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Redirect(int to, int descriptor);

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetSignalAction(int signal, nint action);

    [DllImport("ucrtbase", EntryPoint = "_dup")]
    private static extern int DuplicateOnWindows(int descriptor);

    [DllImport("ucrtbase", EntryPoint = "_dup2")]
    private static extern int RedirectOnWindows(int to, int descriptor);

    [DllImport("ucrtbase", EntryPoint = "_get_osfhandle")]
    private static extern nint HandleOf(int descriptor);

    [DllImport("kernel32")]
    private static extern void SetStdHandle(int which, nint handle);
}

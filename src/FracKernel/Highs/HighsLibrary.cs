using System.Runtime.InteropServices;

namespace FracKernel.Highs;

/// <summary>Finds a HiGHS binary, and checks that it is one that the binding can call.</summary>
internal static unsafe class HighsLibrary
{
    public const string PathVariable = "FRACKERNEL_HIGHS";
    private static readonly Version Oldest = new(1, 9);
    private static readonly string[] Probes =
        ["Highs_versionMajor", "Highs_versionMinor", "Highs_getSizeofHighsInt", "Highs_zeroAllClocks", "Highs_startCallback"];

    private static readonly Lazy<nint> Loaded = new(() =>
        Open(Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path ? [path] : Candidates()));

    /// <summary>The library, which is loaded on first use.</summary>
    /// <exception cref="HighsException">No usable one was found.</exception>
    public static nint Handle => Loaded.Value;

    /// <summary>Loads the first usable library among some paths and file names.</summary>
    public static nint Open(IEnumerable<string> candidates)
    {
        List<string> faults = [];
        foreach (string candidate in candidates)
        {
            bool found = NativeLibrary.TryLoad(candidate, typeof(HighsLibrary).Assembly, null, out nint library);
            string? fault = found ? FaultIn(library) : File.Exists(candidate) ? "cannot be loaded" : "not found";
            if (fault is null)
                return library;
            faults.Add($"{candidate}: {fault}");
        }

        throw new HighsException(
            $"this problem needs the HiGHS library, and no usable one was found ({string.Join("; ", faults)}). "
            + $"Keep the runtimes folder beside the program, or set {PathVariable} to the full path of HiGHS {Oldest} or later"
            + (OperatingSystem.IsWindows() ? ". HiGHS also needs the Microsoft Visual C++ Redistributable" : ""));
    }

    public static string? FaultIn(Version version, int integerBytes) =>
        version < Oldest || version.Major > Oldest.Major ? $"version {version} is not {Oldest} or a later 1.x"
        : integerBytes != sizeof(int) ? $"it is built with {8 * integerBytes}-bit integers, not 32-bit ones"
        : null;

    private static string? FaultIn(nint library)
    {
        if (Array.Find(Probes, name => !NativeLibrary.TryGetExport(library, name, out _)) is { } missing)
            return $"it has no function {missing}";
        int Ask(string name) => ((delegate* unmanaged[Cdecl]<nint, int>)NativeLibrary.GetExport(library, name))(0);

        // None of the three reads its argument.
        return FaultIn(new Version(Ask("Highs_versionMajor"), Ask("Highs_versionMinor")), Ask("Highs_getSizeofHighsInt"));
    }

    // Our own copy comes first. A bare name finds what a package deployed, Highs.Native included, and then the system's.
    private static string[] Candidates()
    {
        (string system, string ours, string plain) =
            OperatingSystem.IsWindows() ? ("win", "highs.dll", "libhighs.dll")
            : OperatingSystem.IsMacOS() ? ("osx", "libhighs.1.dylib", "libhighs.dylib")
            : ("linux", "libhighs.so.1", "libhighs.so");
        string runtime = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        string folder = Path.Combine(AppContext.BaseDirectory, "runtimes", runtime, "native");
        return [Path.Combine(folder, ours), ours, Path.Combine(folder, plain), plain];
    }
}

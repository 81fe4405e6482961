using System.Runtime.InteropServices;

namespace FracKernel.Benchmarks.Comparison;

/// <summary>Loads the other solvers' libraries, which may be absent.</summary>
internal static class Peers
{
    private static readonly Dictionary<string, nint> Loaded = [];

    static Peers() => NativeLibrary.SetDllImportResolver(typeof(Peers).Assembly, (name, _, _) => Loaded.GetValueOrDefault(name));

    /// <summary>Lets the first of the files that loads answer to a name.</summary>
    public static bool TryLoad(string name, IEnumerable<string> files) =>
        files.Any(file => NativeLibrary.TryLoad(file, out nint handle) && Loaded.TryAdd(name, handle));
}

using System.Buffers.Binary;
using System.CommandLine;
using System.CommandLine.Parsing;
using System.Numerics;
using System.Text;
using FracKernel.Formats;
using static System.FormattableString;

namespace FracKernel.Cli.Batches;

/// <summary>
/// What a stored result belongs to: the format's version, and CRC-32C checksums of the input's bytes and of the settings.
/// Users keep these, so nothing here may change without a new version, and the old one must still be understood.
/// </summary>
internal sealed record RunId(int Version, string Input, string Settings)
{
    public const int CurrentVersion = 1;

    // A pipe can be read only once, so it has no checksum.
    private const string Pipe = "pipe";

    // Flags that say how or where a run goes, and those that are taken by value.
    private static readonly string[] SharedFlags =
    [
        "--json", "--output", "--resume", "--shard", "--threads", "--time-limit", "--node-limit", "--memory-limit",
        "--exit-zero", "--gap", "--method", "--trace",
    ];

    public bool IsOfPipe => Input == Pipe;

    public static RunId Of(string source, ParseResult parsed, SolverOptions options)
    {
        List<string> settings =
        [
            parsed.CommandResult.Command.Name,
            Invariant($"{BitConverter.DoubleToUInt64Bits(options.Gap):x16} {Words.Of(options.Method)} {options.Trace}"),
            .. parsed.CommandResult.Children.OfType<OptionResult>()
                .Where(flag => !flag.Implicit && !SharedFlags.Contains(flag.Option.Name))
                .Select(flag => $"{flag.Option.Name} {string.Join(' ', flag.Tokens.Select(token => token.Value))}")
                .Order(StringComparer.Ordinal),
        ];
        uint checksum = ~Update(uint.MaxValue, Encoding.UTF8.GetBytes(string.Join('\n', settings)));
        return new(CurrentVersion, CanBeReread(source) ? $"{ChecksumOf(source):x8}" : Pipe, $"{checksum:x8}");
    }

    public static RunId? TryParse(string text) =>
        text.Split('-') is [['v', .. var digits], var input, { Length: 8 } settings] && int.TryParse(digits, out int version)
            ? new(version, input, settings)
            : null;

    /// <summary>A pipe or a device has no length. Opening it to ask would take data from it, or wait for ever.</summary>
    public static bool CanBeReread(string source) => source != "-"
        && (Directory.Exists(source) || (File.Exists(source)
            && (File.ResolveLinkTarget(source, returnFinalTarget: true) ?? new FileInfo(source))
            is FileInfo { Exists: true, Length: > 0 }));

    /// <summary>How another run differs from this one, in words; null if it does not.</summary>
    public string? Contrast(RunId other) =>
        other.Input != Input ? "another input"
        : other.Settings != Settings ? "another command, or other flags such as --gap or --method"
        : null;

    public override string ToString() => $"v{Version}-{Input}-{Settings}";

    private static uint ChecksumOf(string source)
    {
        byte[] buffer = new byte[1 << 16];
        uint checksum = uint.MaxValue;
        foreach (string path in Directory.Exists(source) ? ModelFiles(source) : [source])
        {
            using FileStream file = File.OpenRead(path);
            for (int count; (count = file.Read(buffer)) > 0;)
                checksum = Update(checksum, buffer.AsSpan(0, count));
        }

        return ~checksum;
    }

    // The only folders that are input are COLMAP models. Results and logs may lie beside their files.
    private static IEnumerable<string> ModelFiles(string folder) => Directory
        .EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 })
        .Where(path => Path.GetFileName(path).ToLowerInvariant().Split('.') is
            ["cameras" or "images" or "points3d", "txt" or "bin", ..])
        .Order(StringComparer.Ordinal);

    private static uint Update(uint checksum, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            checksum = BitOperations.Crc32C(checksum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte value in bytes)
            checksum = BitOperations.Crc32C(checksum, value);
        return checksum;
    }
}

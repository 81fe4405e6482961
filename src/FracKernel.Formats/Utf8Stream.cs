using System.IO.Compression;
using System.Text;

namespace FracKernel.Formats;

/// <summary>Unpacks and transcodes a stream as it is read, and bounds the length of a line.</summary>
internal sealed class Utf8Stream(Stream source, Encoding? declared, bool leaveOpen) : ForwardStream
{
    private const int ChunkBytes = 1 << 16;

    private IEnumerator<ReadOnlyMemory<byte>>? chunks;
    private ReadOnlyMemory<byte> unread;
    private Rejoined? packed;
    private Stream? unpacked;
    private long lineLength, blankLength;

    /// <summary>A first guess at the length of the text.</summary>
    public int ExpectedLength => source.CanSeek ? (int)Math.Min(source.Length, Limits.TextBytes) : 0;

    /// <summary>The text that has arrived, valid until the next call; empty at the end.</summary>
    public ReadOnlyMemory<byte> NextChunk()
    {
        Fill();
        (ReadOnlyMemory<byte> chunk, unread) = (unread, default);
        return chunk;
    }

    /// <summary>Refuses to hold more than the limit in memory.</summary>
    public void RequireRoom(long bytes, string what)
    {
        RequirePlausible(bytes, what);
        if (bytes > Limits.TextBytes)
            throw new ProblemFormatException($"{what} is longer than the limit of {Limits.TextBytes / Limits.Mebibyte} MiB");
    }

    /// <summary>Refuses to let a small file claim as much memory as a large one.</summary>
    public void RequirePlausible(long bytes, string what)
    {
        if (bytes > Limits.FreeExpansionBytes + Limits.Expansion * packed?.Taken)
        {
            throw new ProblemFormatException(
                $"{what} unpacks to more than the limit of {Limits.Expansion} times the size of the file; unpack the file first");
        }
    }

    public override int Read(Span<byte> buffer)
    {
        Fill();
        int count = Math.Min(buffer.Length, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            unpacked?.Dispose();
        if (disposing && !leaveOpen)
            source.Dispose();
        base.Dispose(disposing);
    }

    private void Fill()
    {
        for (chunks ??= Decode().GetEnumerator(); unread.IsEmpty && chunks.MoveNext();)
        {
            unread = chunks.Current;
            int end = unread.Span.LastIndexOfAny("\r\n"u8);
            lineLength = end < 0 ? lineLength + unread.Length : unread.Length - end - 1;
            blankLength = unread.Span.ContainsAnyExcept(" \t\r\n"u8) ? 0 : blankLength + unread.Length;
            RequireRoom(lineLength, "a line");
            RequireRoom(blankLength, "a run of blank lines");
        }
    }

    private IEnumerable<ReadOnlyMemory<byte>> Decode()
    {
        byte[] buffer = new byte[ChunkBytes];
        int count = ReadBytes(buffer, 4);
        if (buffer.AsSpan(0, count) is [0x1F, 0x8B, ..])
        {
            unpacked = Unpack(buffer[..count]);
            count = ReadBytes(buffer, 4);
        }

        Encoding encoding = Detect(buffer.AsSpan(0, count)) ?? declared ?? Encoding.UTF8;
        int start = buffer.AsSpan(0, count).StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;
        (Decoder decoder, Encoder encoder) = (encoding.GetDecoder(), Encoding.UTF8.GetEncoder());
        for (; count > 0; start = 0, count = ReadBytes(buffer, 1))
        {
            ReadOnlyMemory<byte> chunk = buffer.AsMemory(start, count - start);
            yield return encoding is UTF8Encoding ? chunk : Transcode(chunk.Span, decoder, encoder);
        }

        unpacked?.Dispose();
    }

    private int ReadBytes(byte[] buffer, int least)
    {
        try
        {
            return (unpacked ?? source).ReadAtLeast(buffer, least, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            throw new ProblemFormatException("the gzip file is damaged or cut short");
        }
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1859", Justification = "Plain input loads no gzip.")]
    private Stream Unpack(byte[] head)
    {
        // Without this switch, a file that is cut short reads as a shorter file, which may be another valid problem.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        return new GZipStream(packed = new Rejoined(head, source), CompressionMode.Decompress);
    }

    private static Memory<byte> Transcode(ReadOnlySpan<byte> chunk, Decoder decoder, Encoder encoder)
    {
        char[] text = new char[chunk.Length + 4];
        int length = decoder.GetChars(chunk, text, flush: false);
        byte[] utf8 = new byte[Encoding.UTF8.GetMaxByteCount(length)];
        return utf8.AsMemory(0, encoder.GetBytes(text.AsSpan(0, length), utf8, flush: false));
    }

    // Our formats begin with an ASCII character, so zero bytes around it show the encoding even without a mark.
    private static Encoding? Detect(ReadOnlySpan<byte> start) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
            throw new ProblemFormatException("this is a workbook or a zip archive, not text; save it as CSV, or unpack it"),
        [0x42, 0x5A, 0x68, >= 0x31 and <= 0x39, ..] or [0xFD, 0x37, 0x7A, 0x58, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] =>
            throw new ProblemFormatException("the file is packed with bzip2, xz or zstd; unpack it, or pack it with gzip"),
        _ => null,
    };

    /// <summary>A stream with the bytes that were read from it put back in front.</summary>
    private sealed class Rejoined(byte[] head, Stream rest) : ForwardStream
    {
        private readonly MemoryStream first = new(head);

        public long Taken { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = first.Position < first.Length ? first.Read(buffer) : rest.Read(buffer);
            Taken += count;
            return count;
        }
    }
}

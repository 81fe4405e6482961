using System.Text;

namespace FracKernel.Formats;

/// <summary>The one place where bytes become text: UTF-8, or UTF-16 and UTF-32 where the first bytes show them.</summary>
public static class Utf8Input
{
    private const int ChunkBytes = 1 << 16;

    /// <summary>The whole of a stream, as UTF-8 without a byte-order mark.</summary>
    public static ReadOnlyMemory<byte> ReadAll(Stream stream)
    {
        var whole = new MemoryStream(stream.CanSeek ? (int)Math.Min(stream.Length, Array.MaxLength) : 0);
        foreach (ReadOnlyMemory<byte> chunk in Chunks(stream))
            whole.Write(chunk.Span);
        return whole.GetBuffer().AsMemory(0, (int)whole.Length);
    }

    /// <summary>
    /// Each line that is not blank, with its number from 1, as soon as it has arrived. Lines end in LF, CRLF or CR.
    /// </summary>
    public static IEnumerable<(long Number, byte[] Text)> ReadLines(Stream stream)
    {
        var line = new MemoryStream();
        (long number, byte lastEnding) = (1, 0);
        foreach (ReadOnlyMemory<byte> chunk in Chunks(stream).Append("\n"u8.ToArray()))
        {
            ReadOnlyMemory<byte> rest = chunk;
            for (int end; (end = rest.Span.IndexOfAny("\r\n"u8)) >= 0; rest = rest[(end + 1)..])
            {
                line.Write(rest.Span[..end]);
                bool endsCrLf = line.Length == 0 && lastEnding == '\r' && rest.Span[end] == '\n';
                lastEnding = rest.Span[end];
                if (line.GetBuffer().AsSpan(0, (int)line.Length).ContainsAnyExcept(" \t"u8))
                    yield return (number, line.ToArray());
                line.SetLength(0);
                number += endsCrLf ? 0 : 1;
            }

            line.Write(rest.Span);
        }
    }

    private static IEnumerable<ReadOnlyMemory<byte>> Chunks(Stream stream)
    {
        byte[] buffer = new byte[ChunkBytes];
        int count = stream.ReadAtLeast(buffer, 4, throwOnEndOfStream: false);
        Encoding encoding = Detect(buffer.AsSpan(0, count));
        int start = buffer.AsSpan(0, count).StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;
        (Decoder decoder, Encoder encoder) = (encoding.GetDecoder(), Encoding.UTF8.GetEncoder());
        for (; count > 0; start = 0, count = stream.Read(buffer))
        {
            ReadOnlyMemory<byte> chunk = buffer.AsMemory(start, count - start);
            yield return encoding is UTF8Encoding ? chunk : Transcode(chunk.Span, decoder, encoder);
        }
    }

    private static Memory<byte> Transcode(ReadOnlySpan<byte> chunk, Decoder decoder, Encoder encoder)
    {
        char[] text = new char[chunk.Length + 4];
        int length = decoder.GetChars(chunk, text, flush: false);
        byte[] utf8 = new byte[Encoding.UTF8.GetMaxByteCount(length)];
        return utf8.AsMemory(0, encoder.GetBytes(text.AsSpan(0, length), utf8, flush: false));
    }

    // Our formats begin with an ASCII character, so zero bytes around it show the encoding even without a mark.
    private static Encoding Detect(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8,
    };
}

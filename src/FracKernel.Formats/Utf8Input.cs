using System.Text;

namespace FracKernel.Formats;

/// <summary>
/// The one place where bytes become text. The first bytes show gzip, UTF-16 and UTF-32; anything else is UTF-8 unless a code
/// page is named. Reading throws <see cref="ProblemFormatException"/> for input that is damaged, too large or not text.
/// </summary>
internal static class Utf8Input
{
    /// <summary>What to say of text in which <see cref="IsGarbled"/> holds.</summary>
    internal const string NotUtf8 =
        "the text is not UTF-8; save the file as UTF-8, or name its code page, as in --encoding windows-1252";

    /// <summary>A view of a stream as UTF-8 without a byte-order mark. Disposing of it leaves the stream open.</summary>
    /// <param name="stream">The bytes.</param>
    /// <param name="encoding">Their encoding, unless they begin with a byte-order mark; null for Unicode.</param>
    public static Stream Open(Stream stream, Encoding? encoding = null) =>
        stream as Utf8Stream ?? new Utf8Stream(stream, encoding, leaveOpen: true);

    /// <summary>A view of a file as UTF-8 without a byte-order mark.</summary>
    /// <param name="path">The file.</param>
    /// <param name="encoding">Its encoding, unless it begins with a byte-order mark; null for Unicode.</param>
    public static Stream OpenFile(string path, Encoding? encoding = null) =>
        new Utf8Stream(File.OpenRead(path), encoding, leaveOpen: false);

    /// <summary>A view of a stream as text. A byte that is not UTF-8 becomes U+FFFD, so it does no harm in a comment.</summary>
    public static TextReader OpenText(Stream stream) =>
        new StreamReader(Open(stream), Encoding.UTF8, detectEncodingFromByteOrderMarks: false, 1 << 16, leaveOpen: true);

    /// <summary>The encoding with a name such as <c>windows-1252</c>, <c>cp932</c> or <c>1251</c>; null if unknown.</summary>
    public static Encoding? FindEncoding(string name)
    {
        EncodingProvider legacy = CodePagesEncodingProvider.Instance;
        try
        {
            return int.TryParse(name.AsSpan(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? 2 : 0), out int page)
                ? legacy.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : legacy.GetEncoding(name) ?? Encoding.GetEncoding(name.Replace("utf8", "utf-8").Replace("latin-1", "latin1"));
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The whole of a stream, as UTF-8 without a byte-order mark.</summary>
    public static ReadOnlyMemory<byte> ReadAll(Stream stream)
    {
        var source = (Utf8Stream)Open(stream);
        var whole = new MemoryStream(source.ExpectedLength);
        while (source.NextChunk() is { IsEmpty: false } chunk)
        {
            source.RequireRoom(whole.Length + chunk.Length, "the input");
            whole.Write(chunk.Span);
        }

        return whole.GetBuffer().AsMemory(0, (int)whole.Length);
    }

    /// <summary>The whole of a stream, as <see cref="OpenText"/> reads it.</summary>
    public static string ReadText(Stream stream) => Encoding.UTF8.GetString(ReadAll(stream).Span);

    /// <summary>
    /// Each line that is not blank, with its number from 1, as soon as it has arrived. Lines end in LF, CRLF or CR.
    /// </summary>
    public static IEnumerable<(long Number, byte[] Text)> ReadLines(Stream stream)
    {
        var source = (Utf8Stream)Open(stream);
        var line = new MemoryStream();
        (long number, byte lastEnding) = (1, 0);
        for (bool ended = false; !ended;)
        {
            ReadOnlyMemory<byte> rest = source.NextChunk();
            if (rest.IsEmpty)
                (rest, ended) = ("\n"u8.ToArray(), true);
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

    /// <summary>Whether text came from bytes that are not UTF-8. Which code page they are in cannot be told.</summary>
    internal static bool IsGarbled(ReadOnlySpan<char> text) => text.Contains('\uFFFD');
}

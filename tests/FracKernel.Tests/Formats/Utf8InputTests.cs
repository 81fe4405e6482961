using System.IO.Compression;
using System.Text;
using FracKernel.Formats;

namespace FracKernel.Tests.Formats;

public class Utf8InputTests
{
    private static readonly string Text = string.Concat(Enumerable.Range(0, 20_000).Select(i => $"größe ≤ {i}\n"));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void GzipAndUnicodeAreFoundFromTheFirstBytes(string name)
    {
        Encoding encoding = Utf8Input.FindEncoding(name)!;
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(Text)];
        Assert.Equal(Text, Utf8Input.ReadText(new MemoryStream(bytes)));
        Assert.Equal(Text, Utf8Input.OpenText(new MemoryStream([.. Pack(bytes[..999]), .. Pack(bytes[999..])])).ReadToEnd());
    }

    [Fact]
    public void GzipThatIsCutShortIsRefused()
    {
        byte[] packed = Pack(Encoding.UTF8.GetBytes(Text));
        foreach (int length in (int[])[5, 100, packed.Length / 2, packed.Length - 1])
            Assert.Contains("cut short", Refusal(packed[..length]), StringComparison.Ordinal);
    }

    [Fact]
    public void WorkbookIsNamed() => Assert.Contains("save it as CSV", Refusal([0x50, 0x4B, 3, 4, 20]), StringComparison.Ordinal);

    internal static byte[] Pack(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private static string Refusal(byte[] bytes) =>
        Assert.Throws<ProblemFormatException>(() => Utf8Input.ReadAll(new MemoryStream(bytes))).Message;
}

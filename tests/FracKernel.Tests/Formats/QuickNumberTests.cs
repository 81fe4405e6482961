using System.Globalization;
using System.Text;
using FracKernel.Formats;

namespace FracKernel.Tests.Formats;

public class QuickNumberTests
{
    [Fact]
    public void GivesTheFrameworksBits()
    {
        var random = new Random(1);
        decimal Digits() => random.NextInt64(long.MinValue / 8, long.MaxValue / 8) >> random.Next(12);
        decimal Unit() => new(1, 0, 0, isNegative: false, scale: (byte)random.Next(24));
        var drawn = Enumerable.Range(0, 200_000).Select(_ => (Digits() * Unit()).ToString(CultureInfo.InvariantCulture));
        string[] edges =
        [
            "0", "-0", "-0.0", "9007199254740993", "4503599627370497.5", "999999999999999999", "1e5", "0.1", "0.123456e-7",
            "123456789012345678901234567890.123456789", "5e-324", "1E+308",
        ];
        foreach (string text in edges.Concat(drawn))
        {
            Assert.Equal(text.Length, QuickNumber.Read(Encoding.ASCII.GetBytes(text + ":1234567"), out double value));
            Assert.Equal(
                BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture)),
                BitConverter.DoubleToInt64Bits(value));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    [InlineData("+1")]
    [InlineData("01")]
    [InlineData("1.")]
    [InlineData(".5")]
    [InlineData("1.e3")]
    [InlineData("1e999")]
    [InlineData("NaN")]
    public void RefusesWhatJsonDoes(string text) => Assert.Equal(0, QuickNumber.Read(Encoding.ASCII.GetBytes(text), out _));
}

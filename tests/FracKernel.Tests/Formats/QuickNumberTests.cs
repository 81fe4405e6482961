using System.Globalization;
using System.Text;
using FracKernel.Formats;

namespace FracKernel.Tests.Formats;

public class QuickNumberTests
{
    [Fact]
    public void GivesTheFrameworksBitsOrDeclines()
    {
        var random = new Random(1);
        decimal Digits() => random.NextInt64(long.MinValue / 8, long.MaxValue / 8) >> random.Next(12);
        decimal Unit() => new(1, 0, 0, isNegative: false, scale: (byte)random.Next(24));
        var drawn = Enumerable.Range(0, 200_000).Select(_ => (Digits() * Unit()).ToString(CultureInfo.InvariantCulture));
        string[] edges =
            ["0", "-0", "-0.0", "9007199254740993", "4503599627370497.5", "999999999999999999", "1e5", "0.1", "0.123456e-7"];
        int taken = 0;
        foreach (string text in edges.Concat(drawn))
        {
            if (!QuickNumber.TryParse(Encoding.ASCII.GetBytes(text), out double value))
                continue;
            taken++;
            Assert.Equal(
                BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture)),
                BitConverter.DoubleToInt64Bits(value));
        }

        Assert.InRange(taken, 170_000, 200_000);
    }
}

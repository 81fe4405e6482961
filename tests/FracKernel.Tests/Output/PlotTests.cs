using System.Xml.Linq;
using FracKernel.Formats;

namespace FracKernel.Tests.Output;

public class PlotTests
{
    [Theory]
    [InlineData("min x + 4 / (x + 1) s.t. x >= 0", "minimum 3 at (1); the region goes on", false)]
    [InlineData("max (2x + y) / (x + 1) s.t. 0 <= x, y <= 4", "maximum 4 at (0, 4)", true)]
    [InlineData("max (2x + y) / (x + 1) s.t. x + y = 4; x >= 0; y >= 0", "maximum 4 at (0, 4)", false)]
    [InlineData("min (x + 2) / (x + 1) s.t. x = 3", "minimum 1.25 at (3)", false)]
    [InlineData("min x + 1 / (x - 2) s.t. 0 <= x <= 5", "zero denominator at (2)", false)]
    [InlineData("max (x + y + z) / (x + 1) s.t. 0 <= x, y, z <= 1", "Bounds on the optimum", false)]
    public void SolveDrawsWhatItFound(string problem, string caption, bool hasMap)
    {
        using var folder = new Folder();
        folder.Run("solve - --plot @plot.svg", problem);
        string svg = File.ReadAllText(folder["plot.svg"]);
        Assert.Contains(caption, Texts(svg));
        Assert.Equal(hasMap, svg.Contains("<image", StringComparison.Ordinal));
    }

    [Fact]
    public void AResultWithNothingToDrawSaysSo()
    {
        using var folder = new Folder();
        (int code, _, string error) = folder.Run("solve - --plot @plot.svg", "min 1 / x s.t. 1 <= x; x <= 0");
        Assert.Equal((3, false), (code, File.Exists(folder["plot.svg"])));
        Assert.Contains("nothing to plot", error);
    }

    [Theory]
    [InlineData("</text><script>a & b</script>", "</text><script>a & b</script>")]
    [InlineData("x_{1}^{2}", "x_\u200B{1}^\u200B{2}")]
    [InlineData("bell\a\uFFFF", "bell\\u0007\uFFFD")]
    public void NamesStayText(string name, string shown) =>
        Assert.Equal(3, Texts(Plots.Front(name, name, name, [(0, 1), (1, 0)], joined: true)).Count(text => text == shown));

    [Fact]
    public void TheErrorCurveMarksItsAlternation()
    {
        // The Chebyshev polynomial of degree 4 reaches its largest size five times.
        (double, double)[] errors =
            [.. Enumerable.Range(0, 401).Select(k => (Math.Cos(k * Math.PI / 400), 0.25 * Math.Cos(k * Math.PI / 100)))];
        string svg = Plots.ErrorCurve("T4", errors);
        Assert.Contains("largest error 0.25", Texts(svg));
        Assert.Equal(5, XDocument.Parse(svg).Descendants().Count(element => element.Name.LocalName == "ellipse"));
    }

    [Theory]
    [InlineData]
    [InlineData(0.0)]
    [InlineData(double.NaN, 1e-300, 2e-300)]
    [InlineData(1e15, 1e15 + 1)]
    [InlineData(-1e300, 1e300, double.PositiveInfinity)]
    public void AwkwardNumbersStillMakeAPicture(params double[] values)
    {
        (double, double)[] points = [.. values.Select(value => (value, value))];
        Assert.Contains("first", Texts(Plots.Front("front", "first", "second", points, joined: true)));
        Assert.Contains("error", Texts(Plots.ErrorCurve("curve", points)));
    }

    private static string[] Texts(string svg)
    {
        Assert.DoesNotContain("NaN", svg.Split("base64")[0]);
        XElement root = XElement.Parse(svg);
        return [.. root.Descendants(root.Name.Namespace + "text").Select(text => text.Value)];
    }
}

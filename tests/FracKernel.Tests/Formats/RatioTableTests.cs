using FracKernel.Formats;

namespace FracKernel.Tests.Formats;

public class RatioTableTests
{
    private const string Expected = "minimize (x1 + 2 x2 + 3) / (4 x2 + 5.5)\n";

    [Theory]
    [InlineData("1,2,3,0,4,5.5")]
    [InlineData("id;Num_x1;DEN_x2;numerator X2;num;den_const;note\n7;1;4;2;3;5,5;fine")]
    public void ColumnsAreFoundByNameOrPlace(string text) =>
        Assert.Equal(Expected, ProblemText.Format(RatioTable.Read(Table.Parse(text))));

    [Fact]
    public void ColumnsCanBeNamed() => Assert.Equal(
        Expected,
        ProblemText.Format(RatioTable.Read(Table.Parse("a,b,c,d,e,f,g\n5.5,4,0,3,2,1,9"), ["f", "e", "D"], ["c", "b", "a"])));

    [Theory]
    [InlineData("num_x,den_x,wieght\n1,2,3", "\"wieght\" is unknown")]
    [InlineData("num_x,den_x,transfrom\n1,2,abs", "\"transfrom\" is unknown")]
    [InlineData("num_x,den_x,transform\n1,2,cube", "row 2, column \"transform\"")]
    [InlineData("num_x,num_const\n1,2", "den_x")]
    [InlineData("num_x,den_x,numerator_x\n1,2,3", "the same coefficient")]
    [InlineData("1,2,3,4,5", "even number")]
    public void FaultsAreNamed(string text, string cause) => Assert.Contains(
        cause, Assert.Throws<ProblemFormatException>(() => RatioTable.Read(Table.Parse(text))).Message, StringComparison.Ordinal);
}

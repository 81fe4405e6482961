using FracKernel.Formats;

namespace FracKernel.Tests.Formats;

public class TableTests
{
    [Theory]
    [InlineData("name,t,value\na,0.5,1250\nb,-2,3")]
    [InlineData("name;T;Value\r\na;0,5;1.250\r\n\r\n;;\r\nb;−2;3,0\r\n")]
    [InlineData("name\tt\tvalue\ra\t50%\t1,250\rb\t-2.0\t3\r")]
    [InlineData("Fit, second try\n\nname, t, value,\n\"a, \"\"b\"\"\", 5e-1, \"1,250.0\",\n#2, -2, 3,")]
    [InlineData("sep=;\nExported;2024-01-05\nRows;2\n\nname;t;value\na;,5;1 250\n# a remark\nb;-2;３")]
    [InlineData("# made by a script\n# t value\n0.5   1250\n  -2 3")]
    [InlineData("t,value\n0.5,1250\n(2.00),3")]
    [InlineData("t;value\n0,5;1250\n2-;3")]
    [InlineData("t;value\n0,5;1250\n2 -;3")]
    [InlineData("t,value\n0.5,1250\n( 2 ),3")]
    [InlineData("t,value,a,b,c\n0.5,1250,(1),(7),(3)\n(2),3,4,5,6")]
    [InlineData(",t,value\n0,0.5,1250\n1,-2,3")]
    [InlineData("```csv\nt,value\n0.5,1250\n-2,3\n```")]
    public void TableIsReadHoweverItIsSaved(string text)
    {
        var table = Table.Parse(text);
        Assert.Equal([0.5, -2], table.Numbers(table.IndexOf("t")));
        Assert.Equal([1250, 3], table.Numbers(table.IndexOf("value")));
    }

    [Theory]
    [InlineData("0.5,1\n2,3", false)]
    [InlineData("0,5;1\n2;3", false)]
    [InlineData("A title\n0.5,1\n2,3", false)]
    [InlineData("(1),(2)\n0.5,1\n2,3", true)]
    [InlineData("date,7203,6758\n2024-01,0.5,1\n2024-02,2,3", true)]
    public void HeaderIsOptional(string text, bool hasHeader)
    {
        var table = Table.Parse(text);
        Assert.Equal(hasHeader, table.HasHeader);
        Assert.Equal([0.5, 2], table.Numbers(table.Columns.Count - 2));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("t,value\n", "no rows")]
    [InlineData("t,value\n1,n/a\n2,3", "row 2, column \"value\": expected a number, but found \"n/a\"")]
    [InlineData("1,NaN\n2,3\n4,5", "row 1, column 2: expected a number")]
    [InlineData("t,value\n1,2\n\n3\n4,5", "row 4, column \"value\": expected a number, but found an empty cell")]
    [InlineData("t,value\n1,1e999", "too large")]
    [InlineData("t;value\n1;1.234\n2;3", "decimal mark or a thousands separator")]
    [InlineData("t\tvalue\n1\t1,234\n2\t3", "decimal mark or a thousands separator")]
    [InlineData("t,value\n0,5,1,5\n1,5,2,5", "decimal commas need semicolons")]
    [InlineData("value\n0,5\n1,5", "decimal commas need semicolons")]
    [InlineData("t,value\ns,kg\n1,2", "rows 1 and 2 both look like the header")]
    [InlineData("t,value\n$1,$2\n3,4", "If row 2 is data, \"$1\" is not a number")]
    [InlineData("t,value\n(1),(2)\n3,4", "row 2 may count the columns or hold negative numbers")]
    [InlineData("name,value\n12\" pipe,1\n6\" pipe,2\nrod,3", "row 2, column 1")]
    [InlineData("name,value\na,1\nb,2\nTotal,3", "row of totals")]
    public void DoubtIsRefusedWithItsCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<ProblemFormatException>(() =>
        {
            var table = Table.Parse(text);
            return table.Numbers(table.Columns.Count - 1);
        }).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("t,value\n(4),(2)\n1,3")]
    [InlineData("t,value\n4-,2-\n1,3")]
    [InlineData("(4),(2)\n1,3")]
    public void FirstRowMayBeAllNegative(string text) => Assert.Equal([-2, 3], Table.Parse(text).Numbers(1));

    [Fact]
    public void UnknownCodePageMattersOnlyInTextThatIsUsed()
    {
        byte[] bytes = Utf8Input.FindEncoding("cp1251")!.GetBytes("name;cost\nМир;2,5");
        var table = Table.Read(new MemoryStream(bytes));
        Assert.Equal(2.5, table.Number(0, 1));
        Assert.Contains(
            "--encoding", Assert.Throws<ProblemFormatException>(() => table.Text(0, 0)).Message, StringComparison.Ordinal);
        Assert.Equal("Мир", Table.Read(Utf8Input.Open(new MemoryStream(bytes), Utf8Input.FindEncoding("1251"))).Text(0, 0));
    }
}

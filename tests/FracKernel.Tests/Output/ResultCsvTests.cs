using FracKernel.Formats;

namespace FracKernel.Tests.Output;

public class ResultCsvTests
{
    [Theory]
    [InlineData("Zürich", "\"Zürich\"")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("two\r\nlines", "\"two\\u000d\\u000alines\"")]
    [InlineData("=1+1", "\"'=1+1\"")]
    [InlineData(" +1", "\"' +1\"")]
    [InlineData("-A1", "\"'-A1\"")]
    [InlineData("@SUM(A1)", "\"'@SUM(A1)\"")]
    [InlineData("'quoted", "\"''quoted\"")]
    public void NamesStayText(string name, string cell)
    {
        var table = new ResultCsv([name], []);
        var result = new Result { Name = name, Status = Status.Limit, Objective = -0.1, X = [-2], Message = name };
        Assert.Equal($"{cell},\"limit\",-0.1,,,-2,,{cell},0,0,", table.Format(ResultJson.Format(result)));
        Assert.Contains(name == "Zürich" ? ",Zürich," : $",{cell},", table.Header);
    }

    [Fact]
    public void WhatHasNoColumnIsKept()
    {
        var result = new Result { Status = Status.DenominatorVanishes, X = [1], Ratio = 3 };
        Assert.Equal(
            ",\"denominator_vanishes\",,,,,,,,0,0,\"{\"\"x\"\":[1],\"\"ratio\"\":3}\"",
            new ResultCsv(["u", "v"], []).Format(ResultJson.Format(result)));
    }

    [Fact]
    public void SolveNamesAColumnForEachVariable()
    {
        using var folder = new Folder();
        Assert.Equal(0, folder.Run("solve - -o @out.csv", "max (2x + gap) / (x + 1) s.t. 0 <= x, gap <= 4").Code);
        string[][] rows = [.. folder.Lines("out.csv").Select(line => line.Split(','))];
        Assert.Equal(["x", "\"x.gap\""], rows[0][6..8]);
        Assert.Equal(["0", "4"], rows[1][6..8]);
    }
}

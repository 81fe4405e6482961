using FracKernel.Formats;

namespace FracKernel.Tests.Formats;

public class ResultFormatTests
{
    [Fact]
    public void JsonHasNullForWhatIsUnknown() => Assert.Equal(
        """{"name":null,"status":"denominator_vanishes","objective":null,"bound":null,"gap":null,"x":[0.1,-2],"ratio":3,"nodes":0,"seconds":0.5}""",
        ResultJson.Format(new Result { Status = Status.DenominatorVanishes, X = [0.1, -2], Ratio = 3, Seconds = 0.5 }));

    [Fact]
    public void NameCannotBreakTheLineOrSteerTheTerminal()
    {
        Result result = Result.Invalid("why", "a\n\u001b[2J");
        Assert.Equal("a\\u000a\\u001b[2J: invalid: why", ResultReport.FormatLine(result));
        Assert.DoesNotContain(ResultJson.Format(result), char.IsControl);
    }
}

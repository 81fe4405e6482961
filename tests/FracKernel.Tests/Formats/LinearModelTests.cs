using FracKernel.Formats;

namespace FracKernel.Tests.Formats;

public class LinearModelTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData("L", "", -Infinity, 4)]
    [InlineData("G", "", 4, Infinity)]
    [InlineData("E", "", 4, 4)]
    [InlineData("L", " R r -3", 1, 4)]
    [InlineData("G", " R r -3", 4, 7)]
    [InlineData("E", " R r 3", 4, 7)]
    [InlineData("E", " r -3", 1, 4)]
    public void RangeWidensARow(string type, string range, double lower, double upper)
    {
        Constraint row =
            LinearModel.ParseMps($"ROWS\n {type} r\nCOLUMNS\n x r 1\nRHS\nRHS r 4\nRANGES\n{range}\nENDATA").Constraints[0];
        Assert.Equal((lower, upper), (row.Lower, row.Upper));
    }

    [Theory]
    [InlineData(false, "", 0, Infinity, false)]
    [InlineData(false, " UP B x 1D1", 0, 10, false)]
    [InlineData(false, " UP x -2", -Infinity, -2, false)]
    [InlineData(false, " LO B x 0\n UP B x -2", 0, -2, false)]
    [InlineData(false, " LO B x -1e30", -Infinity, Infinity, false)]
    [InlineData(false, " FX B x 3", 3, 3, false)]
    [InlineData(false, " UP B x 3\n MI B x", -Infinity, 3, false)]
    [InlineData(false, " FR x", -Infinity, Infinity, false)]
    [InlineData(false, " BV B x 1", 0, 1, true)]
    [InlineData(false, " LI B x 2\n UI B x 5", 2, 5, true)]
    [InlineData(true, "", 0, 1, true)]
    [InlineData(true, " PL B x", 0, Infinity, true)]
    [InlineData(true, " LO B x 2", 2, Infinity, true)]
    public void BoundsFollowTheConventions(bool marked, string bounds, double lower, double upper, bool whole) => Assert.Equal(
        new Variable("x", lower, upper, whole),
        LinearModel.ParseMps($"ROWS\n N r\nCOLUMNS\n{(marked ? " M 'MARKER' 'INTORG'" : "")}\n x r 1\nBOUNDS\n{bounds}\nENDATA")
            .Variables[0]);

    [Fact]
    public void FixedLayoutAllowsSpacesInNamesAndBlankFields() => Assert.Equal(
        "name \"MY MODEL\"\nminimize (2 \"COL 1\" - 7) / (1)\nsubject to\n  \"ROW 1\": 3 \"COL 1\" <= 6\n  0 <= \"COL 1\" <= 4\n",
        ProblemText.Format(LinearModel.ParseMps("""
            NAME          MY MODEL
            ROWS
             N  COST
             L  ROW 1
            COLUMNS
                COL 1     COST                2.
                          ROW 1               3.
            RHS
                          ROW 1               6.   COST                7.
            BOUNDS
             UP           COL 1               4.
            ENDATA
            """).ToProblem()));

    [Fact]
    public void LpFileServesAsARegion() => Assert.Equal(
        """
        maximize (2 x(1) + 3 y + 5) / (x(1) + y - z + 1)
        subject to
          c1: x(1) + y - z <= 10
          -1 <= x(1) - y <= 1
          "bounds": 2 z + b >= -3
          empty: 0 x(1) <= 1
          0 <= x(1) <= 2
          z <= 4
        integer y
        binary b

        """.Replace("x(1)", "\"x(1)\"", StringComparison.Ordinal),
        ProblemText.Format(ProblemText.Parse("max obj / (c1 + 1) s.t. x(1) <= 2", LinearModel.ParseLp("""
            \ A comment
            MINIMIZE obj: 2x(1) + 3 y + 5
            s.t. c1: + 1 x(1) + y
               - z =< 1e1  \ another
             -1 <= x(1) - y < 1
             bounds : 2 z + b + 1 > - 2
             empty: <= 1
            Bounds
             y free
             -Inf <= z <= 4
            Generals
             y
            Binaries
             b
            Semi-Continuous
            End
            """))));

    [Theory]
    [InlineData("ROWS\n N r\nCOLUMNS\n x r 1", "expected ENDATA")]
    [InlineData("ROWS\n N r\nCOLUMNS\n x s 1\nENDATA", "line 4, column 4: expected a row that ROWS lists")]
    [InlineData("ROWS\n N r\nCOLUMNS\n x r NaN\nENDATA", "expected a number")]
    [InlineData("ROWS\n N r\nCOLUMNS\n x r 1,5\nENDATA", "expected a number")]
    [InlineData("ROWS\n N r\nCOLUMNS\n x r 1e999\nENDATA", "too large")]
    [InlineData("ROWS\n N r\nCOLUMNS\n x r 1 r 2\nENDATA", "given twice")]
    [InlineData("ROWS\n N r\nCOLUMNS\n x r 1\nSOS\nENDATA", "not supported")]
    [InlineData("ROWS\n N r\nCOLUMNS\n x r 1\nBOUNDS\n SC B x 1\nENDATA", "expected a bound of type")]
    [InlineData("ROWS\n N r\nCOLUMNS\n x r 1\nBOUNDS\n UP A x 1\n UP B x 2\nENDATA", "only one set")]
    [InlineData("min x\nst\n x >= 1", "expected \"End\"")]
    [InlineData("min x\nst\n x >= 2 y\n + z <= 1\nend", "only a number on the right")]
    [InlineData("min x\nst\n x + [ y ^ 2 ] <= 1\nend", "quadratic")]
    [InlineData("min x\nst\n b = 1 -> x <= 1\nend", "indicator")]
    [InlineData("min x\nsemi\n x\nend", "not supported")]
    [InlineData("max: 3x + 2y;\nc1: x + y <= 4;", "lp_solve")]
    public void FaultsAreNamed(string text, string cause) => Assert.Contains(
        cause,
        Assert.Throws<ProblemFormatException>(() =>
            text[0] == 'R' ? LinearModel.ParseMps(text) : LinearModel.ParseLp(text)).Message,
        StringComparison.Ordinal);
}

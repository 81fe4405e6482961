namespace FracKernel.Tests.Outer;

/// <summary>Sums that are far from the origin, badly scaled, nearly flat at infinity, or very long.</summary>
public class HardNumberTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RowsMayHoldTheRegionFarFromTheOrigin(bool isInteger)
    {
        // With s = x - shift in [0, 6], both terms rise with s.
        const double Shift = 1 << 20, Pole = 1.0 / 4096;
        var problem = new Problem
        {
            Variables = [new("x", IsInteger: isInteger)],
            Ratios =
            [
                new(OuterSums.Form(2, -2 * Shift - 5), OuterSums.Form(5, Pole - 5 * Shift)),
                new(OuterSums.Form(3, -3 * Shift - 2), OuterSums.Form(1, 1 - Shift)),
            ],
            Constraints = [new(OuterSums.Form(1, 0), Shift, Shift + 6)],
        };
        Result result = OuterSums.Solve(problem);
        Assert.Equal((Status.Optimal, -5 / Pole - 2), (result.Status, result.Objective));
    }

    [Fact]
    public void ASquareBesideItsPoleIsClosed()
    {
        Result result = OuterSums.Solve(new Problem
        {
            Sense = Sense.Maximize,
            Variables =
                [new("a", IsInteger: true), new("b", -1, 0, true), new("c", 3.0 / 256, 7.0 / 256), new("d", -31.25, -31.21875)],
            Ratios =
            [
                new(OuterSums.Form(24, 32, -6144, 1280, 40056), OuterSums.Form(-40, -8, 2048, 256, 8016)),
                new(OuterSums.Form(-2, 0, -640, 0, 10), OuterSums.Form(-0.5, -1.5, 0, 16, 502.5), 0.5),
                new(OuterSums.Form(5, 5, -512, -32, -996), OuterSums.Form(2, 1, -256, -32, -998)),
                new(OuterSums.Form(5, -5, 512, -160, -5002),
                    OuterSums.Form(-1, 0, 256, 160, 4997 + 1.0 / 4096), -1, Transform.Square),
            ],
            Constraints = [new(OuterSums.Form(1, 0, 0, 0, 0), -4, 0)],
        });

        // The value is that of spatial branch and bound on each of the ten slices.
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(2.70332725, result.Objective, 3e-6);
    }

    [Fact]
    public void ALimitThatIsApproachedAtSecondOrderIsUnattained()
    {
        // At y = 0 the sum is -1 - 1 / ((x + 1)(2x + 3)).
        Result result = OuterSums.Solve(new Problem
        {
            Sense = Sense.Maximize,
            Variables = [new("x", 0), new("y", 0)],
            Ratios =
            [
                new(OuterSums.Form(2, 3, 4), OuterSums.Form(-1, 0, -1), 0.5),
                new(OuterSums.Form(0, 3, -2), OuterSums.Form(2, 2, 3), -1),
            ],
        });
        Assert.Equal(Status.Unattained, result.Status);
        Assert.InRange(result.Bound, -1, -1 + 1e-6);
    }

    [Fact]
    public void ARayAlongTheKinkOfAnAbsoluteValueIsFound()
    {
        Result result = OuterSums.Solve(new Problem
        {
            Variables = [new("x", 0), new("y", 0, 1), new("z", 0)],
            Ratios =
            [
                new(OuterSums.Form(0, -4, -3, -5), OuterSums.Form(0, 1, 5, 2), 1, Transform.Square),
                new(OuterSums.Form(-3, 3, 2, -3), OuterSums.Form(0, -1, -5, -2), 2, Transform.Abs),
            ],
        });
        Assert.Equal(Status.Unattained, result.Status);
        Assert.InRange(result.Bound, 0.36 - 1e-6, 0.36);
    }

    [Theory]
    [InlineData(3, 10)]
    [InlineData(0.7, 10)]
    [InlineData(0.7, 1e9)]
    public void AFitThatNoDoubleMakesExactEndsAtOnce(double slope, double upper)
    {
        Result result = OuterSums.Solve(new Problem
        {
            Variables = [new("x", 0, upper)],
            Ratios = [new(OuterSums.Form(slope, -4), OuterSums.Form(1, 1), 1e12, Transform.Abs)],
        });
        Assert.Equal((Status.Limit, 0), (result.Status, result.Bound));
        Assert.StartsWith("double precision", result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AThousandRatiosOfFewIntegersAgreeWithEnumeration()
    {
        Problem problem = OuterSums.Dense(1000, 2, least: -1) with
        {
            Variables = [new("x", 0, 9, true), new("y", 0, 9, true)],
            Constraints = [],
        };
        Result result = OuterSums.Solve(problem, Method.Auto);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(Enumerable.Range(0, 100).Min(k => OuterSums.ValueAt(problem, [k % 10, k / 10])), result.Objective, 1e-3);
    }

    [Fact]
    public void ASearchThatIsStoppedAtOnceStillHasABound()
    {
        Problem problem = OuterSums.Dense(4, 12, least: -1);
        Result stopped = OuterSums.Solve(problem, nodes: 0);
        Assert.Equal(Status.Limit, stopped.Status);
        Assert.InRange(stopped.Bound, double.MinValue, OuterSums.Solve(problem).Bound);
    }
}

using FracKernel.Formats;
using FracKernel.Parametric;

namespace FracKernel.Tests.Parametric;

/// <summary>Every method against exact arithmetic on tiny problems.</summary>
public class ExactFuzzTests
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void EveryMethodAgreesWithExactArithmetic(bool integers, bool alwaysHighs) => Fuzz.ForSeeds(Count(alwaysHighs), seed =>
    {
        Problem problem = RandomProblems.Tiny(seed, integers);
        Result first = Evidence.Solve(problem, Method.Auto, alwaysHighs);
        CheckExactly(problem, first);
        foreach (Method method in Evidence.Methods.Where(method => Scope.Refusal(problem, method) is null))
        {
            Result result = Evidence.Solve(problem, method, alwaysHighs);
            CheckAlike(first, problem, result, 1, $"{method}");
            if (result.Dual is not null && result.Status is Status.Optimal or Status.Unattained)
                Evidence.CheckDual(problem, result);
        }
    });

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void UnitsAndOriginChangeNothing(bool integers, bool alwaysHighs) =>
        Fuzz.ForSeeds(Count(alwaysHighs), seed => CheckInOtherUnits(seed, integers, alwaysHighs));

    [Theory]
    [InlineData(1163, true)]
    [InlineData(1215, true)]
    [InlineData(1773, true)]
    [InlineData(611, false)]
    [InlineData(1369, false)]
    [InlineData(2959, false)]
    public void RowsOfVeryDifferentSizesHideNothingFromHighs(int seed, bool integers) => CheckInOtherUnits(seed, integers, true);

    private static void CheckInOtherUnits(int seed, bool integers, bool alwaysHighs)
    {
        double worth = Math.ScaleB(1, (seed % 3 - 1) * 30);
        Problem problem = RandomProblems.Tiny(seed, integers), moved = RandomProblems.InOtherUnits(problem, seed, worth);
        Method method = Evidence.Methods[seed % Evidence.Methods.Length];
        method = Scope.Refusal(problem, method) is null ? method : Method.Auto;
        Result plain = Evidence.Solve(problem), result = Evidence.Solve(moved, method, alwaysHighs);

        // Two other verdicts are true too. An optimum of 0 among terms of 1e9 cannot be had to 1e-6 in double precision, and
        // the new origin may lie so far along a ray that it is within the gap of an unattained value.
        bool lacksPrecision = worth > 1 && result.Status == Status.Limit && Math.Abs(plain.Bound) < 1e-6;
        if (lacksPrecision || (plain.Status, result.Status) == (Status.Unattained, Status.Optimal))
        {
            Evidence.Check(moved, result);
            Assert.False(new ExactOracle(problem).CanBeat(result.Bound / worth - NormalForm.SenseOf(problem) * 1e-11));
            return;
        }

        CheckAlike(plain, moved, result, worth, $"{method}");
    }

    private static int Count(bool alwaysHighs) => alwaysHighs ? Fuzz.Count / 3 : Fuzz.Count;

    private static void CheckAlike(Result expected, Problem problem, Result actual, double worth, string method)
    {
        string both =
            $"{method}: {ResultJson.Format(actual with { Trace = [] })} for {ResultJson.Format(expected with { Trace = [] })}";
        Assert.True(expected.Status == actual.Status, both);
        Evidence.Check(problem, actual);
        double value = expected.Status == Status.Optimal ? actual.Objective : actual.Bound;
        if (expected.Status is Status.Optimal or Status.Unattained)
            Assert.True(Math.Abs(expected.Bound - value / worth) <= 2e-6 * Math.Max(1, Math.Abs(expected.Bound)), both);
        if (expected.Status == Status.Optimal)
        {
            Assert.True(
                NormalForm.SenseOf(
                    problem) * (actual.Bound / worth - expected.Objective) <= 1e-12 * (1 + Math.Abs(expected.Bound)), both);
        }
    }

    private static void CheckExactly(Problem problem, Result result)
    {
        var oracle = new ExactOracle(problem);
        int sense = NormalForm.SenseOf(problem);
        Status[] allowed = !oracle.IsFeasible ? [Status.Infeasible]
            : oracle.DenominatorVanishes ? [Status.DenominatorVanishes]
            : oracle.CanBeat(-sense * 1e6) ? [Status.Unbounded]
            : [Status.Optimal, Status.Unattained];
        string json = ResultJson.Format(result with { Trace = [] });
        Assert.True(allowed.Contains(result.Status), $"expected {allowed[0]}: {json}");
        if (allowed.Length == 1)
            return;
        double scale = Math.Max(1, Math.Abs(result.Bound));
        Assert.False(oracle.CanBeat(result.Bound - sense * 1e-11 * scale), $"the bound is false: {json}");
        Assert.True(oracle.CanBeat(result.Bound + sense * 1.1e-6 * scale), $"the bound is loose: {json}");

        // With such small numbers an optimum lies near the origin, and an infimum is still well away there.
        bool isNear = result.Status == Status.Optimal
            ? oracle.CanBeat(result.Objective + sense * 1e-10 * scale, 3000)
            : !oracle.CanBeat(result.Bound + sense * 1e-7 * scale, 300);
        Assert.True(isNear, $"attainment is wrong: {json}");
    }
}

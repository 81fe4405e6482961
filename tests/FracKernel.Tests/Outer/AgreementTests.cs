using FracKernel.Tests.Parametric;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Outer;

/// <summary>The outer-space method against spatial branch and bound, and against enumeration.</summary>
public class AgreementTests
{
    [Fact]
    public void BoundedSumsAgreeWithTheFewVariableMethod() => Fuzz.ForSeeds(Fuzz.Count, seed =>
        Compare(RandomSums.Bounded(new Random(seed), margin: seed % 3 == 0 ? 0.01 : 1).Problem.ToProblem()));

    [Theory]
    [InlineData(272)]
    [InlineData(1515)]
    public void ADenominatorThatIsConstantOnTheRegionGetsNoSteepLines(int seed) =>
        Compare(RandomSums.Bounded(new Random(seed), margin: seed % 3 == 0 ? 0.01 : 1).Problem.ToProblem());

    [Fact]
    public void DenseSumsAgreeWithTheFewVariableMethod() =>
        Fuzz.ForSeeds(Fuzz.Count / 10, seed => Compare(OuterSums.Dense(2 + seed % 9, 3 + seed % 3, seed, least: -(seed % 2))));

    [Fact]
    public void HighsGivesTheSameAnswers() => Fuzz.ForSeeds(Fuzz.Count / 10, seed =>
    {
        Problem problem = RandomSums.Bounded(new Random(seed)).Problem.ToProblem();
        AssertAgrees(problem, OuterSums.Solve(problem), OuterSums.SolveOnHighs(problem));
    });

    [Fact]
    public void UnitsAndOriginsDoNotMatter() => Fuzz.ForSeeds(Fuzz.Count / 3, seed =>
    {
        Problem problem = RandomSums.Bounded(new Random(seed)).Problem.ToProblem();
        Result plain = OuterSums.Solve(problem), moved = OuterSums.Solve(RandomProblems.InOtherUnits(problem, seed, 1));
        Assert.Equal(Status.Optimal, moved.Status);
        Assert.Equal(plain.Objective, moved.Objective, 2e-6 * Math.Max(1, Math.Abs(plain.Objective)));
    });

    [Fact]
    public void UnboundedRegionsAgreeOrEndInTrueBounds()
    {
        int open = 0;
        Fuzz.ForSeeds(Fuzz.Count / 2, seed =>
        {
            Problem problem = seed % 2 == 0
                ? RandomSums.Unbounded(new Random(seed)).Problem.ToProblem()
                : RandomProblems.Tiny(seed) with { Aggregate = Aggregate.Sum };
            Result outer = OuterSums.Solve(problem, nodes: 300), few = OuterSums.Solve(problem, Method.BranchAndBound, 20_000);
            open += outer.Status == Status.Limit && few.Status != Status.Limit ? 1 : 0;
            if (outer.Status == Status.Limit || few.Status == Status.Limit)
                AssertConsistent(problem, few, outer);
            else
                AssertAgrees(problem, few, outer);
        });
        Assert.InRange(open, 0, Fuzz.Count / 30);
    }

    [Fact]
    public void IntegerSumsAgreeWithEnumeration() => Fuzz.ForSeeds(Fuzz.Count, seed =>
    {
        Problem problem = RandomSums.Bounded(new Random(seed)).Problem.ToProblem();
        int integers = seed % 3 == 0 ? Math.Min(2, problem.Variables.Length - 1) : problem.Variables.Length;
        CompareWithSlices(
            problem with { Variables = [.. problem.Variables.Select((v, j) => v with { IsInteger = j < integers })] });
    });

    [Fact]
    public void IntegerPointsMayLieOnBothSidesOfAPole() => Fuzz.ForSeeds(Fuzz.Count, seed =>
    {
        Problem problem = RandomProblems.Tiny(seed, integers: true) with { Aggregate = Aggregate.Sum };
        if (problem.Variables.All(variable => variable.IsInteger))
            CompareWithSlices(problem);
    });

    private static void Compare(Problem problem) =>
        AssertAgrees(problem, OuterSums.Solve(problem, Method.BranchAndBound, long.MaxValue), OuterSums.Solve(problem));

    /// <summary>Fixes the integers in every way, and solves or evaluates what is left.</summary>
    private static void CompareWithSlices(Problem problem)
    {
        IEnumerable<Variable[]> slices = [[]];
        foreach (Variable variable in problem.Variables)
        {
            Variable[] choices = variable.IsInteger
                ? [.. Enumerable.Range((int)variable.Lower, (int)(variable.Upper - variable.Lower) + 1)
                    .Select(at => new Variable("", at, at))]
                : [variable];
            slices = slices.SelectMany(head => choices.Select(choice => (Variable[])[.. head, choice]));
        }

        int sense = problem.Sense == Sense.Minimize ? 1 : -1;
        Result[] results = [.. slices.Select(slice => SolveSlice(problem with { Variables = [.. slice] }))];
        Result expected = results.FirstOrDefault(result => result.Status == Status.DenominatorVanishes)
            ?? results.Where(result => result.Status == Status.Optimal).MinBy(result => sense * result.Objective)
            ?? results[0];
        Result found = OuterSums.Solve(problem);
        AssertAgrees(problem, expected, found);
        Assert.All(found.X.Where((_, j) => problem.Variables[j].IsInteger), value => Assert.Equal(Math.Round(value), value));
    }

    private static Result SolveSlice(Problem slice)
    {
        if (slice.Variables.Any(variable => variable.Lower < variable.Upper))
            return OuterSums.Solve(slice, Method.BranchAndBound, long.MaxValue);
        double[] x = [.. slice.Variables.Select(variable => variable.Lower)];
        double value = OuterSums.ValueAt(slice, x);
        Status status = double.IsFinite(value) ? Status.Optimal : Status.DenominatorVanishes;
        return slice.Constraints.Any(row => row.Form.At(x) < row.Lower || row.Form.At(x) > row.Upper)
            ? new Result { Status = Status.Infeasible }
            : new Result { Status = status, Objective = value, Bound = value };
    }

    private static void AssertAgrees(Problem problem, Result expected, Result found)
    {
        Assert.True(expected.Status == found.Status,
            $"{expected.Status} at {expected.Objective}, but {found.Status} at {found.Objective}: {found.Message}");
        if (found.Status is Status.Optimal or Status.Unattained)
            Assert.Equal(expected.Bound, found.Bound, 2e-6 * Math.Max(1, Math.Abs(expected.Bound)));
        AssertConsistent(problem, expected, found);
    }

    /// <summary>Neither bound cuts off the other's point, and the point has the value that is claimed.</summary>
    private static void AssertConsistent(Problem problem, Result other, Result found)
    {
        int sense = problem.Sense == Sense.Minimize ? 1 : -1;
        foreach ((double bound, double value) in new[] { (found.Bound, other.Objective), (other.Bound, found.Objective) })
            Assert.False(sense * (bound - value) > 1e-9 * Math.Max(1, Math.Abs(value)), $"{bound} cuts off {value}");
        Assert.False(other.Status == Status.Unbounded && double.IsFinite(found.Bound), "an unbounded sum has a bound");
        if (double.IsFinite(found.Objective))
            Assert.Equal(OuterSums.ValueAt(problem, [.. found.X]), found.Objective, 1e-7 * (1 + Math.Abs(found.Objective)));
    }
}

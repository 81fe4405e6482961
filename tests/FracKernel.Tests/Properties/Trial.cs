using FracKernel.Problems;
using FracKernel.Tests.Parametric;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Properties;

/// <summary>One seed: a problem is drawn, solved as it is and in disguise, by two methods, and every result is judged.</summary>
internal sealed class Trial
{
    private readonly Random random;
    private readonly Judge judge;

    public Trial(int seed)
    {
        (Family family, random) = (Family.Of(seed), new Random(seed));
        Draw = family.Generate(random, random.Next(2) == 0 ? Hazard.None : (Hazard)random.Next(1, 4));
        judge = new Judge(Witnesses.Size(Draw), Draw.Hazard);
        Attempt Rival(Disguise disguise) => new(disguise, random.GetItems(family.Rivals, 1)[0])
        {
            Lanes = 1 << random.Next(4),
            AlwaysHighs = random.Next(8) == 0,
            IsPassedAsCurved = family.HasCurvedRival && random.Next(2) == 0,
        };
        (Disguise plain, Disguise disguised) = (new(Draw.Problem), new(Draw.Problem, random));
        Disguise other = random.Next(2) == 0 ? disguised : new(Draw.Problem, random);
        Attempt[] attempts = [new(plain, Method.Auto), Rival(plain), new(disguised, Method.Auto), Rival(other)];
        Attempts = [.. attempts.Select(attempt => attempt.Solve(family.Nodes)).Where(attempt => !attempt.IsRefused)];
    }

    public Draw Draw { get; }

    public Attempt[] Attempts { get; }

    /// <inheritdoc cref="Judge.HasCloseCall"/>
    public bool HasCloseCall => judge.HasCloseCall;

    /// <summary>The first thing that is wrong, with the solves that show it; null if nothing is.</summary>
    public string? FindFault()
    {
        double[][] solved =
            [.. Attempts.Where(one => !one.Result.X.IsEmpty).Select(one => one.Disguise.ToOriginal(one.Result.X))];
        List<double[]> witnesses = Witnesses.Find(Draw, solved, random);
        IEnumerable<string?> alone = Attempts.GroupBy(attempt => attempt.Disguise).SelectMany(group =>
        {
            Rational? best = BestOf(witnesses, group.Key);
            return group.Select(attempt => Describe(judge.FaultIn(attempt, best) ?? FaultInProof(attempt), attempt, Attempts[0]));
        });
        IEnumerable<string?> paired = Attempts.SelectMany(
            (_, k) => Attempts[(k + 1)..], (first, second) => Describe(judge.FaultIn(first, second), second, first));
        return alone.Concat(paired).FirstOrDefault(fault => fault is not null);
    }

    private static string? Describe(string? fault, params Attempt[] attempts) =>
        fault is null ? null : $"{fault}\n{string.Join('\n', attempts.Distinct())}";

    /// <summary>The best value of the witnesses that are exactly feasible.</summary>
    private static Rational? BestOf(List<double[]> witnesses, Disguise disguise)
    {
        (Problem problem, Rational? best) = (disguise.Problem, null);
        foreach (double[] x in witnesses.DistinctBy(x => string.Join(' ', x)).Select(disguise.FromOriginal))
        {
            if (Exact.Contains(problem, x) && Exact.Objective(problem, x) is { } value)
                best = best is { } other && problem.Sign() * (other - value).Sign < 0 ? other : value;
        }

        return best;
    }

    /// <summary>With small whole numbers, the dual solution holds, elimination agrees, and a ray does as it says.</summary>
    private string? FaultInProof(Attempt attempt)
    {
        (Problem problem, Result result) = (attempt.Problem, attempt.Result);
        if (problem != Draw.Problem || Draw.Hazard != Hazard.None)
            return null;
        bool hasDual = result is { Dual: not null, Status: Status.Optimal or Status.Unattained };
        return hasDual && Record.Exception(() => Evidence.CheckDual(problem, result)) is { } error ? error.Message
            : attempt != Attempts[0] ? null
            : result.Message == Messages.OutOfPrecision && problem.IsBoxed() && problem.IsLinear() ? "precision ran out"
            : new ExactOracle(problem).FaultIn(result) ?? Judge.FaultAlongRay(problem, result);
    }
}

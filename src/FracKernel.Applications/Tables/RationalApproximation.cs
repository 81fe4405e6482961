using System.Collections.Immutable;
using FracKernel.Applications.Tables;
using static System.FormattableString;

namespace FracKernel.Applications;

/// <summary>
/// The quotient p / q of two polynomials whose largest error is least, among those with no pole in the range. Both are series in
/// the Chebyshev polynomials T_j(s), where s = (2 t - From - To) / (To - From).
/// </summary>
public sealed class RationalApproximation
{
    /// <summary>The highest degree of p or q.</summary>
    public const int HighestDegree = 60;

    private const int ScanPoints = 4001;

    private RationalApproximation(Result result) => Result = result;

    /// <summary>The status and the bound. Its objective is the largest error; its point is p's coefficients, then q's.</summary>
    public Result Result { get; }

    /// <summary>The coefficients of p, from T_0 up; empty if the input was invalid.</summary>
    public ImmutableArray<double> Numerator { get; private init; } = [];

    /// <summary>The coefficients of q. The first is 1.</summary>
    public ImmutableArray<double> Denominator { get; private init; } = [];

    /// <summary>The least t.</summary>
    public double From { get; private init; } = double.NaN;

    /// <summary>The greatest t.</summary>
    public double To { get; private init; } = double.NaN;

    /// <summary>A positive number that q is proved never to be below, from <see cref="From"/> to <see cref="To"/>.</summary>
    public double LeastDenominator { get; private init; } = double.NaN;

    /// <summary>The best approximation of values at points, which may come in any order and may repeat.</summary>
    public static RationalApproximation OnPoints(
        IEnumerable<(double T, double Value)> points,
        int numeratorDegree,
        int denominatorDegree,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Find([.. points], null, numeratorDegree, denominatorDegree, new Effort(options, cancellationToken));

    /// <summary>
    /// The best approximation of a continuous function on an interval. The bound is a proof. The objective is the highest peak
    /// that a scan of 4,001 points finds and refines, so a narrower spike of the function can escape it.
    /// </summary>
    public static RationalApproximation OnInterval(
        Func<double, double> function,
        double from,
        double to,
        int numeratorDegree,
        int denominatorDegree,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(function);
        var effort = new Effort(options, cancellationToken);
        if (!(from < to && double.IsFinite(to - from)))
            return new(Result.Invalid(Invariant($"the interval must be finite and have a length, unlike [{from}, {to}]")));
        IEnumerable<double> scan = Enumerable.Range(0, ScanPoints)
            .Select(k => double.Lerp(from, to, (1 - double.CosPi(k / (ScanPoints - 1.0))) / 2));
        (double, double)[] points = [.. scan.Select(t => Math.Clamp(t, from, to)).Select(t => (t, function(t)))];
        return Find(points, function, numeratorDegree, denominatorDegree, effort);
    }

    /// <summary>The approximation's value; NaN if there is none.</summary>
    public double At(double t) =>
        Numerator.IsEmpty ? double.NaN : new Quotient([.. Numerator], [.. Denominator]).At(Chebyshev.Place(t, From, To)).High;

    private static RationalApproximation Find(
        (double T, double Value)[] points,
        Func<double, double>? function,
        int numeratorDegree,
        int denominatorDegree,
        Effort effort)
    {
        if ((effort.Fault(effort.Options.Method) ?? Fault(points, numeratorDegree, denominatorDegree)) is { } fault)
            return new(Result.Invalid(fault));
        var target = new Target(points, function);
        var search = new FitSearch(target, numeratorDegree, denominatorDegree, effort);
        Result result = search.Run();
        return result.Status == Status.Invalid ? new(result) : new(Explained(result, search.LeastDenominator, effort))
        {
            Numerator = [.. search.Best.Numerator],
            Denominator = [.. search.Best.Denominator],
            From = target.From,
            To = target.To,
            LeastDenominator = search.LeastDenominator,
        };
    }

    private static Result Explained(Result result, double leastDenominator, Effort effort) =>
        result.Status == Status.Limit && leastDenominator < 1e-6 && !effort.IsSpent()
            ? result with { Message = $"{result.Message}, as a pole came near the range; try a denominator of lower degree" }
            : result;

    private static string? Fault((double T, double Value)[] points, int numeratorDegree, int denominatorDegree) =>
        Math.Min(numeratorDegree, denominatorDegree) < 0 || Math.Max(numeratorDegree, denominatorDegree) > HighestDegree
            ? $"each degree must be from 0 to {HighestDegree}"
        : Array.FindIndex(points, point => !(Math.Abs(point.T) <= 1e100 && Math.Abs(point.Value) <= 1e100)) is >= 0 and var bad
            ? Invariant($"the value at t = {points[bad].T} is {points[bad].Value}; both must be numbers of size 1e100 at most")
        : points.All(point => point.T == points[0].T) ? "there must be at least 2 different values of t"
        : null;
}

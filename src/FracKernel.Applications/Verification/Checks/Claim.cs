using System.Collections.Immutable;
using System.Diagnostics;

namespace FracKernel.Applications.Verification;

/// <summary>A problem and a result for it, with what several checks need of them.</summary>
internal sealed class Claim(Problem problem, Result result, SolverOptions options, CancellationToken cancellation)
{
    private readonly long began = Stopwatch.GetTimestamp();
    private Rational? floor;

    public ExactProblem Problem { get; } = new(problem, options.PositiveDenominators);

    public Result Result => result;

    /// <summary>The gap that was asked for.</summary>
    public double Gap => options.Gap;

    /// <summary>The result's point; null unless it has a finite number for each variable.</summary>
    public Rational[]? X { get; } = Vector(result.X, problem.Variables.Length);

    public Rational[]? Ray { get; } = Vector(result.Ray, problem.Variables.Length);

    /// <summary>Whether the result says that x is on the edge of an open region, where a denominator is zero.</summary>
    public bool IsAtEdge => Problem.IsOpen && result is { Status: Status.Unattained or Status.Unbounded, Ray.IsEmpty: true };

    public ExactRegion Region => field ??= new(Problem, X ?? [.. Problem.Variables.Select(NearestToZero)], Checkpoint);

    /// <summary>x, or a point of the region if the result has none; null if the region is empty.</summary>
    public Rational[]? Start => field ??= X ?? Region.FindPoint();

    /// <summary>The sign that a term's denominator must keep on the region.</summary>
    public int SignOf(ExactTerm term) => Problem.IsOpen || Start is null || term.Denominator.At(Start).Sign >= 0 ? 1 : -1;

    /// <summary>What a tolerance on a value of the objective is relative to.</summary>
    public Rational ScaleAt(Rational value) => Rational.Max(value.Abs(), floor ??= X is null ? 1 : Problem.FloorAt(X));

    /// <exception cref="OperationCanceledException">It is time to stop.</exception>
    public void Checkpoint()
    {
        if (cancellation.IsCancellationRequested || Stopwatch.GetElapsedTime(began) >= options.TimeLimit)
            throw new OperationCanceledException(cancellation.IsCancellationRequested ? "it was stopped" : "time ran out");
    }

    private static Rational NearestToZero(Variable variable) => Math.Min(Math.Max(0, variable.Lower), variable.Upper);

    private static Rational[]? Vector(ImmutableArray<double> values, int length) =>
        values.Length == length && values.All(double.IsFinite) ? [.. values.Select(value => (Rational)value)] : null;
}

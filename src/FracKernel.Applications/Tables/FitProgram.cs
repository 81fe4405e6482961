namespace FracKernel.Applications.Tables;

/// <summary>The approximation problem on some of the samples, posed for the solver about the best fit so far.</summary>
internal sealed class FitProgram(int denominatorDegree, double size, Effort effort)
{
    private const long MostSteps = 40;

    // Bounds on the unknowns keep the solver's programs well posed. A proof goes without them.
    private const double LongestStep = 100;
    private readonly Solver solver = new();

    public HashSet<Sample> Samples { get; } = [];

    /// <summary>Other places at which q is held up. The first ones bound its coefficients, whatever the samples are.</summary>
    public HashSet<Twofold> Props { get; } = [.. Enumerable.Range(0, 2 * denominatorDegree + 2)
        .Select(k => new Twofold(double.CosPi(k / (2.0 * denominatorDegree + 1))))];

    /// <summary>The best quotient within a step of another, with q at or above a floor at the samples and the props.</summary>
    public (Quotient? Fit, Result Result) Minimize(Quotient near, double error, double floor)
    {
        var frame = new FitFrame(near, Samples, error, size, effort);
        Result result = Solve(
            frame,
            Samples.Select(sample => new Term(frame.Residual(sample), frame.Denominator(sample.Place), Transform: Transform.Abs)),
            floor,
            effort.ForPart(Math.Clamp(effort.Options.Gap / 100, 1e-12, 1e-6), MostSteps) with { Method = effort.Options.Method });
        return (result is { Status: Status.Optimal or Status.Limit, X.IsEmpty: false } ? frame.At(result.X) : null, result);
    }

    /// <summary>Whether it is proved that, for every q without a zero, |p - y q| is above level q at some sample.</summary>
    public bool RulesOut(Quotient near, double level)
    {
        var frame = new FitFrame(near, Samples, level, size, effort);
        Term Excess(Sample sample, int sign)
        {
            (LinearForm residual, LinearForm denominator) = (frame.Residual(sample), frame.Denominator(sample.Place));
            double[] slopes = residual.Coefficients.ToArray();
            for (int j = 0; j < slopes.Length; j++)
                slopes[j] = sign * slopes[j] - denominator.Coefficients[j];
            return new(new LinearForm(slopes, sign * residual.Constant - 1), new LinearForm(new double[slopes.Length], 1));
        }

        Result result = Solve(frame, Samples.SelectMany(_ => (int[])[-1, 1], Excess), floor: 0, effort.ForPart(1e-13, MostSteps));

        // Each coefficient of a row was rounded.
        return result.Bound > 1e-14 * (1 + result.X.Sum(Math.Abs));
    }

    private Result Solve(FitFrame frame, IEnumerable<Term> terms, double floor, SolverOptions options)
    {
        IEnumerable<Twofold> held = denominatorDegree > 0 ? Samples.Select(sample => sample.Place).Union(Props) : [];
        double reach = floor > 0 ? LongestStep : double.PositiveInfinity;
        var problem = new Problem
        {
            Aggregate = Aggregate.Max,
            Variables = [.. Enumerable.Range(1, frame.Dimension).Select(j => new Variable($"step {j}", -reach, reach))],
            Ratios = [.. terms.TakeWhile(_ => !effort.IsSpent())],
            Constraints = [.. held.TakeWhile(_ => !effort.IsSpent()).Select(place => frame.Prop(place, floor))],
        };
        Result result = effort.IsSpent()
            ? new Result { Status = Status.Limit }
            : solver.Solve(problem, options with { TimeLimit = effort.ForPart(0).TimeLimit }, effort.Cancellation);
        effort.Nodes++;
        return result;
    }
}

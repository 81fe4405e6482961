using System.Runtime.InteropServices;

namespace FracKernel.Applications;

/// <summary>Collects residuals and rows in three unknowns, and hands them to the solver for their cost.</summary>
internal sealed class ResidualTable
{
    private readonly List<double> numerators = [], denominators = [], rows = [], rowLower = [], rowUpper = [];
    private readonly List<Transform> transforms = [];
    private SumSolver? sums;
    private Solver? general;

    public void Clear()
    {
        foreach (List<double> list in (ReadOnlySpan<List<double>>)[numerators, denominators, rows, rowLower, rowUpper])
            list.Clear();
    }

    public void Add(in View view)
    {
        Append(numerators, view.Across);
        Append(numerators, view.Down);
        Append(denominators, view.Depth);
        Append(denominators, view.Depth);
    }

    public void AddRow(in Form form, double lower, double upper = double.PositiveInfinity)
    {
        Append(rows, form.Slopes);
        rowLower.Add(Flush(lower - form.Constant));
        rowUpper.Add(Flush(upper - form.Constant));
    }

    /// <summary>Minimises with each unknown at most <paramref name="reach"/> in size. The answer is in those unknowns.</summary>
    public Location Solve(in Request request, SolverOptions options, double reach, Vector3D? start) =>
        request.Cost == ReprojectionCost.LInfinity
            ? SolveLargest(request, options, reach)
            : SolveSum(request, options, reach, start);

    private Location SolveSum(in Request request, SolverOptions options, double reach, Vector3D? start)
    {
        CollectionsMarshal.SetCount(transforms, numerators.Count / 4);
        CollectionsMarshal.AsSpan(transforms).Fill(request.Cost == ReprojectionCost.L2 ? Transform.Square : Transform.Abs);
        Vector3D first = start.GetValueOrDefault();
        ReadOnlySpan<double> lower = [-reach, -reach, -reach], upper = [reach, reach, reach], point = [first.X, first.Y, first.Z];
        Span<double> x = stackalloc double[3], ray = stackalloc double[3];
        var problem = new SumProblem
        {
            Lower = lower,
            Upper = upper,
            Numerators = CollectionsMarshal.AsSpan(numerators),
            Denominators = CollectionsMarshal.AsSpan(denominators),
            Transforms = CollectionsMarshal.AsSpan(transforms),
            Rows = CollectionsMarshal.AsSpan(rows),
            RowLower = CollectionsMarshal.AsSpan(rowLower),
            RowUpper = CollectionsMarshal.AsSpan(rowUpper),
            Start = start is null ? default : point,
        };
        SumResult result = (sums ??= new SumSolver()).Solve(problem, x, ray, request.Remaining(options), request.Cancellation);
        return new Location(result.Status)
        {
            Point = ToVector(x),
            Ray = ToVector(ray),
            Objective = result.Objective,
            Bound = result.Bound,
            Message = result.Message,
            Nodes = result.Nodes,
        };
    }

    private Location SolveLargest(in Request request, SolverOptions options, double reach)
    {
        (double[] tops, double[] bottoms, double[] sides) = ([.. numerators], [.. denominators], [.. rows]);
        static LinearForm FormAt(double[] forms, int ratio) => new(forms.AsMemory(4 * ratio, 3), forms[4 * ratio + 3]);
        Term TermAt(int ratio) => new(FormAt(tops, ratio), FormAt(bottoms, ratio), Transform: Transform.Abs);
        Constraint RowAt(int row) => new(new LinearForm(sides.AsMemory(3 * row, 3), 0), rowLower[row], rowUpper[row]);
        var problem = new Problem
        {
            Aggregate = Aggregate.Max,
            Variables = [new("x", -reach, reach), new("y", -reach, reach), new("z", -reach, reach)],
            Ratios = [.. Enumerable.Range(0, tops.Length / 4).Select(TermAt)],
            Constraints = [.. Enumerable.Range(0, rowLower.Count).Select(RowAt)],
        };
        Result result = (general ??= new Solver()).Solve(problem, request.Remaining(options), request.Cancellation);
        return new Location(result.Status)
        {
            Point = ToVector(result.X.AsSpan()),
            Ray = ToVector(result.Ray.AsSpan()),
            Objective = result.Objective,
            Bound = result.Bound,
            Message = result.Message,
            Nodes = result.Nodes,
        };
    }

    private static Vector3D? ToVector(ReadOnlySpan<double> x) => x.IsEmpty || double.IsNaN(x[0]) ? null : new(x[0], x[1], x[2]);

    private static void Append(List<double> forms, in Form form)
    {
        Append(forms, form.Slopes);
        forms.Add(Flush(form.Constant));
    }

    private static void Append(List<double> forms, Vector3D slopes)
    {
        forms.Add(Flush(slopes.X));
        forms.Add(Flush(slopes.Y));
        forms.Add(Flush(slopes.Z));
    }

    // The solver refuses numbers this small, which are far below the rounding of their neighbours.
    private static double Flush(double value) => Math.Abs(value) < 1e-90 ? 0 : value;
}

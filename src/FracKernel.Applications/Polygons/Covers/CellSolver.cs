using System.Runtime.InteropServices;

namespace FracKernel.Applications.Polygons;

/// <summary>Minimises the area on a cell where it is one sum of linear ratios. The unknown is the step from the centre.</summary>
internal sealed class CellSolver(Effort effort)
{
    private const long MostNodes = 2000;
    private readonly List<double> numerators = [], denominators = [], rows = [], limits = [];
    private readonly SumSolver solver = new();

    /// <summary>The best point, which is NaN if none was found, and a bound, which is NaN if none was proved.</summary>
    public (PlanePoint Point, double Bound) Minimize(
        Cell cell, double areaAtCentre, IEnumerable<Wedge> wedges, IEnumerable<Line> lids)
    {
        WriteTerms(cell, areaAtCentre, wedges, lids);
        WriteRows(cell);
        (Extent x, Extent y) = (cell.Range(new(new(1, 0), cell.Center)), cell.Range(new(new(0, 1), cell.Center)));
        var problem = new SumProblem
        {
            Lower = [Math.Min(0, x.Low), Math.Min(0, y.Low)],
            Upper = [Math.Max(0, x.High), Math.Max(0, y.High)],
            Numerators = CollectionsMarshal.AsSpan(numerators),
            Denominators = CollectionsMarshal.AsSpan(denominators),
            Rows = CollectionsMarshal.AsSpan(rows),
            RowUpper = CollectionsMarshal.AsSpan(limits),
        };
        Span<double> step = stackalloc double[2];
        SolverOptions options = effort.ForPart(Math.Clamp(effort.Options.Gap / 16, 1e-13, 1e-9), MostNodes);
        SumResult result = solver.Solve(problem, step, options: options, cancellationToken: effort.Cancellation);
        return (cell.Center + new PlanePoint(step[0], step[1]), result.Bound);
    }

    private void WriteTerms(Cell cell, double constant, IEnumerable<Wedge> wedges, IEnumerable<Line> lids)
    {
        numerators.Clear();
        denominators.Clear();
        PlanePoint slope = default;
        foreach (Line lid in lids.Where(lid => lid.At(cell.Center) > 0))
            slope += lid.Slope;
        foreach (Wedge wedge in wedges)
        {
            if (cell.Range(wedge.Base) is var beyond && beyond.High <= -beyond.Low)
            {
                slope += wedge.Inner(cell.Center).Slope;
                continue;
            }

            // The change of size / 2 * p / m from the centre, which keeps the terms as small as their effect.
            double p = wedge.P.At(cell.Center), m = p + wedge.Q.At(cell.Center);
            PlanePoint below = wedge.P.Slope + wedge.Q.Slope, above = wedge.Size / 2 * (wedge.P.Slope - p / m * below);
            numerators.AddRange(above.X, above.Y, 0);
            denominators.AddRange(below.X, below.Y, m);
        }

        numerators.AddRange(slope.X, slope.Y, constant);
        denominators.AddRange(0, 0, 1);
    }

    // Each limit is taken over all corners, so that a short edge, whose direction is mostly rounding, cuts nothing off.
    private void WriteRows(Cell cell)
    {
        rows.Clear();
        limits.Clear();
        for (int k = 0; k < cell.Corners.Length; k++)
        {
            PlanePoint outward = (cell.Corners[k > 0 ? k - 1 : ^1] - cell.Corners[k]).Normal;
            rows.AddRange(outward.X, outward.Y);
            limits.Add(Math.Max(0, cell.Range(new(outward, cell.Center)).High));
        }
    }
}

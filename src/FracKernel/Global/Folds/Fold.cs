using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Many ratios folded into one polynomial, which is below their sum on the whole region and touches it at the fold's centre. It
/// is kept in the offset from that centre, in units of the region's radius from there.
/// </summary>
internal sealed class Fold
{
    private readonly List<Segment> rest = [];
    private readonly double[] centre = new double[Capacity.Variables], unit = new double[Capacity.Variables];
    private Monomials monomials = null!;
    private double[] coefficients = [];
    private double doubt, size, steepest, rounding;

    public ReadOnlySpan<double> Centre => centre.AsSpan(0, monomials.Variables);

    /// <summary>The terms that are not in the polynomial.</summary>
    public ReadOnlySpan<Segment> Rest => CollectionsMarshal.AsSpan(rest);

    /// <summary>False if folding was given up, or a number is out of range.</summary>
    public bool IsSound => double.IsFinite(rounding + doubt + size * Math.Pow(1 + steepest, monomials.Degree));

    /// <summary>Starts a fold around a frame of the whole region, with the terms that are no plain ratios left out.</summary>
    public void Begin(CellFrame region, Monomials table, ReadOnlySpan<Segment> otherShapes)
    {
        (monomials, doubt, size, steepest, rounding) = (table, 0, 0, 0, 0);
        region.Centre.CopyTo(centre);
        region.Radius.CopyTo(unit);
        Room.For(ref coefficients, table.All.Length).Clear();
        rest.Clear();
        rest.AddRange(otherShapes);
    }

    /// <summary>Takes in a kernel's sums, by (w.h)(-v.h)^k = the sum over monomials of orderings (-v)^a w_j h^a h_j.</summary>
    public void Add(FoldSums sums)
    {
        ReadOnlySpan<double> totals = sums.Totals;
        coefficients[0] += totals[FoldSums.ValueAt];
        (doubt, size) = (doubt + totals[FoldSums.DoubtAt], size + totals[FoldSums.SizeAt]);
        (steepest, rounding) = (Math.Max(steepest, sums.Steepest), Math.Max(rounding, sums.Rounding));
        rest.AddRange(sums.Left);
        for (int a = 0, at = FoldSums.MomentsAt; a < monomials.All.Length; a++)
        {
            Monomial monomial = monomials.All[a];
            double factor = monomial.Degree % 2 == 0 ? monomial.Orderings : -monomial.Orderings;
            for (int j = 0; j < monomials.Variables && monomial.Degree < monomials.Degree; j++)
                coefficients[monomials.Raise(a, j)] += factor * totals[at++];
        }
    }

    /// <summary>The polynomial at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public double ValueAt(ReadOnlySpan<double> z)
    {
        Span<double> offset = stackalloc double[z.Length], powers = stackalloc double[monomials.All.Length];
        for (int j = 0; j < z.Length; j++)
            offset[j] = (z[j] - centre[j]) / unit[j];
        monomials.Evaluate(offset, powers);
        return Small.LongDot(powers, coefficients);
    }

    /// <summary>Adds to a cell's model a quadratic that is below the polynomial on the cell's box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void AddModel(CellFrame cell, Expansion model)
    {
        int n = cell.Dimension;
        Span<double> radius = stackalloc double[n], sag = stackalloc double[n], hessian = model.Hessian;
        Span<double> c = stackalloc double[monomials.All.Length], reach = stackalloc double[c.Length];
        ShiftTo(cell.Centre, c);
        for (int j = 0; j < n; j++)
            radius[j] = cell.Radius[j] / unit[j];
        monomials.Evaluate(radius, reach);
        SumHigherTerms(c, reach, sag);

        model.Totals[Expansion.ValueAt] += c[0];
        model.Totals[Expansion.DoubtAt] += DoubtOn(cell);
        for (int j = 0; j < n; j++)
        {
            int linear = monomials.Raise(0, j);
            model.Gradient[j] += c[linear] / unit[j];
            model.Spread[j] += 3 * sag[j] / cell.Radius[j];
            for (int k = 0; k < n; k++)
                hessian[j * n + k] += (j == k ? 1 : 0.5) * c[monomials.Raise(linear, k)] / unit[j] / unit[k];
            hessian[j * n + j] -= sag[j] / cell.Radius[j] / cell.Radius[j];
        }
    }

    /// <summary>Writes the coefficients around another point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void ShiftTo(ReadOnlySpan<double> z, Span<double> shifted)
    {
        coefficients.AsSpan(0, monomials.All.Length).CopyTo(shifted);
        fixed (double* c = shifted)
        {
            for (int j = 0; j < z.Length; j++)
            {
                double step = (z[j] - centre[j]) / unit[j];
                foreach ((ushort to, ushort from) in monomials.Shifts[j])
                    c[to] = double.MultiplyAddEstimate(step, c[from], c[to]);
            }
        }
    }

    /// <summary>
    /// With y = h / radius in the unit box, a monomial y^a of degree k &gt;= 2 is in size at most the sum of a_j y_j^2 / k. This
    /// writes the factor of each y_j^2 for the terms beyond the second degree that can be negative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumHigherTerms(ReadOnlySpan<double> c, Span<double> reach, Span<double> sag)
    {
        Monomial[] all = monomials.All;
        for (int a = 0; a < all.Length; a++)
        {
            double adverse = all[a].IsSquare ? double.MaxNative(-c[a], 0) : Math.Abs(c[a]);
            reach[a] *= all[a].Degree > 2 ? adverse : 0;
        }

        for (int j = 0; j < sag.Length; j++)
            sag[j] = Small.LongDot(reach, monomials.Portions[j]);
    }

    /// <summary>
    /// What rounding can hide. Out to a distance d, in units, the parts of degree k of all ratios sum in size to at most
    /// size d (steepest d)^(k-1). That majorant covers the sums, the shift, and by its slope the error of the cell's vertices.
    /// </summary>
    private double DoubtOn(CellFrame cell)
    {
        (double distance, double moved) = (0, 0);
        for (int j = 0; j < cell.Dimension; j++)
        {
            double error = cell.Blur * cell.Radius[j];
            distance = Math.Max(distance, (Math.Abs(cell.Centre[j] - centre[j]) + cell.Radius[j] + error) / unit[j]);
            moved = Math.Max(moved, error / unit[j]);
        }

        (double series, double slope) = (0, 0);
        for (int k = monomials.Degree; k > 0; k--)
            (series, slope) = (series * steepest * distance + 1, slope * steepest * distance + k);
        double share = rounding + (4 * monomials.Shifts.Length * monomials.Degree + monomials.All.Length) * Rounding.Unit;
        return doubt + size * (share * distance * series + moved * slope);
    }
}

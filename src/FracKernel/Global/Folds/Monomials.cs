using System.Runtime.CompilerServices;

namespace FracKernel.Global;

/// <summary>
/// The monomials up to a degree in n variables, numbered depth first: each is the last one before it of the next lower degree,
/// times one variable.
/// </summary>
internal sealed class Monomials
{
    private static readonly Monomials?[] Tables = new Monomials?[16 * (Capacity.Variables + 1)];
    private readonly int[] raised;

    private Monomials(int variables, int degree)
    {
        (Variables, Degree) = (variables, degree);
        List<(Monomial Entry, long Key)> all = [(new Monomial(0, 0, 0, 1, true), 0)];
        Extend(all, 0);
        All = [.. all.Select(pair => pair.Entry)];
        var numbers = Enumerable.Range(0, all.Count).ToDictionary(a => all[a].Key);
        raised = [.. all.SelectMany(pair => Axes.Select(j => numbers.GetValueOrDefault(pair.Key + KeyOf(j), -1)))];
        Portions =
            [.. Axes.Select(j => all.Select(pair => ExponentIn(pair.Key, j) / Math.Max(pair.Entry.Degree, 1.0)).ToArray())];
        Shifts = [.. Axes.Select(j => ShiftSteps(j, [.. all.Select(pair => ExponentIn(pair.Key, j))]))];
        BelowDegree = [.. All.Where(monomial => monomial.Degree < degree)];
    }

    public int Variables { get; }

    public int Degree { get; }

    public Monomial[] All { get; }

    public Monomial[] BelowDegree { get; }

    /// <summary>For each axis, its exponent in each monomial over the monomial's degree.</summary>
    public double[][] Portions { get; }

    /// <summary>For each axis, the steps c[To] += d c[From] of Horner's scheme that move a polynomial's centre by d.</summary>
    public (ushort To, ushort From)[][] Shifts { get; }

    private IEnumerable<int> Axes => Enumerable.Range(0, Variables);

    /// <summary>The table for a degree below 16. Two threads may each build it, and either copy will do.</summary>
    public static Monomials Of(int variables, int degree) => Tables[16 * variables + degree] ??= new Monomials(variables, degree);

    /// <summary>The binomial coefficient of variables + degree over degree.</summary>
    public static int Count(int variables, int degree) =>
        degree == 0 ? 1 : Count(variables, degree - 1) * (variables + degree) / degree;

    /// <summary>The number of a monomial times a variable; -1 if that is beyond the degree.</summary>
    public int Raise(int monomial, int axis) => raised[monomial * Variables + axis];

    /// <summary>Writes each monomial's value at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> x, Span<double> values)
    {
        Monomial[] all = All;
        values[0] = 1;
        for (int a = 1; a < all.Length; a++)
            values[a] = values[all[a].Parent] * x[all[a].Axis];
    }

    // A key holds four bits for each exponent.
    private static long KeyOf(int axis) => 1L << (4 * axis);

    private static int ExponentIn(long key, int axis) => (int)(key >> (4 * axis)) & 15;

    private void Extend(List<(Monomial Entry, long Key)> all, int parent)
    {
        (Monomial from, long parentKey) = all[parent];
        for (int j = from.Axis; j < Variables && from.Degree < Degree; j++)
        {
            long key = parentKey + KeyOf(j);
            double orderings = from.Orderings * (from.Degree + 1) / ExponentIn(key, j);
            all.Add((new Monomial(parent, j, from.Degree + 1, orderings, (key & 0x1111_1111_1111_1111) == 0), key));
            Extend(all, all.Count - 1);
        }
    }

    // Steps with the same round and exponent are independent, so they are listed together.
    private (ushort, ushort)[] ShiftSteps(int axis, int[] exponents) =>
    [
        .. from round in Enumerable.Range(0, Degree)
           from exponent in Enumerable.Range(round, Degree - round).Reverse()
           from a in Enumerable.Range(0, All.Length)
           where exponents[a] == exponent && Raise(a, axis) >= 0
           select ((ushort)a, (ushort)Raise(a, axis)),
    ];
}

/// <summary>A monomial as its parent times the variable of an axis.</summary>
/// <param name="Parent">The parent's number.</param>
/// <param name="Axis">The axis.</param>
/// <param name="Degree">The sum of its exponents.</param>
/// <param name="Orderings">Its multinomial coefficient.</param>
/// <param name="IsSquare">Whether all its exponents are even.</param>
internal readonly record struct Monomial(int Parent, int Axis, int Degree, double Orderings, bool IsSquare);

using FracKernel.Highs;
using FracKernel.Parametric;

namespace FracKernel.Outer;

/// <summary>
/// The groups of binary variables of which a row allows at most one to be 1. A term that such a choice settles, directly or
/// through equations, takes one value for each member: at the integer points it is linear in them, which no envelope can match.
/// </summary>
internal sealed class Choices
{
    // The limits of rows over integers have been eased by a few roundings.
    private const double Eased = 1e-12;

    private readonly Region region;
    private readonly List<(int[] Members, bool MayBeNone)> groups = [];

    // For each variable, the group that settles it, or -1, and the equation by which it does, or -1 for a member.
    private readonly (int Group, int Row)[] links;

    public Choices(Region region)
    {
        (this.region, links) = (region, new (int, int)[region.Variables]);
        Array.Fill(links, (-1, -1));
        for (int row = 0; row < Rows.Count && region.Integer is not null; row++)
            FindGroup(row);
        for (int row = 0; row < Rows.Count && groups.Count > 0; row++)
            FindLink(row);
    }

    private RowList Rows => region.Rows;

    /// <summary>
    /// The cut that holds a column at or above a term's shape at every integer point; null if no choice settles it.
    /// </summary>
    public Cut? Settle(Summand term, int column)
    {
        int[] used = [.. term.Numerator.Indices.Union(term.Denominator.Indices).Where(j => j < region.Variables)];
        if (used.Length == 0 || links[used[0]].Group < 0 || used.Any(j => links[j].Group != links[used[0]].Group))
            return null;
        (int[] members, bool mayBeNone) = groups[links[used[0]].Group];
        double none = mayBeNone ? LeastShape(term, -1) : 0;
        double[] values = [.. members.Select(member => none - LeastShape(term, member)), 1];
        double largest = Numbers.Largest(values);
        return values.All(double.IsFinite) ? new Cut([.. members, column], values, none - Numbers.Epsilon * largest) : null;
    }

    private void FindGroup(int row)
    {
        int[] members = [.. Rows.Indices(row)];
        bool IsFree(int j) => region.Integer![j] && region.Lower[j] == 0 && region.Upper[j] == 1 && links[j].Group < 0;
        if (members.Length == 0 || Rows.Values(row).ContainsAnyExcept(Rows.Values(row)[0]) || !members.All(IsFree))
            return;
        (double one, double other) = (Rows.Lower[row] / Rows.Values(row)[0], Rows.Upper[row] / Rows.Values(row)[0]);
        if (Math.Max(one, other) >= 2 - Eased)
            return;
        Array.ForEach(members, j => links[j] = (groups.Count, -1));
        groups.Add((members, Math.Min(one, other) <= Eased));
    }

    private void FindLink(int row)
    {
        ILookup<bool, int> isMember = Rows.Indices(row).ToArray().ToLookup(j => links[j] is ( >= 0, -1));
        if (Rows.Upper[row] - Rows.Lower[row] <= Eased * (1 + Math.Abs(Rows.Lower[row])) && double.IsFinite(Rows.Lower[row])
            && isMember[false].ToArray() is [int settled]
            && isMember[true].Select(j => links[j].Group).Distinct().ToArray() is [int group])
        {
            links[settled] = (group, row);
        }
    }

    /// <summary>
    /// A number that the shape is not below when a member is chosen; NaN if the denominator is not clearly positive.
    /// </summary>
    private double LeastShape(Summand term, int member)
    {
        (double f, double doubtOfF) = ValueOf(term.Numerator, member);
        (double g, double doubtOfG) = ValueOf(term.Denominator, member);
        double ratio = f / g, doubt = 2 * (doubtOfF + Math.Abs(ratio) * doubtOfG) / g;
        return g > 2 * doubtOfG ? term.Range(ratio - doubt, ratio + doubt).Least : double.NaN;
    }

    private (double Value, double Doubt) ValueOf(Form form, int member)
    {
        (double value, double doubt) = (0, 0);
        foreach ((int k, int j) in form.Indices.Index())
        {
            (double u, double error) =
                j == region.Variables || j == member ? (1, 0) : links[j].Row < 0 ? (0, 0) : Solve(j, member);
            value += form.Values[k] * u;
            doubt += form.Sizes[k] * (error + (form.Indices.Length + 4) * Numbers.Epsilon * Math.Abs(u));
        }

        return (value, doubt);
    }

    private (double Value, double Error) Solve(int j, int member)
    {
        int row = links[j].Row;
        double Entry(int column) => Rows.Indices(row).BinarySearch(column) is >= 0 and var k ? Rows.Values(row)[k] : 0;
        double error = Rows.Upper[row] - Rows.Lower[row]
            + 2 * Numbers.Epsilon * (Math.Abs(Rows.Lower[row]) + Math.Abs(Entry(member)));
        return ((Rows.Lower[row] - Entry(member)) / Entry(j), error / Math.Abs(Entry(j)));
    }
}

using static System.FormattableString;

namespace FracKernel.Examples;

/// <summary>Cutting rolls to ordered widths, where an order may be overfilled a little: waste the least share of paper.</summary>
public static class CuttingStock
{
    private const int Roll = 100;
    private static readonly (int Width, int Least, int Most)[] Orders = [(45, 10, 13), (36, 21, 25), (19, 8, 16)];

    /// <summary>Prints the share that is wasted, and how many rolls are cut in each pattern.</summary>
    public static Result Run(TextWriter output)
    {
        var model = new Model("rolls");
        var cuts = Patterns(0, Roll).Where(pattern => pattern.Sum() > 0)
            .Select(pattern => (Pieces: pattern, Rolls: model.AddInteger(string.Join('-', pattern), 0, 50))).ToList();
        LinearExpression Total(Func<int[], int> perRoll) =>
            cuts.Aggregate((LinearExpression)0, (sum, cut) => sum + perRoll(cut.Pieces) * cut.Rolls);

        foreach ((int k, var order) in Orders.Index())
            model.Add(Total(pieces => pieces[k]).Between(order.Least, order.Most));
        LinearExpression waste = Total(pieces => Roll - pieces.Zip(Orders, (count, order) => count * order.Width).Sum());
        Result result = model.Minimize(waste / Total(_ => Roll));

        output.WriteLine(Invariant($"{result.Status}: {100 * result.Objective:F3}% of the paper is wasted"));
        foreach ((int[] pieces, ModelVariable rolls) in cuts.Where(cut => cut.Rolls.ValueIn(result) > 0))
        {
            IEnumerable<int> widths = pieces.SelectMany((count, k) => Enumerable.Repeat(Orders[k].Width, count));
            output.WriteLine(Invariant($"{rolls.ValueIn(result)} x ({string.Join(" + ", widths)})"));
        }

        return result;
    }

    /// <summary>Every way to cut pieces for the orders from <paramref name="first"/> on out of a width.</summary>
    private static IEnumerable<int[]> Patterns(int first, int width) => first == Orders.Length
        ? [[]]
        : from count in Enumerable.Range(0, width / Orders[first].Width + 1)
          from rest in Patterns(first + 1, width - count * Orders[first].Width)
          select (int[])[count, .. rest];
}

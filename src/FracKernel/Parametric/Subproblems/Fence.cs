namespace FracKernel.Parametric;

/// <summary>
/// Along an integer variable without a bound HiGHS can dive for ever, and the time that it takes to stop grows as the square of
/// the depth. So it gets few nodes where it could do that, and if those are not enough, smaller boxes.
/// </summary>
/// <param name="region">The region, with its integer variables.</param>
/// <param name="centre">The point about which the boxes grow.</param>
internal sealed class Fence(Region region, double[] centre)
{
    public const int MostNodes = 1000;
    private const int FirstReach = 256, MostWidth = 4 * FirstReach;

    private IEnumerable<int> Integers => Enumerable.Range(0, region.Variables).Where(j => region.Integer![j]);

    public bool IsNeeded(IntegerNode node) =>
        Integers.Any(j => Range(node, j) is var (lower, upper)
            && (double.IsInfinity(upper - lower) || (node.IsFar && upper - lower > MostWidth)));

    /// <summary>Queues the parts of a node that needs a fence; false if it is too far out to be searched.</summary>
    public bool Split(IntegerNode node, Stack<IntegerNode> open)
    {
        int widest = Integers.MaxBy(j => Range(node, j).Upper - Range(node, j).Lower);
        (double lower, double upper) = Range(node, widest);
        if (double.IsInfinity(upper - lower))
            return Enclose(node, open);
        double middle = Math.Floor(lower / 2 + upper / 2);
        open.Push(CutOff(node = node.Copy(), widest, middle < centre[widest] ? -1 : 1, middle));
        open.Push(node);
        return true;
    }

    /// <summary>Takes from a node, and gives, the part in which a variable is beyond an end.</summary>
    private static IntegerNode CutOff(IntegerNode node, int j, int sign, double end)
    {
        IntegerNode beyond = node.Copy() with { IsFar = true };
        (sign > 0 ? node.Upper : node.Lower)[j] = end;
        (sign > 0 ? beyond.Lower : beyond.Upper)[j] = end + sign;
        return beyond;
    }

    /// <summary>Queues what is beyond each open side, and then the box that is left, which is searched first.</summary>
    private bool Enclose(IntegerNode node, Stack<IntegerNode> open)
    {
        double distance = Integers.Max(j => Math.Max(node.Lower[j] - centre[j], centre[j] - node.Upper[j]));
        double reach = Math.Max(FirstReach, 2 * distance);
        if (reach > Region.Far)
            return false;
        node = node.Copy();
        foreach (int j in Integers)
        {
            if (double.IsInfinity(Range(node, j).Lower))
                open.Push(CutOff(node, j, -1, Math.Round(centre[j] - reach)));
            if (double.IsInfinity(Range(node, j).Upper))
                open.Push(CutOff(node, j, 1, Math.Round(centre[j] + reach)));
        }

        open.Push(node);
        return true;
    }

    private (double Lower, double Upper) Range(IntegerNode node, int j) =>
        (Math.Max(node.Lower[j], region.ImpliedLower[j]), Math.Min(node.Upper[j], region.ImpliedUpper[j]));
}

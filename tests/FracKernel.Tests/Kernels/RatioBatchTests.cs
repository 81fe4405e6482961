namespace FracKernel.Tests.Kernels;

public class RatioBatchTests
{
    // Every tail of every width, and both sides of each tile's edge.
    private static readonly int[] Lengths =
        [.. Enumerable.Range(0, 41), .. Enumerable.Range(120, 17), .. Enumerable.Range(250, 15), 513];

    public static MatrixTheoryData<int, int, bool> Shapes => new([1, 2, 4, 8], [0, 1, 2, 3, 4, 5, 9], [false, true]);

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ValuesAgreeWithScalarCode(int lanes, int variables, bool weighted) =>
        ForEachLength(lanes, variables, weighted, (batch, plain) =>
        {
            double[] x = plain.Point(), terms = plain.Terms(x);
            Close(terms, Guarded(plain.Count, values => batch.Values(x, values.Span)));
            Close(plain.Denominators(x), Guarded(plain.Count, values => batch.Denominators(x, values.Span)));
            Close([terms.Sum()], [batch.Sum(x)]);
            (double largest, double least) =
                (terms.Append(double.NegativeInfinity).Max(), terms.Append(double.PositiveInfinity).Min());
            Close([largest, least], [batch.Max(x).Value, batch.Min(x).Value]);
            Assert.Equal((Array.IndexOf(terms, largest), Array.IndexOf(terms, least)), (batch.Max(x).Index, batch.Min(x).Index));
        });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void GradientsAgreeWithScalarCode(int lanes, int variables, bool weighted) =>
        ForEachLength(lanes, variables, weighted, (batch, plain) =>
        {
            double[] x = plain.Point();
            double[][] gradients = [.. Enumerable.Range(0, plain.Count).Select(i => plain.Gradient(i, x))];
            Close([.. gradients.SelectMany(row => row)],
                Guarded(plain.Count * variables, values => batch.Gradients(x, values.Span)));
            Close(
                [.. Enumerable.Range(0, variables).Select(j => gradients.Sum(row => row[j]))],
                Guarded(variables, values => Close([plain.Terms(x).Sum()], [batch.SumGradient(x, values.Span)])));
            Close(
                plain.Count == 0 ? new double[variables] : gradients[batch.Max(x).Index],
                Guarded(variables, values => batch.MaxSubgradient(x, values.Span)));
        });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ParametricFunctionAgreesWithScalarCode(int lanes, int variables, bool weighted) =>
        ForEachLength(lanes, variables, weighted, (batch, plain) =>
        {
            const double Level = 0.3, Tolerance = 0.25;
            double[] x = plain.Point(), g = plain.Denominators(x);
            double[] values = [.. plain.Terms(x).Select((term, i) => (term - Level) * g[i])];
            Close(values, Guarded(plain.Count, destination => batch.ParametricValues(x, Level, destination.Span)));

            double largest = values.Append(double.NegativeInfinity).Max();
            int[] expected = [.. Enumerable.Range(0, plain.Count).Where(i => values[i] >= largest - Tolerance)];
            int[] active = new int[plain.Count];
            ParametricValue found = batch.Parametric(x, Level, active, Tolerance);
            Assert.Equal(expected, active[..found.ActiveCount]);
            double[] slopes = [.. expected.Select(i => -g[i]).DefaultIfEmpty(double.NaN)];
            Close([largest, slopes.Min(), slopes.Max()], [found.Value, found.LeastSubgradient, found.GreatestSubgradient]);
        });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ManyPointsAgreeWithScalarCode(int lanes, int variables, bool weighted) =>
        ForEachLength(lanes, variables, weighted, (batch, plain) =>
        {
            double[][] points = [plain.Point(), plain.Point(), plain.Point()];
            double[] flat = [.. points.SelectMany(x => x)];
            Close([.. points.Select(x => plain.Terms(x).Sum())], Guarded(3, values => batch.Sums(flat, values.Span)));
            Close([.. points.Select(x => plain.Terms(x).Append(double.NegativeInfinity).Max())],
                Guarded(3, values => batch.Maxima(flat, values.Span)));
        });

    [Fact]
    public void TiedRatiosGiveTheWholeSubgradientInterval()
    {
        // At x = 1 and level 2, the first and the last both give 1, with denominators 1 and 3.
        var batch = new RatioBatch(1, [1, 2, 0, 1, 3, 4], [0, 1, 1, 1, 2, 1]);
        Span<int> roomForOne = [-1];
        Assert.Equal(new ParametricValue(1, 2, -3, -1), batch.Parametric([1], 2, roomForOne));
        Assert.Equal(0, roomForOne[0]);
    }

    [Fact]
    public void AbsoluteValueHasSubgradientZeroAtItsKink()
    {
        var batch = new RatioBatch(1, [1, -2], [1, 2], [3], [Transform.Abs]);
        Span<double> gradient = [9];
        Assert.Equal(0, batch.SumGradient([2], gradient));
        Assert.Equal(0, gradient[0]);
    }

    [Fact]
    public void NaNTermIsTheMaximumAndTheMinimum()
    {
        var batch = new RatioBatch(1, [0, 5, 1, 0, 0, 7], [0, 1, 1, 0, 0, 1]);
        Assert.Equal(new Extreme(double.NaN, 1), batch.Max([0]));
        Assert.Equal(new Extreme(double.NaN, 1), batch.Min([0]));
    }

    [Fact]
    public void WrongLengthsAndOverlapsAreRefused()
    {
        var batch = new RatioBatch(1, [1, 2], [3, 4]);
        double[] shared = [1];
        Assert.Throws<ArgumentException>("numerators", () => new RatioBatch(1, [1, 2, 3], [1, 2, 3]));
        Assert.Throws<ArgumentException>("denominators", () => new RatioBatch(1, [1, 2], [1]));
        Assert.Throws<ArgumentException>("weights", () => new RatioBatch(1, [1, 2], [1, 2], [1, 1]));
        Assert.Throws<ArgumentOutOfRangeException>(
            "transforms", () => new RatioBatch(1, [1, 2], [1, 2], transforms: [(Transform)7]));
        Assert.Throws<ArgumentException>("x", () => batch.Sum([1, 2]));
        Assert.Throws<ArgumentException>("destination", () => batch.Values([1], new double[2]));
        Assert.Throws<ArgumentException>("gradient", () => batch.SumGradient(shared, shared));
    }

    [Fact]
    public void EvaluatingAndReloadingAllocateNothing()
    {
        var plain = new ScalarRatios(300, 3, weighted: true);
        var batch = new RatioBatch(3, plain.F, plain.G, plain.Weights, plain.Transforms);
        (double[] x, double[] room, int[] active) = (plain.Point(), new double[900], new int[4]);
        Assert.Equal(0, Support.Allocation.OnceWarm(() =>
        {
            batch.Load(3, plain.F, plain.G, plain.Weights, plain.Transforms);
            batch.Values(x, room.AsSpan(0, 300));
            batch.Gradients(x, room);
            batch.SumGradient(x, room.AsSpan(0, 3));
            batch.MaxSubgradient(x, room.AsSpan(0, 3));
            batch.Parametric(x, batch.Min(x).Value, active);
            batch.Sums(x, room.AsSpan(0, 1));
            batch.Maxima(x, room.AsSpan(0, 1));
        }));
    }

    private static void ForEachLength(int lanes, int variables, bool weighted, Action<RatioBatch, ScalarRatios> check)
    {
        var batch = new RatioBatch(lanes);

        // Longest first, so that what an earlier load left behind would show.
        foreach (int count in Enumerable.Reverse(Lengths))
        {
            var plain = new ScalarRatios(count, variables, weighted);
            batch.Load(variables, plain.F, plain.G, plain.Weights, plain.Transforms);
            check(batch, plain);
        }
    }

    /// <summary>Lets a kernel write between two guards, which must stay as they were.</summary>
    private static double[] Guarded(int length, Action<Memory<double>> write)
    {
        const double Guard = -12345;
        double[] room = [.. Enumerable.Repeat(Guard, length + 16)];
        write(room.AsMemory(8, length));
        Assert.All([.. room[..8], .. room[^8..]], value => Assert.Equal(Guard, value));
        return room[8..^8];
    }

    private static void Close(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => a.Equals(b) || Math.Abs(a - b) <= 1e-12 * (1 + Math.Abs(a)));
}

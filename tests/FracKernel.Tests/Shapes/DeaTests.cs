using FracKernel.Applications;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Shapes;

public class DeaTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // The frontier runs through (2, 2), (4, 6) and (8, 8), and the last unit is (6, 4).
    [Theory]
    [InlineData(DeaModel.Ccr, DeaOrientation.Input, 4 / 9.0, 0, 2 / 3.0, 0)]
    [InlineData(DeaModel.Ccr, DeaOrientation.Output, 4 / 9.0, 0, 1.5, 0)]
    [InlineData(DeaModel.Bcc, DeaOrientation.Input, 0.5, 0.5, 0.5, 0)]
    [InlineData(DeaModel.Bcc, DeaOrientation.Output, 4 / 7.0, 0, 0.5, 0.5)]
    public void ScoreAndPeersOfOneInputAndOneOutput(
        DeaModel model, DeaOrientation orientation, double expected, double first, double second, double third)
    {
        double[] shares = [first, second, third];
        using var dea = new Dea([[2, 4, 8, 6]], [[2, 6, 8, 4]], model, orientation);
        DeaScore score = dea.Score(3, cancellationToken: Token);
        Assert.Equal(expected, score.Efficiency, 1e-12);
        for (int unit = 0; unit < shares.Length; unit++)
            Assert.Equal(shares[unit], score.Peers.Where(peer => peer.Unit == unit).Sum(peer => peer.Share), 1e-12);
    }

    // Weights and peers with the same score prove each other best. The data have zeros, ties and sizes far apart.
    [Fact]
    public void WeightsAndPeersAgree() => Seeded.Check(60, random =>
    {
        int count = random.Next(1, 30), spread = random.Next(3) * 3;
        double[] sizes = [.. Enumerable.Range(0, count).Select(_ => Math.Pow(10, spread * random.NextDouble()))];
        double[][] Columns(int least) => [.. Enumerable.Range(0, random.Next(1, 4))
            .Select(j => (Least: j == 0 ? least : 0, Unit: Math.Pow(10, random.Next(-6, 7))))
            .Select(column => Array.ConvertAll(sizes, size => size * column.Unit * random.Next(column.Least, 6)))];
        (double[][] inputs, double[][] outputs) = (Columns(1), Columns(0));
        (var model, var orientation) = ((DeaModel)random.Next(2), (DeaOrientation)random.Next(2));
        using var dea = new Dea(inputs, outputs, model, orientation);
        for (int unit = 0; unit < count; unit++)
        {
            DeaScore score = dea.Score(unit, cancellationToken: Token);
            Assert.True(score.Result.Status == Status.Optimal, $"{model} {orientation} {spread}: {score.Result}");
            double Weighted(double[][] columns, int first, int other) =>
                columns.Select((column, j) => score.Result.X[first + j] * column[other]).Sum();
            double offset = model == DeaModel.Bcc ? score.Result.X[^1] : 0;
            for (int other = 0; other < count; other++)
            {
                double cost = Weighted(inputs, 0, other), gain = Weighted(outputs, inputs.Length, other);
                Assert.True(gain + offset - cost <= 1e-9 * (cost + Math.Abs(offset)));
            }

            bool isInput = orientation == DeaOrientation.Input;
            Assert.Equal(score.Efficiency, Weighted(outputs, inputs.Length, unit) + (isInput ? offset : 0), 1e-8);
            Assert.Equal(1, Weighted(inputs, 0, unit) - (isInput ? 0 : offset), 1e-8);

            double Combined(double[] column) => score.Peers.Sum(peer => peer.Share * column[peer.Unit]);
            (double shrunk, double grown) = isInput ? (score.Result.Bound, 1.0) : (1.0, score.Result.Bound);
            Assert.True(score.Efficiency == 0 || inputs.All(column => Combined(column) <= column[unit] * shrunk * (1 + 1e-9)));
            Assert.True(outputs.All(column => Combined(column) * grown >= column[unit] * (1 - 1e-9)));
        }
    });

    [Fact]
    public void BadDataAreRefused()
    {
        Assert.Contains("Unit 1 has -2", Assert.Throws<ArgumentException>(() => new Dea([[1, -2]], [[1, 1]])).Message);
        Assert.Contains("no input", Assert.Throws<ArgumentException>(() => new Dea([[1, 0]], [[1, 1]])).Message);
        Assert.Contains("same length", Assert.Throws<ArgumentException>(() => new Dea([[1]], [[1, 1]])).Message);
    }

    [Fact]
    public void ConeSolverReportsItsCeilingAndAnEmptyCone()
    {
        using var solver = new ConeRatioSolver([false, false], [1, -3]);
        (double[] x, double[] multipliers) = (new double[2], new double[1]);
        Assert.Equal(Status.Unbounded, solver.Maximize([1, 0], [0, 1], 2, x, multipliers, cancellationToken: Token));
        Assert.Equal(Status.Infeasible, solver.Maximize([1, 0], [0, -1], 9, x, multipliers, cancellationToken: Token));
        Assert.Equal(Status.Optimal, solver.Maximize([1, 0], [0, 1], 9, x, multipliers, cancellationToken: Token));
        Assert.Equal([3, 1, 1], [.. x, .. multipliers]);
    }
}

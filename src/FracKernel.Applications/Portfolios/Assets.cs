using System.Collections.Immutable;
using System.Numerics.Tensors;

namespace FracKernel.Applications;

/// <summary>Some assets, with the means and the covariances of their returns over one period.</summary>
public sealed class Assets
{
    /// <summary>Assets whose statistics are known.</summary>
    /// <param name="names">One for each asset.</param>
    /// <param name="means">The mean return of each.</param>
    /// <param name="covariance">The covariance matrix, by rows.</param>
    /// <exception cref="ArgumentException">The lengths do not match.</exception>
    public Assets(IEnumerable<string> names, IEnumerable<double> means, IEnumerable<double> covariance)
    {
        (Names, Means, Covariance) = ([.. names], [.. means], [.. covariance]);
        if (Means.Length != Count || Covariance.Length != (long)Count * Count)
            throw new ArgumentException($"{Count} assets need {Count} means and {Count} rows of {Count} covariances.");
    }

    /// <summary>The number of assets.</summary>
    public int Count => Names.Length;

    /// <summary>The name of each asset.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>The mean return of each asset.</summary>
    public ImmutableArray<double> Means { get; }

    /// <summary>The covariance matrix, by rows.</summary>
    public ImmutableArray<double> Covariance { get; }

    /// <summary>The sample means and covariances of each asset's returns. T periods give the divisor T - 1.</summary>
    /// <exception cref="ArgumentException">The series differ in length, or have fewer than two periods.</exception>
    public static Assets FromReturns(IReadOnlyList<(string Name, double[] Returns)> series)
    {
        if (series.Any(asset => asset.Returns.Length < 2 || asset.Returns.Length != series[0].Returns.Length))
            throw new ArgumentException("Every asset needs the same number of returns, and at least two.", nameof(series));

        // Measured from the first return, a constant series has a variance of exactly zero.
        int n = series.Count;
        double[] means = [.. series.Select(asset => asset.Returns[0] + asset.Returns.Average(value => value - asset.Returns[0]))];
        double[][] deviations = [.. series.Select((asset, j) => Array.ConvertAll(asset.Returns, value => value - means[j]))];
        double[] covariance = new double[n * n];
        for (int j = 0; j < n; j++)
        {
            for (int k = 0; k <= j; k++)
            {
                covariance[j * n + k] = covariance[k * n + j] =
                    TensorPrimitives.Dot<double>(deviations[j], deviations[k]) / (deviations[j].Length - 1);
            }
        }

        return new Assets(series.Select(asset => asset.Name), means, covariance);
    }

    /// <summary>The mean return of a portfolio with these weights.</summary>
    public double ReturnOf(ImmutableArray<double> weights) => TensorPrimitives.Dot(Means.AsSpan(), weights.AsSpan());

    /// <summary>The standard deviation of its return.</summary>
    public double RiskOf(ImmutableArray<double> weights) => Math.Sqrt(Math.Max(0, weights.Index().Sum(weight =>
        weight.Item * TensorPrimitives.Dot(Covariance.AsSpan(weight.Index * Count, Count), weights.AsSpan()))));
}

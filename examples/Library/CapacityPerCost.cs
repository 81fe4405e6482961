namespace FracKernel.Examples;

/// <summary>
/// A noisy channel's input symbols differ in cost. How often should each be sent, for the most information for each unit of
/// cost? The mutual information is concave in the input's distribution, and the mean cost is linear.
/// </summary>
public static class CapacityPerCost
{
    public static Result Run(TextWriter output)
    {
        // Row i is the distribution of what is received when symbol i is sent.
        double[][] channel = [[0.90, 0.08, 0.02], [0.10, 0.80, 0.10], [0.01, 0.04, 0.95]];
        Result result = Problem(channel, costs: [1, 2, 4]).Solve();
        output.WriteLine(
            $"{result.Status}: {result.Objective:F6} bits a unit of cost, and no code has more than {result.Bound:F6}");
        output.WriteLine($"shares {string.Join(' ', result.X.Select(share => $"{share:F3}"))}");
        return result;
    }

    public static ConvexProblem Problem(double[][] channel, double[] costs)
    {
        // I(p) = sum_i p_i D_i, where D_i is the divergence of row i from what is received. Among distributions, D is its slope.
        double Information(ReadOnlySpan<double> shares, Span<double> slopes)
        {
            double[] received = new double[channel[0].Length];
            for (int i = 0; i < shares.Length; i++)
            {
                for (int k = 0; k < received.Length; k++)
                    received[k] += shares[i] * channel[i][k];
            }

            double information = 0;
            for (int i = 0; i < shares.Length; i++)
            {
                slopes[i] = channel[i].Select((chance, k) => chance == 0 ? 0 : chance * Math.Log2(chance / received[k])).Sum();
                information += shares[i] * slopes[i];
            }

            return information;
        }

        double Cost(ReadOnlySpan<double> shares, Span<double> slopes)
        {
            costs.CopyTo(slopes);
            return new LinearForm(costs, 0).At(shares);
        }

        return new ConvexProblem
        {
            Sense = Sense.Maximize,
            Variables = [.. costs.Select((_, i) => new Variable($"p{i + 1}", 0, 1))],
            Ratios = [(Information, Cost)],
            Constraints = [new Constraint(new LinearForm(Array.ConvertAll(costs, _ => 1.0), 0), 1, 1)],
        };
    }
}

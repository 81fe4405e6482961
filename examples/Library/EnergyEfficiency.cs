namespace FracKernel.Examples;

/// <summary>
/// A transmitter spreads power over parallel channels. Which powers send the most bits for each joule, if the circuits draw
/// power too and the link must keep up a least rate? The rate is concave and the power affine.
/// </summary>
public static class EnergyEfficiency
{
    public static Result Run(TextWriter output)
    {
        double[] gains = [12, 7.5, 4, 2.2, 0.9, 0.3];
        Result result = Problem(gains, circuitPower: 1.5, mostPower: 4, leastRate: 8).Solve();
        output.WriteLine($"{result.Status}: {result.Objective:F6} bits a joule, and no powers give more than {result.Bound:F6}");
        output.WriteLine($"powers {string.Join(' ', result.X.Select(power => $"{power:F3}"))}");
        return result;
    }

    /// <summary>The gains are ratios of signal to noise for one watt, and rates are in bits a second for one hertz.</summary>
    public static ConvexProblem Problem(double[] gains, double circuitPower, double mostPower, double leastRate)
    {
        double Rate(ReadOnlySpan<double> powers, Span<double> slopes)
        {
            double rate = 0;
            for (int k = 0; k < gains.Length; k++)
            {
                rate += Math.Log2(1 + gains[k] * powers[k]);
                slopes[k] = gains[k] / (1 + gains[k] * powers[k]) / Math.Log(2);
            }

            return rate;
        }

        double Power(ReadOnlySpan<double> powers, Span<double> slopes)
        {
            slopes.Fill(1);
            return circuitPower + powers.ToArray().Sum();
        }

        double Shortfall(ReadOnlySpan<double> powers, Span<double> slopes)
        {
            double rate = Rate(powers, slopes);
            foreach (ref double slope in slopes)
                slope = -slope;
            return leastRate - rate;
        }

        return new ConvexProblem
        {
            Sense = Sense.Maximize,
            Variables = [.. gains.Select((_, k) => new Variable($"p{k + 1}", Lower: 0))],
            Ratios = [(Rate, Power)],
            Constraints = [new Constraint(new LinearForm(Array.ConvertAll(gains, _ => 1.0), 0), Upper: mostPower)],
            ConvexConstraints = [Shortfall],
        };
    }
}

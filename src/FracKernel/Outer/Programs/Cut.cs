namespace FracKernel.Outer;

/// <summary>A row values . variables &gt;= limit over a program's columns and forms, whose indices rise.</summary>
internal sealed class Cut(int[] indices, double[] values, double limit)
{
    public int[] Indices => indices;

    public double[] Values => values;

    public double Limit => limit;

    /// <summary>Its multiplier in the last solve.</summary>
    public double Multiplier { get; set; }

    /// <summary>For how many solves in a row it has been slack.</summary>
    public int Idle { get; set; }
}

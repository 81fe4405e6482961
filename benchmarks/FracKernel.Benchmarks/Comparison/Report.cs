using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using BenchmarkDotNet.Environments;
using Perfolizer.Helpers;
using static System.FormattableString;

namespace FracKernel.Benchmarks.Comparison;

/// <summary>Tables in Markdown, shown as they grow.</summary>
internal sealed class Report
{
    private readonly StringBuilder text = new();

    public static string Time(double seconds) =>
        seconds >= 1 ? $"{Figure(seconds)} s" : seconds >= 1e-3 ? $"{Figure(1e3 * seconds)} ms" : $"{Figure(1e6 * seconds)} µs";

    public static string Bytes(double bytes) => bytes >= 1e6 ? $"{Figure(bytes / 1e6)} MB" : $"{Figure(bytes / 1e3)} kB";

    public static string Count(double value) => Invariant($"{value:N0}");

    public static string Figure(double value) => value.ToString(value < 10 ? "0.0" : "N0", CultureInfo.InvariantCulture);

    /// <summary>A relative distance; a huge one stands for no point or no bound.</summary>
    public static string Share(double value) => Math.Abs(value) < 1e12 ? Invariant($"{value:0.0e0}") : "none";

    public void Machine()
    {
        string processor = HostEnvironmentInfo.GetCurrent().Cpu.Value.ToShortBrandName();
        Line("# FracKernel and its peers");
        Note($"{processor}, {Environment.ProcessorCount} cores, {Installation.VectorBits}-bit vectors, "
            + $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}. One thread unless stated.");
    }

    public void Note(string note) => Line($"\n{note}");

    public void Table(string title, params string[] columns)
    {
        Line($"\n## {title}\n");
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public void Row(params object[] cells) => Line($"| {string.Join(" | ", cells)} |");

    public override string ToString() => text.ToString();

    private void Line(string line)
    {
        text.Append(line).Append('\n');
        Console.WriteLine(line);
    }
}

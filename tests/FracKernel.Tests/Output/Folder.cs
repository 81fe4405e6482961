using System.Text;
using System.Text.Json.Nodes;
using FracKernel.Cli;

namespace FracKernel.Tests.Output;

/// <summary>A scratch folder, and the program run on its files.</summary>
internal sealed class Folder : IDisposable
{
    private readonly DirectoryInfo directory = Directory.CreateTempSubdirectory("frackernel-");

    public string this[string name] => Path.Combine(directory.FullName, name);

    /// <summary>The least of x + k / (x + 1) is 2 sqrt(k) - 1.</summary>
    public static string Problem(int k, string? name = null) =>
        $$"""{"name": {{JsonValue.Create(name ?? $"p{k}").ToJsonString()}}, "variables": [{"lower": 0, "upper": 99}],"""
        + $$""" "ratios": [{"numerator": [1, 0], "denominator": [0, 1]}, {"numerator": [0, {{k}}], "denominator": [1, 1]}]}""";

    public static string Problems(int count) => string.Concat(Enumerable.Range(1, count).Select(k => Problem(k) + "\n"));

    public void Write(string name, string text) => File.WriteAllText(this[name], text);

    public string[] Lines(string name) => File.ReadAllLines(this[name]);

    /// <summary>The lines of a JSON file, less their times.</summary>
    public string[] Timeless(string name) => [.. Lines(name).Select(line =>
    {
        JsonObject result = JsonNode.Parse(line)!.AsObject();
        result.Remove("seconds");
        return result.ToJsonString();
    })];

    /// <summary>Runs a command line, in which a word that starts with @ is a file of this folder.</summary>
    public (int Code, string Output, string Error) Run(string line, string input = "")
    {
        var (output, error) = (new StringWriter { NewLine = "\n" }, new StringWriter { NewLine = "\n" });
        var terminal = new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, default);
        int code = CommandLine.Run([.. line.Split(' ').Select(word => word[0] == '@' ? this[word[1..]] : word)], terminal);
        return (code, output.ToString(), error.ToString());
    }

    /// <summary>Asserts that a command is refused for a cause, and leaves every file as it was.</summary>
    public void AssertRefuses(string line, string cause)
    {
        string[] Contents() => [.. directory.GetFiles().Select(file => file.Name + File.ReadAllText(file.FullName)).Order()];
        string[] before = Contents();
        (int code, _, string error) = Run(line);
        Assert.Contains(cause, error, StringComparison.Ordinal);
        Assert.Equal(2, code);
        Assert.Equal(before, Contents());
    }

    public void Dispose() => directory.Delete(recursive: true);
}

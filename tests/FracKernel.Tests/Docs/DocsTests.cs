using System.Text;
using System.Text.RegularExpressions;
using FracKernel.Formats;
using FracKernel.Tests.Output;

namespace FracKernel.Tests.Docs;

/// <summary>Runs each page's samples in order, in a scratch folder that holds examples/. See docs/samples.md.</summary>
[CollectionDefinition(nameof(DocsTests), DisableParallelization = true)]
[Collection(nameof(DocsTests))]
public sealed partial class DocsTests : IDisposable
{
    private static readonly string Root = AppContext.BaseDirectory;

    // Their commands, C and Python need the built packages, so the check of the installs has them.
    private static readonly string[] InstallPages = ["docs/install.md", "docs/c.md", "docs/python.md"];

    private readonly string home = Environment.CurrentDirectory;
    private readonly Folder folder = new();
    private string program = "", printed = "";

    public DocsTests()
    {
        Directory.CreateDirectory(folder["examples"]);
        foreach (string file in Directory.GetFiles(Path.Join(Root, "examples")))
            File.Copy(file, folder[Path.GetRelativePath(Root, file)]);
        Environment.CurrentDirectory = folder[""];
    }

    public static TheoryData<string> Pages => new(Directory.GetFiles(Path.Join(Root, "docs"), "*.md")
        .Select(path => $"docs/{Path.GetFileName(path)}").Append("README.md").Append("examples/README.md").Order());

    public void Dispose()
    {
        Environment.CurrentDirectory = home;
        folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void SamplesWork(string page) =>
        Assert.True(Faults(page, File.ReadAllText(Path.Join(Root, page))) is var faults && faults is "", faults);

    [Theory]
    [InlineData("```\nx\n```", "is not a kind of sample")]
    [InlineData("```python\nx\n```", "is not a kind of sample")]
    [InlineData("```csharp\nnew Model().Minimise();\n```", "Minimise")]
    [InlineData("```csharp\nProblemText.Parse(\"min\");\n```", "expected")]
    [InlineData("```frac\nmin x +\n```", "expected")]
    [InlineData("  ```json row\n  {\"uper\": 1}\n  ```", "unknown key")]
    [InlineData("```sh\nfrackernel solve examples/depot.frac --gaps 1\n```", "exits with 2")]
    [InlineData("```sh\nfrackernel info | wc\n```", "cannot run wc")]
    [InlineData("```sh\necho value 1.01\nfrackernel info\n```\n```output\nvalue 1.02\n```", "prints")]
    [InlineData("Try `frackernel solve examples/none.frac`.", "no such file")]
    public void BrokenSampleIsFound(string text, string fault) =>
        Assert.Contains(fault, Faults("page.md", text), StringComparison.Ordinal);

    private string Faults(string page, string text)
    {
        text = text.ReplaceLineEndings("\n");
        string faults = "";
        foreach (Match sample in Sample().Matches(text))
        {
            string kind = sample.Groups["kind"].Value.Trim(), body = sample.Groups["body"].Value;
            if (InstallPages.Contains(page) && !kind.StartsWith("csharp", StringComparison.Ordinal))
                continue;
            Action run = sample.Groups["command"] is { Success: true, Value: var command }
                ? () => Shell.Run($"frackernel {command}")
                : () => Run(kind, body);
            if (Record.Exception(run)?.GetBaseException() is { } error)
                faults += $"{page}:{text.AsSpan(0, sample.Index).Count('\n') + 1}: {error.Message}\n";
        }

        return faults;
    }

    private void Run(string kind, string body)
    {
        switch (kind)
        {
            case "csharp" or "csharp continued":
                printed = CSharpProgram.Run(program = kind == "csharp" ? body : program + body);
                break;
            case "sh":
                printed = Shell.CanRun(body) ? Shell.Run(body) : "";
                break;
            case "output":
                Assert.True(Transcript.Shows(body, printed), $"the sample before this prints\n{printed}");
                break;
            case "frac" or "csv" or "json":
                Problem problem = ProblemFile.Parse(Encoding.UTF8.GetBytes(body), Enum.Parse<ProblemFormat>(kind, true));
                Result result = new Solver().Solve(problem, null, TestContext.Current.CancellationToken);
                Assert.True(result.Status != Status.Invalid, result.Message);
                break;
            case "json form":
                ParseParts(ratio: $$"""{"numerator": {{body}}, "denominator": [0, 0, 1]}""", row: "");
                break;
            case "json ratio":
                ParseParts(ratio: body, row: "");
                break;
            case "json row":
                ParseParts(ratio: """{"numerator": [1, 0, 0], "denominator": [0, 0, 1]}""", row: body);
                break;
            case "json result":
                ResultJson.Parse(Encoding.UTF8.GetBytes(body));
                break;
            default:
                Assert.True(kind == "text", $"```{kind} is not a kind of sample; docs/samples.md lists them");
                break;
        }
    }

    private static void ParseParts(string ratio, string row) => ProblemJson.Parse(Encoding.UTF8.GetBytes(
        $$"""{"variables": [{"name": "x"}, {"name": "y"}], "ratios": [{{ratio}}], "constraints": [{{row}}]}"""));

    // A fenced block, or a command on an example in running text.
    [GeneratedRegex(
        @"^ *```(?<kind>.*)\n(?<body>(.*\n)*?) *```|`(frackernel |\./build\.sh run )?(?<command>[a-z-]+ examples/[^`\n]+)`",
        RegexOptions.Multiline)]
    private static partial Regex Sample();
}

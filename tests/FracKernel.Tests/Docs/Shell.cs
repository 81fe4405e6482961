using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FracKernel.Cli;

namespace FracKernel.Tests.Docs;

/// <summary>As much of a shell as the samples use: quotes, comments, *, |, &gt; and &gt;&gt;, echo and printf.</summary>
internal static partial class Shell
{
    /// <summary>Whether a script calls the program, and needs no cluster.</summary>
    public static bool CanRun(string script) => Call().IsMatch(script) && !Launcher().IsMatch(script);

    /// <summary>What a script prints. Each line must exit with 0, or with the code that its comment names.</summary>
    public static string Run(string script)
    {
        var screen = new StringWriter();
        foreach (string line in script.Replace("\\\n", "").Replace("./build.sh run", "frackernel").Split('\n'))
        {
            int expected = ExitComment().Match(line) is { Success: true } comment
                ? int.Parse(comment.Groups[1].Value, CultureInfo.InvariantCulture)
                : 0;
            int code = RunLine([.. Word().Matches(line).Select(word => word.Value).TakeWhile(word => word[0] != '#')], screen);
            Assert.True(code == expected, $"`{line}` exits with {code}\n{screen}");
        }

        return screen.ToString();
    }

    private static int RunLine(string[] words, TextWriter screen)
    {
        (string piped, int code) = ("", 0);
        string[] pipeline = words is [.. var commands, ">" or ">>", _] ? commands : words;
        foreach (Range stage in pipeline.AsSpan().Split("|"))
        {
            if (code == 0)
                (piped, code) = RunCommand([.. pipeline[stage].SelectMany(Expand)], piped, screen);
        }

        if (words is [.., ">", var file])
            File.WriteAllText(file, piped);
        else if (words is [.., ">>", var log])
            File.AppendAllText(log, piped);
        else
            screen.Write(piped);
        return code;
    }

    private static (string Output, int Code) RunCommand(string[] words, string input, TextWriter error)
    {
        if (words is ["frackernel", .. var arguments])
        {
            var output = new StringWriter();
            int code = CommandLine.Run(arguments, new(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, default));
            return (output.ToString(), code);
        }

        return words switch
        {
            [] => ("", 0),
            ["echo", .. var text] => (string.Join(' ', text) + "\n", 0),
            ["printf", var text] => (text.Replace("\\n", "\n"), 0),
            _ => throw new NotSupportedException($"the tests cannot run {words[0]}: give it a block of its own"),
        };
    }

    private static IEnumerable<string> Expand(string word) =>
        word[0] is '"' or '\'' ? [word[1..^1]]
        : word.Contains('*') ? Directory.GetFiles(".", word).Select(path => path[2..]).Order().DefaultIfEmpty(word)
        : [word];

    [GeneratedRegex("""'[^']*'|"[^"]*"|\S+""")]
    private static partial Regex Word();

    [GeneratedRegex(@"(^|\|) *(frackernel|\./build\.sh run) ", RegexOptions.Multiline)]
    private static partial Regex Call();

    [GeneratedRegex(@"\b(sbatch|srun|mpirun) ")]
    private static partial Regex Launcher();

    [GeneratedRegex(@"#.*exits with (\d)")]
    private static partial Regex ExitComment();
}

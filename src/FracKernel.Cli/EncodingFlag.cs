using System.CommandLine;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary><c>--encoding</c>, which every command takes: it sets how the terminal opens files.</summary>
internal static class EncodingFlag
{
    public static Option Create(Terminal terminal)
    {
        var flag = new Option<string>("--encoding")
        {
            HelpName = "NAME",
            Description = "The code page of input that is not Unicode, such as windows-1252 or cp932.",
            Recursive = true,
        };
        flag.Validators.Add(given =>
        {
            if (given.Tokens is [.., { Value: var name }] && (terminal.Encoding = Utf8Input.FindEncoding(name)) is null)
                given.AddError($"--encoding takes a code page such as windows-1252, cp1251, gbk or shift_jis, not '{name}'.");
        });
        return flag;
    }
}

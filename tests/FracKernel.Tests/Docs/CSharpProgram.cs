using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FracKernel.Tests.Docs;

/// <summary>Compiles a sample as the whole of a console project that references the libraries, and runs it.</summary>
internal static class CSharpProgram
{
    private static readonly SyntaxTree Usings = CSharpSyntaxTree.ParseText("""
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks;
        global using FracKernel; global using FracKernel.Applications; global using FracKernel.Formats;
        """);

    private static readonly CSharpCompilationOptions Options =
        new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable, concurrentBuild: false);

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.')
                is ["System", ..] or ["FracKernel", "dll" or "Applications" or "Formats", ..])
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>What the program prints. A warning is an error.</summary>
    public static string Run(string source)
    {
        using var image = new MemoryStream();
        var compilation = CSharpCompilation.Create("Sample", [Usings, CSharpSyntaxTree.ParseText(source)], References, Options);
        Diagnostic[] faults = [.. compilation.Emit(image).Diagnostics.Where(each => each.Severity >= DiagnosticSeverity.Warning)];
        Assert.True(faults is [], string.Join('\n', faults.AsEnumerable()));

        (TextWriter console, CultureInfo culture, var output) = (Console.Out, CultureInfo.CurrentCulture, new StringWriter());
        Console.SetOut(output);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
            return output.ToString();
        }
        finally
        {
            Console.SetOut(console);
            CultureInfo.CurrentCulture = culture;
        }
    }
}

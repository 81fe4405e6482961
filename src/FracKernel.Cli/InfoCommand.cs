using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace FracKernel.Cli;

/// <summary><c>frackernel info</c>: what the program runs on.</summary>
internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("info", "Show the versions, the vector width and the algebra provider in use.") { json };
        command.SetAction(parsed =>
        {
            (string? highs, string? fault) = Installation.FindHighs();
            var facts = new JsonObject
            {
                ["version"] = Installation.Version,
                ["runtime"] = $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}",
                ["processors"] = Environment.ProcessorCount,
                ["vector_bits"] = Installation.VectorBits,
                ["highs"] = highs,
                ["algebra"] = Installation.AlgebraProvider,
            };
            terminal.Output.WriteLine(parsed.GetValue(json) ? facts.ToJsonString() : $"""
                FracKernel    {facts["version"]}
                runtime       {facts["runtime"]}
                processors    {facts["processors"]}
                vector width  {facts["vector_bits"]} bits
                HiGHS         {highs ?? "not found"}
                algebra       {facts["algebra"]}
                """);
            if (fault is not null)
                terminal.Error.WriteLine($"frackernel: a large problem would be refused: {fault}");
            return ExitCode.Done;
        });
        return command;
    }
}

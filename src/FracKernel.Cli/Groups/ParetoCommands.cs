using System.CommandLine;

namespace FracKernel.Cli;

internal static class ParetoCommands
{
    public static Func<Terminal, Command>[] All => [terminal => new ParetoCommand(terminal).Command];
}

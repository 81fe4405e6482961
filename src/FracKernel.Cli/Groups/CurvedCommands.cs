using System.CommandLine;

namespace FracKernel.Cli;

internal static class CurvedCommands
{
    public static Func<Terminal, Command>[] All => [SharpeCommand.Create, InfoCommand.Create];
}

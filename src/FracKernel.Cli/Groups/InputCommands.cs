using System.CommandLine;

namespace FracKernel.Cli;

internal static class InputCommands
{
    public static Func<Terminal, Command>[] All => [ConvertCommand.Create];
}

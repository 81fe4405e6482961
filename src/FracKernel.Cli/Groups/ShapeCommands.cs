using System.CommandLine;

namespace FracKernel.Cli;

internal static class ShapeCommands
{
    public static Func<Terminal, Command>[] All => [];
}

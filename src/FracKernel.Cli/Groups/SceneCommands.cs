using System.CommandLine;

namespace FracKernel.Cli;

internal static class SceneCommands
{
    public static Func<Terminal, Command>[] All => [];
}

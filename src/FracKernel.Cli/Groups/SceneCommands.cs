using System.CommandLine;
using FracKernel.Cli.Scenes;

namespace FracKernel.Cli;

internal static class SceneCommands
{
    public static Func<Terminal, Command>[] All => [TriangulateCommand.Create, LocateCommand.Create];
}

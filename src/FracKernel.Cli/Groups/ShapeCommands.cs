using System.CommandLine;
using FracKernel.Cli.Shapes;

namespace FracKernel.Cli;

internal static class ShapeCommands
{
    public static Func<Terminal, Command>[] All =>
        [StarCoverCommand.Create, BuildDirectionCommand.Create, DeaCommand.Create, ApproximateCommand.Create];
}

using System.CommandLine;
using FracKernel.Applications;

namespace FracKernel.Cli.Shapes;

/// <summary><c>frackernel build-direction</c>.</summary>
internal static class BuildDirectionCommand
{
    private const string Description = """
        Find the direction in which each polygon is built in layers with the least support.

        The objective is the cost, and x is the unit vector from the platform up.

        Try:  frackernel build-direction examples/parts.geojson --plot supports.svg
        """;

    public static Command Create(Terminal terminal)
    {
        var cost = WordFlag.Create<SupportCost>("--cost", "The supports' area, or the length of boundary that they touch.");
        var command = new Command("build-direction", Description) { cost };
        var runner = new PolygonRunner(command, terminal, "each polygon upright, with its supports") { Columns = ["degrees"] };
        command.SetAction(parsed => runner.Run(parsed, (polygon, options) =>
        {
            var build = BuildDirection.Find(polygon, parsed.GetValue(cost), options, terminal.Interruption);
            var answer = new Answer(build.Result)
            {
                Keys = build.Result.X.IsEmpty ? null : json => json.WriteNumber("degrees", build.Degrees),
            };
            return new Figure(answer, drawing => drawing.Add(build));
        }));
        return command;
    }
}

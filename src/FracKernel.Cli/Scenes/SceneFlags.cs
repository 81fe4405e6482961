using System.CommandLine;
using System.Globalization;
using FracKernel.Applications;
using FracKernel.Formats;

namespace FracKernel.Cli.Scenes;

/// <summary>What the commands on scenes share: the scene, the cost, the depth floor and the shape of a result.</summary>
internal sealed class SceneFlags
{
    private readonly Argument<string> scene = new("SCENE")
    {
        Description = "A BAL or Bundler file, a COLMAP folder, or - for standard input.",
    };
    private readonly Option<ReprojectionCost> cost = new("--cost")
    {
        HelpName = "l2|l1|linf",
        Description = "Minimise the sum of the residuals' squares, of their sizes, or the largest size, in pixels. [default: l2]",
        CustomParser = argument =>
        {
            int index = Array.IndexOf(["l2", "l1", "linf"], argument.Tokens[0].Value.ToLowerInvariant());
            if (index < 0)
                argument.AddError($"--cost takes l2, l1 or linf, not '{argument.Tokens[0].Value}'.");
            return (ReprojectionCost)index;
        },
    };
    private readonly Option<double> depthFloor = new("--depth-floor")
    {
        HelpName = "D",
        Description = "Keep every depth at D or more, in the scene's units. [default: any positive depth]",
        CustomParser = argument =>
        {
            string text = argument.Tokens[0].Value;
            bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
            if (!isNumber || value is not (>= 0 and < 1e100))
                argument.AddError($"--depth-floor takes a number of 0 or more, not '{text}'.");
            return value;
        },
    };

    public SceneFlags(Command command)
    {
        command.Add(scene);
        command.Add(cost);
        command.Add(depthFloor);
    }

    public static string[] Coordinates => ["x", "y", "z"];

    public string Source(ParseResult parsed) => parsed.GetRequiredValue(scene);

    public SceneFile Open(ParseResult parsed, Terminal terminal)
    {
        string path = Source(parsed);
        try
        {
            return path == "-" ? SceneFile.Read(terminal.Open(path)) : SceneFile.Open(path, terminal.Encoding);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Path.Exists(path) ? error.Message : "there is no such file or folder";
            throw new InputException($"cannot read {path}: {cause}");
        }
    }

    public Triangulator Triangulator(ParseResult parsed, SolverOptions options) =>
        new() { Cost = parsed.GetValue(cost), DepthFloor = parsed.GetValue(depthFloor), Options = options };
}

using System.CommandLine;
using FracKernel.Applications;
using FracKernel.Formats;

namespace FracKernel.Cli.Shapes;

/// <summary>An answer for one polygon, and how to draw it.</summary>
internal sealed record Figure(Answer Answer, Action<PolygonDrawing> Draw);

/// <summary>Runs a command that gives a result for each polygon of a file, and draws them on one sheet.</summary>
internal sealed class PolygonRunner
{
    private const int MostDrawn = 400;
    private readonly Argument<string> file =
        new("POLYGONS") { Description = "Polygons as JSON lines, GeoJSON or WKT, or - for standard input." };
    private readonly Option<bool> outlines =
        new("--outlines") { Description = "Take each part of a multi-polygon on its own, and leave out holes." };
    private readonly Terminal terminal;
    private readonly PlotFlag plot;
    private readonly BatchRunner runner;

    public PolygonRunner(Command command, Terminal terminal, string subject)
    {
        command.Add(file);
        command.Add(outlines);
        (this.terminal, plot, runner) = (terminal, new PlotFlag(command, subject), new BatchRunner(command, terminal));
    }

    public required IReadOnlyList<string> Columns { get; init; }

    public int Run(ParseResult parsed, Func<Polygon, SolverOptions, Figure> solve)
    {
        string path = parsed.GetRequiredValue(file);
        string? plotPath = plot.Path(parsed, path, parsed.GetValue<string?>("--output"));
        var drawing = new PolygonDrawing();
        using Stream input = terminal.Open(path);
        IEnumerable<Job> jobs = PolygonFile.Read(input, parsed.GetValue(outlines)).Select(entry => new Job(entry));
        int code = runner.Run(parsed, new Batch<Job>(path, jobs, options => job => job.Solve(polygon => solve(polygon, options)))
        {
            Coordinates = ["x", "y"],
            Columns = Columns,
            Observer = plotPath is null ? null : new("--plot", (job, _) => Draw(job, drawing)),
        });
        if (plotPath is not null && !terminal.Interruption.IsCancellationRequested)
            Save(plotPath, drawing);
        return code;
    }

    private static void Draw(Job job, PolygonDrawing drawing)
    {
        if (drawing.Count < MostDrawn)
            job.Figure?.Draw(drawing);
    }

    private void Save(string path, PolygonDrawing drawing)
    {
        if (drawing.Count > 0)
            OutputPath.Write(path, drawing.ToSvg());
        if (drawing.Count == 0)
            terminal.Error.WriteLine($"frackernel: there is nothing to plot, so {path} was not written");
        else if (drawing.Count == MostDrawn)
            terminal.Error.WriteLine($"frackernel: {path} shows the first {MostDrawn} polygons");
    }

    private sealed class Job(PolygonEntry entry)
    {
        public Figure? Figure { get; private set; }

        public Answer Solve(Func<Polygon, Figure> solve)
        {
            try
            {
                return (Figure = solve(entry.ToPolygon())).Answer;
            }
            catch (ProblemFormatException error)
            {
                return new Answer(Result.Invalid(error.Message, entry.Name));
            }
        }
    }
}

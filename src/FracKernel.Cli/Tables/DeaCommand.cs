using System.Collections.Concurrent;
using System.CommandLine;
using System.Text.Json;
using FracKernel.Applications;
using FracKernel.Formats;
using static System.FormattableString;

namespace FracKernel.Cli.Tables;

/// <summary><c>frackernel dea</c>.</summary>
internal static class DeaCommand
{
    private const string Description = """
        Score the efficiency of each row of a table against the others (data envelopment analysis).

        The objective is the score, from 0 to 1. x is the inputs' weights, then the outputs',
        and under BCC an offset. The peers are the rows that, combined, do better.

        Try:  frackernel dea examples/clinics.csv --inputs doctors,nurses --outputs visits,operations
        """;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("TABLE") { Description = "A CSV file with a header, or - for standard input." };
        Option<string[]> inputs = Columns("--inputs", "uses"), outputs = Columns("--outputs", "produces");
        var model = WordFlag.Create<DeaModel>("--model", "Constant or variable returns to scale.");
        var orientation = WordFlag.Create<DeaOrientation>("--orientation", "Whether a score shrinks inputs or grows outputs.");
        var command = new Command("dea", Description) { file, inputs, outputs, model, orientation };
        var runner = new BatchRunner(command, terminal);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            using Stream input = terminal.Open(path);
            var cells = Table.Read(input);
            var table = new DeaTable(
                cells, Split(cells, parsed.GetRequiredValue(inputs)), Split(cells, parsed.GetRequiredValue(outputs)));
            string[] offset = parsed.GetValue(model) == DeaModel.Bcc ? ["offset"] : [];
            ConcurrentBag<Dea> models = [];
            int code = runner.Run(parsed, new Batch<int>(path, Enumerable.Range(0, table.Names.Count), options =>
            {
                var dea = new Dea(table.Inputs, table.Outputs, parsed.GetValue(model), parsed.GetValue(orientation));
                models.Add(dea);
                return unit => Describe(table, unit, dea.Score(unit, options, terminal.Interruption));
            })
            {
                Coordinates = [.. table.Headings.Select(name => $"weight of {name}"), .. offset],
                Columns = ["peer_list"],
            });
            if (!terminal.Interruption.IsCancellationRequested)
                models.ToList().ForEach(dea => dea.Dispose());
            return code;
        });
        return command;
    }

    private static Option<string[]> Columns(string name, string verb) =>
        new(name) { HelpName = "A,B", Description = $"The columns that say what each row {verb}.", Required = true };

    // A column's own name may hold a comma. It is then given alone, and the flag is repeated.
    private static string[] Split(Table table, string[] lists) => [.. lists.SelectMany(list => table.Find(list) is not null
        ? [list]
        : list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];

    private static Answer Describe(DeaTable table, int unit, DeaScore score)
    {
        Result result = score.Result with { Name = table.Names[unit] };
        return new Answer(result)
        {
            Keys = json => WriteKeys(json, table, score),
            Text = result.Status == Status.Optimal ? () => Line(table, unit, score) : null,
        };
    }

    private static string Line(DeaTable table, int unit, DeaScore score)
    {
        string weights = string.Join(
            ", ", table.Headings.Append("offset").Zip(score.Result.X, (name, weight) => Invariant($"{name} {weight:g4}")));
        return ResultReport.Printable(Invariant(
            $"{table.Names[unit]}: {score.Efficiency:0.000000}  weights ({weights})  peers ({PeerList(table, score)})"));
    }

    private static string PeerList(DeaTable table, DeaScore score) =>
        string.Join(", ", score.Peers.Select(peer => Invariant($"{table.Names[peer.Unit]} {peer.Share:g4}")));

    private static void WriteKeys(Utf8JsonWriter json, DeaTable table, DeaScore score)
    {
        json.WriteStartObject("weights");
        foreach ((string name, double weight) in table.Headings.Zip(score.Result.X))
            json.WriteNumber(name, weight);
        json.WriteEndObject();
        json.WriteString("peer_list", PeerList(table, score));
        json.WriteStartArray("peers");
        foreach (DeaPeer peer in score.Peers)
        {
            json.WriteStartObject();
            json.WriteString("name", table.Names[peer.Unit]);
            json.WriteNumber("index", peer.Unit);
            json.WriteNumber("share", peer.Share);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}

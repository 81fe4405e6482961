using System.Text;
using FracKernel.Tests.Formats;
using FracKernel.Tests.Output;
using FracKernel.Tests.Scenes;

namespace FracKernel.Tests.Robustness;

/// <summary>Sound input for every reader, with a command that reads it.</summary>
internal static class Samples
{
    private const string Solving = " --json --threads 1 --node-limit 30";

    private const string EveryKey = """
        {"version": 1, "name": "all", "sense": "maximize", "aggregate": "min",
         "variables": [{"name": "x", "lower": 0, "upper": 4, "integer": true}, {"name": "y", "lower": 1, "upper": 3}],
         "ratios": [{"numerator": {"coefficients": {"x": 6}, "constant": 1}, "denominator": [1, 2, 3], "weight": 2}],
         "constraints": [{"coefficients": {"y": 2}, "upper": 9},
                         {"numerator": [1, 0, 0], "denominator": [1, 1, 0], "upper": 0.7}]}
        """;

    private const string Curved = """
        {"variables": [{"lower": 0, "upper": 2}, {"lower": 1, "upper": 2}],
         "ratios": [{"numerator": {"quadratic": [[1, 1], [0, 2]], "affine": [0, 3, 4], "sqrt": true}, "denominator": [1, 2, 3]}]}
        """;

    private const string Shapes = """
        {"name": "a", "vertices": [[0, 0], [4, 0], [4, 3], [2, 1], [0, 3]]}
        POLYGON ((0 0, 5 0, 5 4, 4 4, 4 1, 1 1, 1 4, 0 4, 0 0), (2 0.2, 3 0.2, 3 0.5, 2 0.2))
        GEOMETRYCOLLECTION (MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0))),
        POLYGON Z ((0 0 1, 2 0 1, 0 2 1, 0 0 1)))
        """;

    private const string OrLibrary = "3\n.01 .2\n.02 .3\n.015 .1\n1 1 1\n1 2 .3\n1 3 -.1\n2 2 1\n2 3 .2\n3 3 1\n";

    public static Dictionary<string, Func<Folder, Sample>> All { get; } = new()
    {
        ["json"] = _ => Text("solve", "a.json", EveryKey),
        ["plain json"] = _ => Example("solve", "two-ratios.json"),
        ["min-max json"] = _ => Example("solve", "fair-shares.json"),
        ["curved json"] = _ => Text("solve", "a.json", Curved),
        ["json lines"] = _ => Example("batch", "batch.jsonl"),
        ["frac"] = _ => Example("solve", "workshop.frac"),
        ["frac sum"] = _ => Example("solve", "signal.frac"),
        ["frac with squares"] = _ => Example("solve", "portfolio.frac"),
        ["pareto"] = _ => Example("pareto", "product-mix.frac"),
        ["ratio table"] = _ => Example("solve", "ratios.csv", " --lower 0 --upper 5"),
        ["mps"] = _ => Example("solve", "bakery.mps"),
        ["lp"] = _ => Example("solve", "bakery.lp"),
        ["gzip"] = _ => new("solve @a.gz" + Solving, ("a.gz", Utf8InputTests.Pack(Encoding.Unicode.GetBytes(EveryKey)))),
        ["dea table"] = _ => Example("dea", "clinics.csv", " --inputs doctors,nurses --outputs visits,operations"),
        ["sample table"] = _ => Example("approximate", "thermistor.csv", " --degree 1/1"),
        ["returns"] = _ => Example("sharpe", "returns.csv"),
        ["or-library"] = _ => Text("sharpe", "a.txt", OrLibrary),
        ["geojson"] = _ => Example("build-direction", "parts.geojson"),
        ["json and wkt polygons"] = _ => Text("star-cover", "a.txt", Shapes, " --outlines"),
        ["bal"] = _ => Text("triangulate", "a.txt", SceneFileTests.Bal),
        ["bundler"] = _ => Example("locate", "pavilion.out"),
        ["colmap text"] = _ => new("triangulate @." + Solving, ColmapFiles.Text("RADIAL 9 9 100 50 60 0.01 0")),
        ["colmap binary"] = _ => new("triangulate @." + Solving, ColmapFiles.Binary(3, [100, 50, 60, 0.01, 0])),
        ["result"] = folder => Solved(folder, "solve", "fair-shares.json"),
        ["batch results"] = folder => Solved(folder, "batch", "batch.jsonl"),
        ["merged json"] = folder => Stored(folder, "a.jsonl", "merge @a.jsonl --output @all.csv"),
        ["merged csv"] = folder => Stored(folder, "a.csv", "merge @a.csv"),
        ["resumed json"] = folder => Stored(folder, "a.jsonl", "batch @in.jsonl --shard 1/1 --output @a.jsonl --resume"),
        ["resumed csv"] = folder => Stored(folder, "a.csv", "batch @in.jsonl --shard 1/1 --output @a.csv --resume"),
    };

    public static byte[] Read(string example) => File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, "examples", example));

    private static Sample Example(string command, string file, string flags = "") =>
        new($"{command} @{file}{flags}{Solving}", (file, Read(file)));

    private static Sample Text(string command, string file, string text, string flags = "") =>
        new($"{command} @{file}{flags}{Solving}", (file, Encoding.UTF8.GetBytes(text)));

    private static Sample Solved(Folder folder, string command, string file)
    {
        string results = folder.Run($"{command} -{Solving}", Encoding.UTF8.GetString(Read(file))).Output;
        return new($"verify @{file} @results.json", ("results.json", Encoding.UTF8.GetBytes(results)), (file, Read(file)));
    }

    private static Sample Stored(Folder folder, string file, string line)
    {
        folder.Write("in.jsonl", Folder.Problems(3));
        folder.Run($"batch @in.jsonl --shard 1/1 --output @{file}");
        return new(line, (file, File.ReadAllBytes(folder[file])));
    }
}

/// <summary>A command line for <see cref="Folder.Run"/>, and the files that it reads.</summary>
internal sealed record Sample(string Line, params (string Name, byte[] Bytes)[] Files);

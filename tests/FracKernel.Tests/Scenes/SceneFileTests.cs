using System.Text;
using System.Text.Json.Nodes;
using FracKernel.Applications;
using FracKernel.Cli;
using FracKernel.Formats;
using static FracKernel.Tests.Scenes.ColmapFiles;

namespace FracKernel.Tests.Scenes;

public sealed class SceneFileTests : IDisposable
{
    // Two cameras, at the origin and at (1, 0, 0), see (1, 2, -10) and (0, 0, -5). The stored points are wrong.
    private const string BalTail = "0 0 0  0 0 0  100 0 0\n0 0 0  -1 0 0  100 0 0\n7\n7\n7\nnan 7 7\n";
    internal const string Bal = "2 2 4\n0 0 10 20\n1 0 0 20\n0 1 0 0\n1 1 -20 0\n" + BalTail;

    private static readonly string Pavilion = Path.Join(AppContext.BaseDirectory, "examples", "pavilion.out");
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory();

    public void Dispose() => scratch.Delete(recursive: true);

    [Theory]
    [InlineData(Bal)]
    [InlineData("2 2 4\r\n1 1 -20 0\r\n0 0 10 20 # a remark\r\n\r\n0 1 0 0\r\n1.0 0 0 2e1\r\n" + BalTail)]
    public void BalIsReadInAnyOrder(string text)
    {
        Vector3D?[] points = Solve(Read(text));
        Assert.Equal(0, (points[0]!.Value - new Vector3D(1, 2, -10)).Length, 1e-9);
        Assert.Equal(0, (points[1]!.Value - new Vector3D(0, 0, -5)).Length, 1e-9);
    }

    [Fact]
    public void RefiningChangesOnlyThePointsThatMoved()
    {
        Read(Bal).WriteRefined(At("refined.txt"), [new(1, 2.5, -10), null]);
        Assert.Equal(Bal.Replace("7\n7\n7", "1\n2.5\n-10"), File.ReadAllText(At("refined.txt")));
        Read(Bal).WriteRefined(At("refined.txt.gz"), [null, new(4, 5, 6)]);
        Assert.Equal(new Vector3D(4, 5, 6), SceneFile.Open(At("refined.txt.gz")).ReadTracks().Last().Point);
    }

    [Theory]
    [InlineData("2 2 4\n0 0 10 20\n2 0 0 20", "line 3: an observation's camera is 2, but must be 0 or more and below 2")]
    [InlineData("2 2 4\n0 0 10,5 20", "line 2: expected an observation's x, not \"10,5\"; numbers take a decimal point")]
    [InlineData("2000000000 2000000000 2000000000\n", "line 2: the file ends before an observation's camera")]
    [InlineData(Bal + "1", "line 12: \"1\" follows the last point")]
    [InlineData("# Bundle file v0.4\n0 0", "line 1: of Bundler's versions only v0.3")]
    [InlineData("# Bundle file v0.3\n0 1\n1 2 3\n0 0 0\n1 0 0 1 1", "line 5: a view's camera is 0")]
    [InlineData("", "line 1: the file ends before the number of cameras")]
    public void AFaultNamesItsLine(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<ProblemFormatException>(() => Read(text).ReadTracks().Count()).Message);

    [Theory]
    [InlineData("SIMPLE_PINHOLE", 0, new double[] { 100, 50, 60 })]
    [InlineData("PINHOLE", 1, new double[] { 100, 100, 50, 60 })]
    [InlineData("SIMPLE_RADIAL", 2, new double[] { 100, 50, 60, 0 })]
    [InlineData("RADIAL", 3, new double[] { 100, 50, 60, 0, 0 })]
    [InlineData("OPENCV", 4, new double[] { 100, 100, 50, 60, 0, 0, 0, 0 })]
    [InlineData("FULL_OPENCV", 6, new double[] { 100, 100, 50, 60, 0, 0, 0, 0, 0, 0, 0, 0 })]
    public void ColmapIsReadAndRefinedInBothForms(string model, int number, double[] parameters)
    {
        string[] folders = [WriteText($"{model} 9 9 {string.Join(' ', parameters)}"), WriteBinary(number, parameters)];
        foreach (string folder in folders)
        {
            var scene = SceneFile.Open(folder);
            Assert.Equal(["left one.jpg", "empty.jpg", "right.jpg"], scene.Cameras.Select(camera => camera.Name));
            scene.WriteRefined(folder + "-refined", Solve(scene));
            var refined = SceneFile.Open(folder + "-refined");
            Track track = Assert.Single(refined.ReadTracks());
            Assert.True(track is { Id: 12, Color: (1, 2, 3) });
            Assert.Equal(0, (track.Point - new Vector3D(1, 2, -10)).Length, 1e-9);
            Assert.Equal(0, refined.StoredError(track), 1e-15);
            Assert.Equal(Directory.GetFiles(folder).Length, Directory.GetFiles(folder + "-refined").Length);
        }

        string[] fields = File.ReadAllText(At("text-refined/points3D.txt")).Split(' ');
        Assert.Equal(0, double.Parse(fields[8], System.Globalization.CultureInfo.InvariantCulture), 1e-9);
        Assert.Equal(Images, File.ReadAllText(At("text-refined/images.txt")));
    }

    [Fact]
    public void OpenCvParametersKeepTheirOrder()
    {
        Lens lens = SceneFile.Open(WriteText("FULL_OPENCV 9 9 1 2 3 4 5 6 7 8 9 10 11 12")).Cameras[0].Lens;
        Assert.Equal(new Lens(1, 2, 3, 4) { K1 = 5, K2 = 6, P1 = 7, P2 = 8, K3 = 9, K4 = 10, K5 = 11, K6 = 12 }, lens);

        // x + 2 p1 x y + p2 (s + 2 x x), and y + p1 (s + 2 y y) + 2 p2 x y.
        Assert.Equal((1 + 2 + 1.75, 2 + 6.5 + 1), new Lens(1, 1) { P1 = 0.5, P2 = 0.25 }.ToPixel(1, 2));
    }

    [Fact]
    public void ColmapFaultsNameTheFileAndTheCause()
    {
        string Fault(string folder) =>
            Assert.Throws<ProblemFormatException>(() => SceneFile.Open(folder).ReadTracks().Count()).Message;
        Assert.StartsWith(
            "cameras.txt, line 1: the camera model \"FOV\" is not supported", Fault(WriteText("FOV 9 9 1 1 1 1 1")));
        Assert.Contains("\"OPENCV_FISHEYE\" is not supported", Fault(WriteBinary(5, new double[8])));
        Assert.Contains("\"0\" is one field too many", Fault(WriteText("PINHOLE 9 9 1 1 1 1 0")));
        Assert.Contains(
            "line 2: image 5 has no keypoint 0", Fault(WriteText("PINHOLE 9 9 1 1 1 1", Points.Replace("5 1", "5 0"))));
        string cut = Path.Join(WriteBinary(0, [1, 1, 1]), "points3D.bin");
        File.WriteAllBytes(cut, File.ReadAllBytes(cut)[..^1]);
        Assert.Equal("points3D.bin, byte 71: the file ends before a view's keypoint", Fault(cut));
        File.Delete(cut);
        Assert.EndsWith("lacks points3D.bin", Fault(At("binary")));
    }

    [Fact]
    public void TheCommandsRefineTheExampleAndLocateItsCameras()
    {
        (int code, JsonNode[] tracks, _) = Run("triangulate", Pavilion, "--refined", At("a.out"), "--ply", At("a.ply"));
        Assert.Equal(0, code);
        string[] statuses = [.. Enumerable.Repeat("optimal", 9), "unattained", "unattained", "optimal"];
        Assert.Equal(statuses, tracks.Select(track => (string?)track["status"]));
        Assert.True(tracks[9]["ray"] is JsonArray && tracks[9]["x"] is null && tracks[10]["x"] is JsonArray);

        byte[] cloud = File.ReadAllBytes(At("a.ply"));
        int body = cloud.AsSpan().IndexOf("end_header\n"u8) + 11;
        Assert.Contains("element vertex 10\n", Encoding.ASCII.GetString(cloud, 0, body));
        Assert.Equal((10 * 27, 200), (cloud.Length - body, cloud[body + 24]));
        Assert.Equal((double)tracks[0]["x"]![0]!, BitConverter.ToDouble(cloud, body));

        Assert.InRange((double)Run("triangulate", At("a.out")).Results[0]["stored_error"]!, 0.9, 1.1);
        Assert.Equal(-3, (double)Run("locate", At("a.out"), "--cost", "l1").Results[0]["x"]![0]!, 0.02);
        Assert.Contains("already uses it", Run("triangulate", At("a.out"), "--refined", At("a.out")).Error);
        Assert.Contains("no points", Run("triangulate", WriteText("PINHOLE 9 9 1 1 1 1", points: "")).Error);
        Assert.Contains("--cost takes l2, l1 or linf", Run("triangulate", Pavilion, "--cost", "l3").Error);
    }

    [Fact]
    public void AFlatValleyToInfinityEndsWithoutALimitBeingSet()
    {
        File.WriteAllText(
            At("valley.bal"), "2 1 2\n0 0 0 250\n1 0 -250 250\n0 0 0 0 0 0 500 0 0\n0 0 0 1 -1 -1 500 0 0\n0 0 -5\n");
        JsonNode track = Run("triangulate", At("valley.bal"), "--cost", "l1", "--node-limit", "200000").Results.Single();
        Assert.InRange((long)track["nodes"]!, 1, 100_000);
        Assert.InRange((double)track["bound"]!, 249.999, 250);
    }

    [Fact]
    public void TheLibraryExampleFindsItsPoint()
    {
        var output = new StringWriter();
        Examples.Triangulation.Run(output);
        Assert.Matches(@"^Optimal: \(0.499, 0.250, 4.984\)", output.ToString());
    }

    private static SceneFile Read(string text) => SceneFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)));

    private static Vector3D?[] Solve(SceneFile scene) =>
        [.. scene.ReadTracks().Select(
            track => new Triangulator().Triangulate([.. scene.Cameras], [.. track.Observations]).Point)];

    private static (int Code, JsonNode[] Results, string Error) Run(params string[] arguments)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        int code = CommandLine.Run([.. arguments, "--json"], new Terminal(Stream.Null, output, error, default));
        IEnumerable<string> lines = output.ToString().Split('\n').Where(line => line.StartsWith('{'));
        return (code, [.. lines.Select(line => JsonNode.Parse(line)!)], error.ToString());
    }

    private string At(string name) => Path.Join(scratch.FullName, name);

    private string WriteText(string lens, string points = Points) => Write("text", [.. Text(lens, points), ("rigs.txt", [])]);

    private string WriteBinary(int model, double[] parameters) => Write("binary", Binary(model, parameters));

    private string Write(string folder, (string Name, byte[] Bytes)[] files)
    {
        scratch.CreateSubdirectory(folder);
        foreach ((string name, byte[] bytes) in files)
            File.WriteAllBytes(At($"{folder}/{name}"), bytes);
        return At(folder);
    }
}

using System.Text;

namespace FracKernel.Tests.Scenes;

/// <summary>A small COLMAP model, in both forms.</summary>
internal static class ColmapFiles
{
    // Cameras at the origin and at (1, 0, 0), turned half round y, see (1, 2, -10).
    public const string Images = "# images\n5 0 0 1 0 0 0 0 3 left one.jpg\n1 1 -1 40 80 12\n8 1 0 0 0 0 0 0 3 empty.jpg\n\n"
        + "9 0 0 1 0 1 0 0 3 right.jpg\n50 80 12";
    public const string Points = "# points\n12 7 7 7 1 2 3 0.5 5 1 9 0\n";

    public static (string Name, byte[] Bytes)[] Text(string lens, string points = Points) =>
        [File("cameras.txt", $"3 {lens}\n"), File("images.txt", Images), File("points3D.txt", points)];

    public static (string Name, byte[] Bytes)[] Binary(int model, double[] parameters) =>
    [
        File("cameras.bin", 1L, 3, model, 9L, 9L, parameters),
        File(
            "images.bin",
            3L,
            5, new double[] { 0, 0, 1, 0, 0, 0, 0 }, 3, "left one.jpg\0", 2L, 1.0, 1.0, -1L, 40.0, 80.0, 12L,
            8, new double[] { 1, 0, 0, 0, 0, 0, 0 }, 3, "empty.jpg\0", 0L,
            9, new double[] { 0, 0, 1, 0, 1, 0, 0 }, 3, "right.jpg\0", 1L, 50.0, 80.0, 12L),
        File("points3D.bin", 1L, 12L, 7.0, 7.0, 7.0, "\u0001\u0002\u0003", 0.5, 2L, 5, 1, 9, 0),
    ];

    private static (string, byte[]) File(string name, params object[] fields) => (name, [.. fields.SelectMany(Bytes)]);

    private static IEnumerable<byte> Bytes(object field) => field switch
    {
        int value => BitConverter.GetBytes(value),
        long value => BitConverter.GetBytes(value),
        double value => BitConverter.GetBytes(value),
        double[] values => values.SelectMany(BitConverter.GetBytes),
        _ => Encoding.ASCII.GetBytes((string)field),
    };
}

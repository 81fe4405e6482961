using System.Text;
using FracKernel.Applications;

namespace FracKernel.Formats.Scenes;

/// <summary>A point cloud in Stanford's PLY format. Coordinates are doubles, since map coordinates do not fit a float.</summary>
internal static class Ply
{
    public static void Write(Stream output, int count, bool hasColours, IEnumerable<(StoredTrack, Vector3D)> points)
    {
        string colours = hasColours ? "property uchar red\nproperty uchar green\nproperty uchar blue\n" : "";
        output.Write(Encoding.ASCII.GetBytes(
            $"ply\nformat binary_little_endian 1.0\nelement vertex {count}\n"
            + $"property double x\nproperty double y\nproperty double z\n{colours}end_header\n"));
        using var writer = new BinaryWriter(output, Encoding.ASCII, leaveOpen: true);
        foreach ((StoredTrack stored, Vector3D point) in points)
        {
            writer.Write(point.X);
            writer.Write(point.Y);
            writer.Write(point.Z);
            if (stored.Track.Color is var (red, green, blue))
                writer.Write([red, green, blue]);
        }
    }
}

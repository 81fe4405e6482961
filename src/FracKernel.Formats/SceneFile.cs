using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text;
using FracKernel.Applications;
using FracKernel.Formats.Scenes;

namespace FracKernel.Formats;

/// <summary>A point of a scene, and where the cameras see it.</summary>
/// <param name="Id">Its place in the file from 0, or COLMAP's id.</param>
/// <param name="Point">The stored point, which need not be finite.</param>
/// <param name="Color">Its colour, or null if the format has none.</param>
/// <param name="Observations">The observations, with y down.</param>
public sealed record Track(
    long Id, Vector3D Point, (byte Red, byte Green, byte Blue)? Color, ImmutableArray<Observation> Observations);

/// <summary>
/// A reconstruction in a BAL file, a Bundler file or a COLMAP folder. The cameras are held in memory and the tracks are read as
/// they are asked for, so the files must stay as they are. A fault in them is a <see cref="ProblemFormatException"/> that names
/// its place.
/// </summary>
public sealed class SceneFile
{
    private readonly SceneReader reader;

    private SceneFile(SceneReader reader) => this.reader = reader;

    /// <summary>The cameras, one for each image, turned to look along +z with y down.</summary>
    public ImmutableArray<Camera> Cameras => reader.Cameras;

    /// <summary>The folder of a COLMAP model; null for a scene in one file.</summary>
    public string? Folder => (reader as ColmapReader)?.Folder;

    /// <summary>Opens a file, a COLMAP folder or one of that folder's three files. The content tells BAL from Bundler.</summary>
    /// <param name="path">The file or folder.</param>
    /// <param name="encoding">The code page of text that has no byte-order mark; null for Unicode.</param>
    public static SceneFile Open(string path, Encoding? encoding = null)
    {
        if (ColmapReader.TryOpen(path, encoding) is { } model)
            return new SceneFile(model);
        using FileStream file = File.OpenRead(path);
        return file.CanSeek ? OpenText(() => Utf8Input.OpenFile(path, encoding)) : Read(Utf8Input.Open(file, encoding));
    }

    /// <summary>Reads a BAL or Bundler file from a stream, whose text is then held in memory.</summary>
    public static SceneFile Read(Stream stream)
    {
        ReadOnlyMemory<byte> all = Utf8Input.ReadAll(stream);
        ArraySegment<byte> text = MemoryMarshal.TryGetArray(all, out ArraySegment<byte> held) ? held : all.ToArray();
        return OpenText(() => new MemoryStream(text.Array!, text.Offset, text.Count, writable: false));
    }

    /// <summary>The tracks in the file's order. Each call reads them again.</summary>
    public IEnumerable<Track> ReadTracks() => reader.Read().Select(stored => stored.Track);

    /// <summary>
    /// The sum of squared distances from a track's observations to its stored point's pixels, with the distortion.
    /// </summary>
    public double StoredError(Track track) => reader.Misses(track, track.Point).Sum(miss => miss * miss);

    /// <summary>
    /// Writes the scene in its own format with some points moved, and COLMAP's error of each brought up to date. All else is
    /// copied byte for byte. Text is written as UTF-8, and a file whose name ends in .gz is packed.
    /// </summary>
    /// <param name="path">The file, or for COLMAP the folder, which is created if need be.</param>
    /// <param name="points">For each track its new point, or null to keep the stored one.</param>
    public void WriteRefined(string path, IReadOnlyList<Vector3D?> points) =>
        SceneWriter.Write(reader, path, Pair(reader.Read(), points));

    /// <summary>Writes points as a binary PLY cloud, each in its track's colour.</summary>
    /// <param name="path">The file.</param>
    /// <param name="points">For each track its point, or null to leave it out.</param>
    public void WritePly(string path, IReadOnlyList<Vector3D?> points)
    {
        int count = points.Count(point => point is not null);
        SceneWriter.Replace(path, output => Ply.Write(output, count, reader.HasColours, Pair(reader.Read(), points)));
    }

    private static IEnumerable<(StoredTrack, Vector3D)> Pair(IEnumerable<StoredTrack> tracks, IReadOnlyList<Vector3D?> points)
    {
        int count = 0;
        foreach (StoredTrack track in tracks)
        {
            if (count++ < points.Count && points[count - 1] is { } point)
                yield return (track, point);
        }

        if (count != points.Count)
            throw new ArgumentException($"There are {points.Count} points for {count} tracks.", nameof(points));
    }

    /// <summary>BAL begins with three counts on a line, and Bundler with two.</summary>
    private static SceneFile OpenText(Func<Stream> open)
    {
        using var fields = new TextFields(open());
        string comment = fields.Peek() == '#' ? fields.Name() : "";
        if (comment.Split(' ') is ["#", "Bundle", "file", not "v0.3", ..])
            throw fields.Fault($"of Bundler's versions only v0.3 is supported, and this says {Excerpt.Quote(comment)}");
        int cameras = fields.Count("the number of cameras, which begins a BAL or Bundler file");
        int points = fields.Count("the number of points");
        return new SceneFile(fields.IsAtEndOfLine()
            ? new BundlerReader(open, fields, cameras, points)
            : new BalReader(open, fields, cameras, points));
    }
}

using System.Globalization;
using System.IO.Compression;
using System.Text;
using FracKernel.Applications;

namespace FracKernel.Formats.Scenes;

/// <summary>Writes a scene by copying its bytes and replacing single fields, so that nothing in it can be lost.</summary>
internal static class SceneWriter
{
    public static void Write(SceneReader scene, string path, IEnumerable<(StoredTrack, Vector3D)> moved)
    {
        if (scene is not ColmapReader model)
        {
            Replace(path, output => Splice(scene, output, moved));
            return;
        }

        if (model.OtherForm.FirstOrDefault(file => File.Exists(Path.Join(path, file))) is { } rival)
            throw new IOException($"it holds {rival}, which belongs to another model");
        Directory.CreateDirectory(path);
        Replace(Path.Join(path, model.PointsFile), output => Splice(scene, output, moved));
        foreach (FileInfo file in new DirectoryInfo(model.Folder).GetFiles())
        {
            if (file.Name == model.PointsFile || model.OtherForm.Contains(file.Name))
                continue;
            using FileStream source = file.OpenRead();
            Replace(Path.Join(path, file.Name), source.CopyTo, mayPack: false);
        }
    }

    /// <summary>Writes a file beside its place and then moves it there, so that a failure leaves the old one whole.</summary>
    public static void Replace(string path, Action<Stream> write, bool mayPack = true)
    {
        // A link or a device must be written through, not replaced.
        bool isSpecial = new FileInfo(path) is var target
            && (target.LinkTarget is not null || target.FullName.StartsWith("/dev/", StringComparison.Ordinal));
        string partial = isSpecial ? Path.GetTempFileName() : $"{path}.{Path.GetRandomFileName()}";
        try
        {
            using (FileStream file = File.Create(partial))
            {
                bool packs = mayPack && path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
                using Stream output = packs ? new BufferedStream(new GZipStream(file, CompressionLevel.Optimal)) : file;
                write(output);
            }

            if (isSpecial)
                CopyInto(partial, path);
            else
                File.Move(partial, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(partial))
                File.Delete(partial);
        }
    }

    private static void CopyInto(string from, string to)
    {
        using FileStream source = File.OpenRead(from), target = new(to, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        source.CopyTo(target);
    }

    private static void Splice(SceneReader scene, Stream output, IEnumerable<(StoredTrack, Vector3D)> moved)
    {
        using var source = new TextFields(scene.OpenPoints());
        using var writer = new BinaryWriter(output, Encoding.UTF8, leaveOpen: true);
        foreach ((StoredTrack stored, Vector3D point) in moved)
        {
            Put(stored.Point.X, point.X);
            Put(stored.Point.Y, point.Y);
            Put(stored.Point.Z, point.Z);

            // COLMAP's error is the mean distance, or -1 for none.
            if (stored.Error is { } error)
                Put(error, scene.Misses(stored.Track, point).DefaultIfEmpty(-1).Average());
        }

        source.SkipTo(long.MaxValue, copy: output);

        void Put(Slot slot, double value)
        {
            source.SkipTo(slot.Start, copy: output);
            source.SkipTo(slot.End);
            if (scene.IsBinary)
                writer.Write(value);
            else
                output.Write(Encoding.ASCII.GetBytes(value.ToString(CultureInfo.InvariantCulture)));
        }
    }
}

using System.Text;
using FracKernel.Applications;

namespace FracKernel.Formats.Scenes;

/// <summary>
/// A COLMAP model, as text or binary. Tracks refer to the images' keypoints, so those that belong to a point are held, at 20
/// bytes each; the others, which are most, are not. The points are streamed.
/// </summary>
internal sealed class ColmapReader : SceneReader
{
    private const string Binary = ".bin", Text = ".txt";
    private static readonly string[] Parts = ["cameras", "images", "points3D"];
    private readonly Dictionary<long, Image> images = [];
    private readonly string extension;
    private readonly Encoding? encoding;

    private ColmapReader(string folder, string extension, Encoding? encoding)
    {
        (Folder, this.extension, this.encoding) = (folder, extension, encoding);
        using Fields lensFields = Open("cameras"), fields = Open("images");
        Dictionary<long, Lens> lenses = ColmapLenses.Read(lensFields);
        List<Camera> cameras = [];
        foreach (long _ in fields.Records("images"))
        {
            long id = fields.Whole("an image's id", sizeof(int));
            if (images.ContainsKey(id))
                throw fields.Fault($"image {id} is listed twice");
            cameras.Add(ReadCamera(fields, id, lenses));
            images.Add(id, ReadKeypoints(fields, cameras.Count - 1));
        }

        Cameras = [.. cameras];
    }

    public string Folder { get; }

    public string PointsFile => "points3D" + extension;

    /// <summary>The files that the same model has in the other of the two forms.</summary>
    public IEnumerable<string> OtherForm => Parts.Select(part => part + (IsBinary ? Text : Binary));

    public override bool IsBinary => extension == Binary;

    /// <summary>
    /// Null unless the path is a folder or one of a model's files. Of two forms in a folder, COLMAP reads the binary.
    /// </summary>
    public static ColmapReader? TryOpen(string path, Encoding? encoding)
    {
        bool isPart = File.Exists(path) && Parts.Contains(Path.GetFileNameWithoutExtension(path))
            && Path.GetExtension(path) is Binary or Text;
        if (!isPart && !Directory.Exists(path))
            return null;
        string folder = isPart ? Path.GetDirectoryName(Path.GetFullPath(path))! : path;
        string[] forms = isPart ? [Path.GetExtension(path)] : [Binary, Text];
        string[] Missing(string form) =>
            [.. Parts.Select(part => part + form).Where(file => !File.Exists(Path.Join(folder, file)))];
        string nearest = forms.MinBy(form => Missing(form).Length)!;
        return Missing(nearest) switch
        {
            [] => new ColmapReader(folder, nearest, encoding),
            { Length: 3 } => throw new ProblemFormatException(
                $"{folder} holds no COLMAP model; name the folder with cameras, images and points3D in it, such as sparse/0"),
            var missing =>
                throw new ProblemFormatException($"the COLMAP model in {folder} lacks {string.Join(" and ", missing)}"),
        };
    }

    public override Stream OpenPoints() => OpenBytes("points3D");

    public override IEnumerable<StoredTrack> Read()
    {
        using Fields fields = Open("points3D");
        List<Observation> track = [];
        foreach (long _ in fields.Records("points"))
        {
            long id = fields.Whole("a point's id", sizeof(long));
            (StoredPoint point, (byte, byte, byte) colour) = (fields.Point(), fields.Color());
            fields.AnyNumber("a point's error");
            Slot error = fields.Last;
            track.Clear();
            for (long? length = fields.ListLength("a point's views"); fields.HasItem(length, track.Count);)
                track.Add(ReadObservation(fields));
            yield return new StoredTrack(new Track(id, point.Value, colour, [.. track]), point, error);
        }
    }

    private static Camera ReadCamera(Fields fields, long id, Dictionary<long, Lens> lenses)
    {
        (double w, Vector3D axis) = (fields.Number("an image's quaternion"), fields.Vector("an image's quaternion"));
        Vector3D translation = fields.Vector("an image's translation");
        long lensId = fields.Whole("an image's camera", sizeof(int));
        Lens lens =
            lenses.GetValueOrDefault(lensId) ?? throw fields.Fault($"image {id} has camera {lensId}, which is not listed");
        string name = fields.Name();
        return new Camera(Rotation.FromQuaternion(w, axis.X, axis.Y, axis.Z), translation, lens)
        {
            Name = name.Length == 0 || Utf8Input.IsGarbled(name) ? $"{id}" : name,
        };
    }

    private static Image ReadKeypoints(Fields fields, int camera)
    {
        (fields as TextFields)?.TryNextLine();
        (List<int> indices, List<(double, double)> pixels) = ([], []);
        long? length = fields.ListLength("an image's keypoints");
        for (int index = 0; fields.HasItem(length, index); index++)
        {
            (double, double) pixel = (fields.Number("a keypoint's x"), fields.Number("a keypoint's y"));
            if (fields.Whole("a keypoint's point", sizeof(long)) == -1)
                continue;
            indices.Add(index);
            pixels.Add(pixel);
        }

        return new Image(camera, [.. indices], [.. pixels]);
    }

    private Observation ReadObservation(Fields fields)
    {
        long id = fields.Whole("a view's image", sizeof(int));
        Image image = images.GetValueOrDefault(id) ?? throw fields.Fault($"image {id} is not listed in images{extension}");
        int index = fields.Count("a view's keypoint");
        return Array.BinarySearch(image.Indices, index) is >= 0 and var at
            ? new Observation(image.Camera, image.Pixels[at].X, image.Pixels[at].Y)
            : throw fields.Fault($"image {id} has no keypoint {index} that belongs to a point");
    }

    private Stream OpenBytes(string part) =>
        Path.Join(Folder, part + extension) is var path && IsBinary ? File.OpenRead(path) : Utf8Input.OpenFile(path, encoding);

    private Fields Open(string part) =>
        IsBinary ? new BinaryFields(OpenBytes(part), part + extension) : new TextFields(OpenBytes(part), part + extension);

    private sealed record Image(int Camera, int[] Indices, (double X, double Y)[] Pixels);
}

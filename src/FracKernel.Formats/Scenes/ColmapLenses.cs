using System.Text;
using FracKernel.Applications;

namespace FracKernel.Formats.Scenes;

/// <summary>COLMAP's cameras file, whose entries are lenses that images share.</summary>
internal static class ColmapLenses
{
    // In the order of their numbers in a binary file.
    private static readonly string[] Models =
    [
        "SIMPLE_PINHOLE", "PINHOLE", "SIMPLE_RADIAL", "RADIAL", "OPENCV", "OPENCV_FISHEYE", "FULL_OPENCV", "FOV",
        "SIMPLE_RADIAL_FISHEYE", "RADIAL_FISHEYE", "THIN_PRISM_FISHEYE", "RAD_TAN_THIN_PRISM_FISHEYE",
    ];

    public static Dictionary<long, Lens> Read(Fields fields)
    {
        Dictionary<long, Lens> lenses = [];
        foreach (long _ in fields.Records("cameras"))
        {
            long id = fields.Whole("a camera's id", sizeof(int));
            string model = ReadModel(fields);
            fields.Whole("a camera's width", sizeof(long));
            fields.Whole("a camera's height", sizeof(long));
            if (!lenses.TryAdd(id, ReadLens(fields, model)))
                throw fields.Fault($"camera {id} is listed twice");
        }

        return lenses;
    }

    private static string ReadModel(Fields fields) =>
        fields is TextFields text ? Encoding.UTF8.GetString(text.Word("a camera's model")).ToUpperInvariant()
        : fields.Whole("a camera's model", sizeof(int)) is var number && number < Models.Length ? Models[number]
        : $"number {number}";

    private static Lens ReadLens(Fields fields, string model)
    {
        // After one or two focal lengths and the principal point, each model has the first few of k1, k2, p1, p2, k3, k4, k5, k6.
        (bool hasTwoFocals, int coefficients) = model switch
        {
            "SIMPLE_PINHOLE" => (false, 0),
            "PINHOLE" => (true, 0),
            "SIMPLE_RADIAL" => (false, 1),
            "RADIAL" => (false, 2),
            "OPENCV" => (true, 4),
            "FULL_OPENCV" => (true, 8),
            _ => throw fields.Fault(
                $"the camera model {Excerpt.Quote(model)} is not supported, only SIMPLE_PINHOLE, PINHOLE, SIMPLE_RADIAL, RADIAL, "
                + "OPENCV and FULL_OPENCV; COLMAP's image_undistorter writes a PINHOLE model"),
        };
        string what = $"a parameter of {model}";
        double focal = fields.Number(what);
        var lens = new Lens(focal, hasTwoFocals ? fields.Number(what) : focal, fields.Number(what), fields.Number(what));
        double[] k = [.. Enumerable.Range(0, 8).Select(index => index < coefficients ? fields.Number(what) : 0)];
        return lens with { K1 = k[0], K2 = k[1], P1 = k[2], P2 = k[3], K3 = k[4], K4 = k[5], K5 = k[6], K6 = k[7] };
    }
}

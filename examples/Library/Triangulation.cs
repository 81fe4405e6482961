using FracKernel.Applications;

namespace FracKernel.Examples;

/// <summary>Places a point that three cameras see, with a proof that no place in front of them is better.</summary>
public static class Triangulation
{
    /// <summary>Prints the point and its cost.</summary>
    public static void Run(TextWriter output)
    {
        var lens = new Lens(FocalX: 800, FocalY: 800, CenterX: 640, CenterY: 360);
        Camera[] cameras =
        [
            Camera.At(new Vector3D(0, 0, 0), Rotation.Identity, lens),
            Camera.At(new Vector3D(1, 0, 0), Rotation.Identity, lens),
            Camera.At(new Vector3D(0, 1, 0), Rotation.Identity, lens),
        ];
        Location location =
            new Triangulator().Triangulate(cameras, [new(0, 720.3, 399.8), new(1, 559.6, 400.4), new(2, 720.1, 239.7)]);
        (double x, double y, double z) = location.Point.GetValueOrDefault();
        output.WriteLine($"{location.Status}: ({x:F3}, {y:F3}, {z:F3}), with a squared error of {location.Objective:F4}");
    }
}

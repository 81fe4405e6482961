using System.Runtime.InteropServices;

namespace FracKernel.Applications;

/// <summary>Where one camera sees an unknown point.</summary>
/// <param name="Camera">The camera's place in the list of cameras.</param>
/// <param name="X">The pixel's x, as measured: with the distortion.</param>
/// <param name="Y">The pixel's y, which grows downward.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
public readonly record struct Observation(int Camera, double X, double Y);

/// <summary>Where a camera at an unknown position sees a known point.</summary>
/// <param name="Point">The point.</param>
/// <param name="X">The pixel's x, as measured: with the distortion.</param>
/// <param name="Y">The pixel's y, which grows downward.</param>
public readonly record struct Landmark(Vector3D Point, double X, double Y);

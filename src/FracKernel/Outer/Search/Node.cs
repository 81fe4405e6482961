namespace FracKernel.Outer;

/// <summary>A part of the region: an outline for each term and a box for y, with the cuts and the basis to start from.</summary>
internal sealed record Node(double Bound, Outline[] Outlines, double[] Lower, double[] Upper, Snapshot Snapshot)
{
    /// <summary>About what it adds to the memory held: siblings share most of it.</summary>
    public long Bytes =>
        200 + 200L * Outlines.Length + 12L * Lower.Length + 4L * Snapshot.Basis.Length + 60L * Snapshot.Cuts.Length;
}

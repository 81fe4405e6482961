using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// A block of ratios at a cell's centre z. A ratio f / g with slopes a and c has r = f / g, v = c / g and u = a / g - r v there,
/// and at z + h it changes by exactly
/// <code>e = u.h / (1 + v.h) = u.h - (u.h)(v.h) + e (v.h)^2.</code>
/// </summary>
internal struct Local<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>r, turned to be at least 0 if the shape is even, and 1 / g.</summary>
    public TLanes Ratio, Inverse;

    /// <summary>The most that |u.h| and |v.h| can be on the cell's box, and how much of that is rounding.</summary>
    public TLanes UReach, VReach, UError, VError;
}

/// <summary>On the cell, e lies in [-Fall, Rise] and v.h in [-Down, Up], of which Swing is the larger.</summary>
internal struct Enclosure<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public TLanes Fall, Rise, Down, Up, Swing;

    /// <summary>The sums over the vertices of (1 + v.h)^2 and of (u.h)(1 + v.h).</summary>
    public TLanes Squares, Products;
}

/// <summary>
/// A block of terms on a cell. Each is at least the quadratic
/// <code>Value - Loss + Slope (u.h - (u.h)(v.h)) + Curvature (u.h)^2 - Sag (v.h)^2,</code>
/// less a few times Doubt for rounding. These are summed before they are minimised, so that slopes and curvatures cancel.
/// </summary>
internal struct TermModel<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public TLanes Value, Loss, Doubt;

    /// <summary>1 where an absolute value may change sign on the cell.</summary>
    public TLanes Crosses;

    public TLanes Slope, Curvature, Sag;

    /// <summary>How fast the model's error grows with each reach. These only choose the axis to split.</summary>
    public TLanes UBlame, VBlame;
}

namespace FracKernel.Global;

/// <summary>A term of a minimisation as a function of its ratio r, with the size of its weight folded into r.</summary>
internal enum Shape
{
    /// <summary>r</summary>
    Identity,

    /// <summary>|r|</summary>
    Abs,

    /// <summary>r^2</summary>
    Square,

    /// <summary>-|r|</summary>
    NegatedAbs,

    /// <summary>-r^2</summary>
    NegatedSquare,
}

/// <summary>The blocks that hold the terms of one shape.</summary>
internal readonly record struct Segment(Shape Shape, int FirstBlock, int EndBlock);

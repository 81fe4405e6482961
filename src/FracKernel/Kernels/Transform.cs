namespace FracKernel;

/// <summary>What is done to a ratio before it is weighted.</summary>
public enum Transform
{
    /// <summary>The ratio itself.</summary>
    Identity,

    /// <summary>Its absolute value.</summary>
    Abs,

    /// <summary>Its square.</summary>
    Square,
}

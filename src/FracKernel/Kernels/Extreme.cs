namespace FracKernel;

/// <summary>The largest or the least term of a batch.</summary>
/// <param name="Value">The term's value.</param>
/// <param name="Index">Which term it is, from 0: the first of equals, and -1 in an empty batch.</param>
public readonly record struct Extreme(double Value, int Index);

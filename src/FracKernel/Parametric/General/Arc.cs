namespace FracKernel;

/// <summary>An arc of a directed graph whose nodes are numbered from 0.</summary>
/// <param name="From">The node that it leaves.</param>
/// <param name="To">The node that it enters.</param>
/// <param name="Cost">Its cost, of either sign.</param>
/// <param name="Time">Its time, 0 or more.</param>
public readonly record struct Arc(int From, int To, double Cost, double Time);

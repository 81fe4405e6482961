namespace FracKernel.Native;

/// <summary>A call cannot go on, and returns this code.</summary>
internal sealed class CallException(Error error, string message) : Exception(message)
{
    public Error Error => error;
}

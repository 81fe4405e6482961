namespace FracKernel.Outer;
internal static class Tune
{
    public static double Get(string name, double value) => Environment.GetEnvironmentVariable(name) is { } s ? double.Parse(s) : value;
    public static long Pivots, Programs, Refreshes, Rows;
    public static readonly double Main = Get("main", 0.03), Share = Get("share", 0.02), Support = Get("support", 0.02), Upright = Get("upright", 0.05),
        Side = Get("side", 1), Mix = Get("mix", 0.5), Dive = Get("dive", 0.5), Integer = Get("integer", 0.5), Gain = Get("gain", 0.8);
    public static readonly int Idle = (int)Get("idle", 12), Branch = (int)Get("branch", 1), V = (int)Get("v", 0), Log = (int)Get("log", 0);
    public static readonly bool Box = Get("box", 0) > 0;
}

namespace FracKernel.Global;
internal static class K
{
    static double G(string n, double d) => Environment.GetEnvironmentVariable(n) is { } s ? double.Parse(s) : d;
    public static readonly double Bpm = G("BPM", 1), Deg = G("DEG", 8), Min = G("MIN", 4), Stall = G("ST", 0.5), Cut = G("CUT", 0.7), Ags = G("AGS", 0.65), Wt = G("WT", 0.92), Log = G("LOG", 0);
}

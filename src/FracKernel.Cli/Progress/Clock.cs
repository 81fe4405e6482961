namespace FracKernel.Cli.Progress;

internal static class Clock
{
    /// <summary>Such as 0:07, 12:30 or 26:05:00.</summary>
    public static string Format(TimeSpan time) => time.TotalHours < 1
        ? $"{time.Minutes}:{time.Seconds:00}"
        : $"{(long)time.TotalHours}:{time.Minutes:00}:{time.Seconds:00}";
}

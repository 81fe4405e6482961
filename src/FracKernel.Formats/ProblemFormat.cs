namespace FracKernel.Formats;

/// <summary>A kind of file that holds a problem or a part of one.</summary>
public enum ProblemFormat
{
    /// <summary>See <see cref="ProblemJson"/>.</summary>
    Json,

    /// <summary>See <see cref="ProblemText"/>.</summary>
    Frac,

    /// <summary>See <see cref="RatioTable"/>.</summary>
    Csv,

    /// <summary>See <see cref="LinearModel.ParseMps"/>.</summary>
    Mps,

    /// <summary>See <see cref="LinearModel.ParseLp"/>.</summary>
    Lp,
}

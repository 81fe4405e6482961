namespace FracKernel.Parametric;

/// <summary>A question that the solve depends on could not be answered with proof, for want of precision or of budget.</summary>
internal sealed class UnsettledException(string question) : ArithmeticException($"it could not be proved {question}");

namespace FracKernel.Applications.Verification;

/// <summary>form(x) &gt;= 0, or form(x) &gt; 0 if it is strict.</summary>
internal readonly record struct Inequality(Affine Form, bool IsStrict = false);

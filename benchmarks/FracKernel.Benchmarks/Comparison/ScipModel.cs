using static System.FormattableString;

namespace FracKernel.Benchmarks.Comparison;

/// <summary>How a ratio is given to SCIP.</summary>
internal enum ScipForm
{
    /// <summary>As f / g.</summary>
    Direct,

    /// <summary>As a variable t, with t g = f.</summary>
    Lifted,
}

/// <summary>A generated sum in SCIP's CIP format: minimise z, where the sum is at most z.</summary>
internal static class ScipModel
{
    public static IEnumerable<string> Lines(Problem problem, ScipForm form)
    {
        IEnumerable<(int Index, Term Item)> lifted = form == ScipForm.Lifted ? problem.Ratios.Index() : [];
        return
        [
            "STATISTICS", "  Problem name     : sum", "OBJECTIVE", "  Sense            : minimize", "VARIABLES",
            .. problem.Variables.Select((variable, j) => Declare($"x{j}", 0, variable.Lower, variable.Upper)),
            .. lifted.Select(term => Declare($"t{term.Index}", 0)),
            Declare("z", 1),
            "CONSTRAINTS",
            .. problem.Constraints.Select(
                (row, k) => Invariant($"  [linear] <row{k}>: {Products(row.Form, "")} <= {row.Upper};")),
            .. lifted.Select(term => Definition(term.Item, term.Index)),
            $"  [nonlinear] <sum>: {string.Join(" + ", problem.Ratios.Select((term, i) => Summand(term, i, form)))} - <z> <= 0;",
            "END",
        ];
    }

    private static string Definition(Term term, int index) =>
        $"  [nonlinear] <ratio{index}>: <t{index}>*{Affine(term.Denominator)} - {Affine(term.Numerator)} == 0;";

    private static string Summand(Term term, int index, ScipForm form)
    {
        string ratio = form == ScipForm.Lifted ? $"<t{index}>" : $"{Affine(term.Numerator)}/{Affine(term.Denominator)}";
        return term.Transform switch
        {
            Transform.Abs => $"abs({ratio})",
            Transform.Square => $"({ratio})^2",
            _ => ratio,
        };
    }

    private static string Declare(
        string name, int cost, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity) =>
        Invariant($"  [continuous] <{name}>: obj={cost}, original bounds=[{Signed(lower)},{Signed(upper)}]");

    private static string Affine(LinearForm form) => Invariant($"({form.Constant}{Products(form, "*")})");

    private static string Products(LinearForm form, string times) =>
        string.Concat(form.Coefficients.ToArray().Select((value, j) => $" {Signed(value)}{times}<x{j}>"));

    private static string Signed(double value) =>
        (value < 0 ? "-" : "+") + (double.IsFinite(value) ? Invariant($"{Math.Abs(value)}") : "inf");
}

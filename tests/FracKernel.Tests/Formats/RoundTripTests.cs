using System.Globalization;
using System.Text;
using FracKernel.Formats;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Formats;

public class RoundTripTests
{
    private static readonly string[] Names =
    [
        "x", "X", "e1", "E", "_", "größe", "価格", "x[1,2]", "flow.a", "x(1)", "unit cost", "", " ", "min", "End", "inf", "NaN",
        "s.t", "s.t.", "subject", "to", "name", "2x", "a-b", "q\"\\", "#", "a\nb", "\u2028", "\uFFFD", "😀", "x²", "x^2",
    ];

    [Fact]
    public void EveryProblemSurvivesBothFormats() => Seeded.Check(600, random =>
    {
        Problem problem = RandomProblem(random);
        Assert.Equal(Content(problem), Content(ProblemText.Parse(ProblemText.Format(problem))));
        Assert.Equal(Content(problem), Content(ProblemJson.Parse(Encoding.UTF8.GetBytes(ProblemJson.Format(problem)))));
    });

    [Fact]
    public void CultureChangesNothing()
    {
        (CultureInfo before, var odd) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator) = (",", ".");
        odd.NumberFormat.NegativeSign = "−";
        string[] Texts() => [.. Examples().Select(path => ProblemText.Format(ProblemFile.Load(path)))];
        string[] expected = Texts();
        try
        {
            CultureInfo.CurrentCulture = odd;
            Assert.Equal(expected, Texts());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void DamagedFilesAreReadOrRefusedButNeverCrash()
    {
        byte[][] junk =
            [.. "NaN 1e308 -inf ( ) , ; : \" | ^ / <= \\ ` $ # [ \n \t \0 é end".Split(' ').Select(Encoding.UTF8.GetBytes)];
        (byte[] Text, ProblemFormat Format)[] files =
            [.. Examples().Select(p => (File.ReadAllBytes(p), ProblemFile.FormatOf(p)!.Value))];
        Seeded.Check(2000, random =>
        {
            (byte[] text, ProblemFormat format) = files[random.Next(files.Length)];
            int at = random.Next(text.Length);
            int end = random.Next(4) == 0 ? text.Length : Math.Min(at + random.Next(6), text.Length);
            byte[] damaged = [.. text[..at], .. random.Next(3) == 0 ? [] : junk[random.Next(junk.Length)], .. text[end..]];
            if (Record.Exception(() => ProblemJson.Format(ProblemFile.Parse(damaged, format))) is { } error)
                Assert.True(error is ProblemFormatException, error.ToString());
        });
    }

    internal static Problem RandomProblem(Random random)
    {
        T Pick<T>(params T[] options) => options[random.Next(options.Length)];
        string[] names = [.. Names];
        random.Shuffle(names);
        int n = Pick(1, 2, 3, 5, 20);
        double density = Pick(0.1, 0.5, 1);
        double Any() => BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0_0000_0000_0000)) * Pick(1, -1);
        double Number() => Pick(0, 1, -1, 2, random.NextDouble(), Any(), Pick(double.MaxValue, double.Epsilon));
        double[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() < density ? Number() : 0)];
        LinearForm Form() => new(Numbers(n), Number());
        Curvature? Curve() =>
            random.Next(4) > 0 ? null : new(n > 5 || Pick(true, false, false) ? [] : Numbers(n * n), Pick(true, false));
        (double Lower, double Upper) Limits() =>
            (Pick(double.NegativeInfinity, 0, Number()), Pick(double.PositiveInfinity, 1, Number()));
        Variable Variable(string name, (double Lower, double Upper) limits) =>
            new(name, limits.Lower, limits.Upper, Pick(true, false));
        Constraint Row((double Lower, double Upper) limits) => Pick(true, false)
            ? new(Form().WithConstant(0), limits.Lower, limits.Upper, Pick(null, Pick(Names)))
            : new(Form(), limits.Lower, limits.Upper, Pick(null, Pick(Names))) { Denominator = Form() };
        return new Problem
        {
            Name = Pick(null, Pick(Names)),
            Sense = Pick(Enum.GetValues<Sense>()),
            Aggregate = Pick(Enum.GetValues<Aggregate>()),
            Variables = [.. names[..n].Select(name => Variable(name, Limits()))],
            Ratios = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ =>
                new Term(Form(), Form(), Number(), Pick(Enum.GetValues<Transform>()))
                {
                    NumeratorCurvature = Curve(),
                    DenominatorCurvature = Curve(),
                })],
            Constraints = [.. Enumerable.Range(0, random.Next(4)).Select(_ => Row(Limits()))],
        };
    }

    private static IEnumerable<string> Examples() =>
        Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "examples")).Order(StringComparer.Ordinal).Where(path =>
            Path.GetExtension(path) is ".frac" or ".mps" or ".lp"
                || Path.GetFileName(path) is "ratios.csv" or "fair-shares.json");

    /// <summary>Everything in a problem but how it is stored, without the help of a writer.</summary>
    private static object?[] Content(Problem problem)
    {
        static IEnumerable<object?> Entries(double[] values, Func<int, int> indexOf) =>
            values.Select((value, k) => (indexOf(k), value)).Where(entry => entry.value != 0).Cast<object?>();
        static object?[] Form(LinearForm form, Curvature? curve = null) =>
        [
            .. Entries(form.Coefficients.ToArray(), form.IndexOf), form.Constant,
            .. Entries(curve?.Matrix.ToArray() ?? [], k => k), curve is { UnderRoot: true },
        ];
        return
        [
            problem.Name, problem.Sense, problem.Aggregate, .. problem.Variables,
            .. problem.Ratios.SelectMany(term => (object?[])[term.Weight, term.Transform,
                .. Form(term.Numerator, term.NumeratorCurvature), .. Form(term.Denominator, term.DenominatorCurvature)]),
            .. problem.Constraints.SelectMany(row => (object?[])[row.Name, row.Lower, row.Upper,
                .. Form(row.Form), .. row.Denominator is { } below ? Form(below) : []]),
        ];
    }
}

namespace FracKernel.Nonlinear;

/// <summary>The problem's own coordinates.</summary>
internal sealed class NearChart(Goal goal, Polyhedron region) : Chart(goal, region)
{
    public override void Expand(int term, Box box, TaylorModel ratio)
    {
        Expand(Goal.Terms[term].Numerator, box, Numerator);
        Expand(Goal.Terms[term].Denominator, box, Denominator);
        ratio.SetQuotient(Numerator, Denominator);
    }

    public override void AddRows(Box box, BoxProgram program, Span<double> blame)
    {
        foreach (DenseRow row in Region.Rows)
        {
            Span<double> slopes = program.NextRow;
            for (int j = 0; j < slopes.Length; j++)
                slopes[j] = row.Slopes[j] * box.Radius[j];
            program.EndRow(row.SafeRoomAt(box.Centre));
        }
    }

    private void Expand(Form form, Box box, TaylorModel model)
    {
        (form.IsRoot ? Radicand : model).SetQuadric(form.Quadric, box, form.Inner);
        if (form.IsRoot)
            model.SetRoot(Radicand);
    }
}

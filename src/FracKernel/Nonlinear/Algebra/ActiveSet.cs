using FracKernel.Parametric;

namespace FracKernel.Nonlinear;

/// <summary>
/// The factors of Goldfarb and Idnani's method: a basis J with J' H J = I, whose first vectors span the active normals N, and
/// the triangle R = J' N. A reflection takes a normal in, and rotations take one out.
/// </summary>
internal sealed class ActiveSet
{
    private const double Dependent = 1e-23;
    private double[] basis = [], triangle = [], image = [], direction = [], shifts = [];
    private int n;

    /// <summary>The active constraints: each with 1 at its lower limit or -1 at its upper one, and its multiplier.</summary>
    public List<(int Constraint, int Side, double Multiplier)> Members { get; } = [];

    /// <summary>The vectors of J, one after another.</summary>
    public Span<double> Basis => basis;

    /// <summary>J' times the entering normal, which the caller fills in.</summary>
    public Span<double> Image => image.AsSpan(0, n);

    /// <summary>The move of the point for a unit of the entering multiplier.</summary>
    public Span<double> Direction => direction.AsSpan(0, n);

    /// <summary>The fall of each active multiplier for that unit.</summary>
    public Span<double> Shifts => shifts.AsSpan(0, Members.Count);

    public Span<double> Vector(int k) => basis.AsSpan(k * n, n);

    public void Reset(int variables)
    {
        n = variables;
        Members.Clear();
        if (image.Length < n)
        {
            (basis, triangle, image, direction, shifts) =
                (new double[n * n], new double[n * n], new double[n], new double[n], new double[n]);
        }
    }

    /// <summary>
    /// Finds the direction and the shifts; gives the entering constraint's rate, 0 if it depends on the others.
    /// </summary>
    public double Aim()
    {
        int count = Members.Count;
        Direction.Clear();
        for (int k = count; k < n; k++)
        {
            if (image[k] != 0)
                Numbers.AddMultiple(Direction, image[k], Vector(k));
        }

        Image[..count].CopyTo(shifts);
        for (int k = count - 1; k >= 0; k--)
            Numbers.AddMultiple(Shifts[..k], -(shifts[k] /= Column(k)[k]), Column(k)[..k]);
        double rate = Numbers.Dot(Image[count..], Image[count..]);
        return rate > Dependent * Numbers.Dot(Image, Image) ? rate : 0;
    }

    /// <summary>Makes active the constraint that <see cref="Aim"/> was last called for.</summary>
    public void Add(int constraint, int side, double multiplier, double rate)
    {
        int count = Members.Count;
        double pivot = -Math.CopySign(Math.Sqrt(rate), image[count]), scale = 1 / (pivot * (image[count] - pivot));
        Numbers.AddMultiple(Direction, -pivot, Vector(count));
        image[count] -= pivot;
        for (int k = count; k < n; k++)
        {
            if (image[k] != 0)
                Numbers.AddMultiple(Vector(k), scale * image[k], Direction);
        }

        image[count] = pivot;
        Image[..(count + 1)].CopyTo(Column(count));
        Members.Add((constraint, side, multiplier));
    }

    public void Remove(int place)
    {
        Members.RemoveAt(place);
        for (int k = place; k < Members.Count; k++)
            Column(k + 1)[..(k + 2)].CopyTo(Column(k));
        for (int k = place; k < Members.Count; k++)
        {
            double length = double.Hypot(Column(k)[k], Column(k)[k + 1]);
            (double cosine, double sine) = (Column(k)[k] / length, Column(k)[k + 1] / length);
            for (int later = k; later < Members.Count; later++)
                Rotate(ref triangle[later * n + k], ref triangle[later * n + k + 1], cosine, sine);
            for (int j = 0; j < n; j++)
                Rotate(ref basis[k * n + j], ref basis[(k + 1) * n + j], cosine, sine);
        }
    }

    /// <summary>Moves a point so that each active constraint rises by its entry of <see cref="Shifts"/>.</summary>
    public void Correct(Span<double> point)
    {
        for (int k = 0; k < Members.Count; k++)
        {
            shifts[k] = (shifts[k] - Numbers.Dot(Column(k)[..k], Shifts[..k])) / Column(k)[k];
            Numbers.AddMultiple(point, shifts[k], Vector(k));
        }
    }

    private static void Rotate(ref double first, ref double second, double cosine, double sine) =>
        (first, second) = (cosine * first + sine * second, cosine * second - sine * first);

    private Span<double> Column(int k) => triangle.AsSpan(k * n, n);
}

namespace FracKernel.Polytopes;

/// <summary>What the cones of one solve share: their planes, working memory, and a pool of the cones themselves.</summary>
internal sealed class ConeSpace
{
    private readonly List<Cone> all = [];
    private readonly Stack<Cone> idle = new();

    public ConeSpace() => Cramer = new Cramer(Planes);

    public Planes Planes { get; } = new();

    public Cramer Cramer { get; }

    public Skeleton Skeleton { get; } = new();

    public ExactNumber Sum { get; } = new();

    /// <summary>Starts a solve over variables with these bounds, taking back every cone.</summary>
    public void Reset(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Planes.Reset(lower, upper);
        Cramer.Reset();
        idle.Clear();
        for (int k = all.Count - 1; k >= 0; k--)
            idle.Push(all[k]);
    }

    public Cone Rent()
    {
        if (idle.TryPop(out Cone? cone))
            return cone;
        all.Add(new Cone(this));
        idle.EnsureCapacity(all.Count);
        return all[^1];
    }

    public void Return(Cone cone) => idle.Push(cone);
}

using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>Where a vertex of a cut polytope comes from: an old vertex, or the edge from it to one that was cut off.</summary>
internal readonly record struct Origin(int Kept, int Removed)
{
    public bool IsNew => Removed >= 0;
}

/// <summary>
/// Cuts the graph of a simple polytope, with no regard to coordinates. Each vertex has `degree` slots; its links are the facet
/// in each slot, then the neighbour reached by leaving that facet. A slot that cannot be left points back to its own vertex.
/// </summary>
internal sealed class Skeleton
{
    private Origin[] origins = [];
    private int[] renumbered = [], madeOnEdge = [], cutSlots = [];
    private int count;

    /// <summary>The vertices of the planned polytope.</summary>
    public ReadOnlySpan<Origin> Origins => origins.AsSpan(0, count);

    /// <summary>Lists the vertices that a cut leaves, or only those on the cutting plane, and gives their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Plan(ReadOnlySpan<int> links, int degree, ReadOnlySpan<bool> kept, bool faceOnly = false)
    {
        int most = kept.Length * (degree + 1), made = 0;
        Span<Origin> origin = Room.For(ref origins, most);
        Span<int> number = Room.For(ref renumbered, kept.Length);
        Span<int> onEdge = Room.For(ref madeOnEdge, most), slots = Room.For(ref cutSlots, most);
        for (int v = 0; v < kept.Length; v++)
        {
            if (kept[v])
            {
                number[v] = faceOnly ? -1 : made;
                if (!faceOnly)
                    origin[made++] = new Origin(v, -1);
                continue;
            }

            for (int slot = 0; slot < degree; slot++)
            {
                int neighbour = links[(2 * v + 1) * degree + slot];
                if (!kept[neighbour])
                    continue;
                (onEdge[v * degree + slot], slots[made], origin[made]) = (made, slot, new Origin(neighbour, v));
                made++;
            }
        }

        return count = made;
    }

    /// <summary>
    /// Writes the links of the planned polytope. A new vertex takes the slots of the one that was cut off, with
    /// <paramref name="facet"/> in the slot of its edge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Link(ReadOnlySpan<int> links, int degree, ReadOnlySpan<bool> kept, int facet, Span<int> target)
    {
        for (int w = 0; w < count; w++)
        {
            Origin origin = origins[w];
            int source = origin.IsNew ? origin.Removed : origin.Kept;
            ReadOnlySpan<int> old = links.Slice(2 * source * degree, 2 * degree);
            Span<int> fresh = target.Slice(2 * w * degree, 2 * degree);
            for (int slot = 0; slot < degree; slot++)
            {
                int neighbour = old[degree + slot];
                bool onCut = origin.IsNew && slot == cutSlots[w];
                fresh[slot] = onCut ? facet : old[slot];
                fresh[degree + slot] =
                    neighbour == source ? w
                    : onCut ? (renumbered[neighbour] < 0 ? w : renumbered[neighbour])
                    : origin.IsNew ? AcrossFace(links, degree, kept, source, slot, cutSlots[w])
                    : kept[neighbour] ? renumbered[neighbour]
                    : madeOnEdge[neighbour * degree + SlotOf(links, (2 * neighbour + 1) * degree, source)];
            }
        }
    }

    /// <summary>
    /// Walks round the polygon that two slots of a removed vertex span, to the other edge where the cut crosses it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AcrossFace(ReadOnlySpan<int> links, int degree, ReadOnlySpan<bool> kept, int vertex, int ahead, int behind)
    {
        for (int next; !kept[next = links[(2 * vertex + 1) * degree + ahead]]; vertex = next)
        {
            ahead = SlotOf(links, 2 * next * degree, links[2 * vertex * degree + behind]);
            behind = SlotOf(links, (2 * next + 1) * degree, vertex);
        }

        return madeOnEdge[vertex * degree + ahead];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SlotOf(ReadOnlySpan<int> links, int start, int value)
    {
        int slot = 0;
        while (links[start + slot] != value)
            slot++;
        return slot;
    }
}

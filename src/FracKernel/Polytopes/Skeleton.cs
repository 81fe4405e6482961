using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
internal sealed unsafe class Skeleton
{
    private const int Unlinked = -1;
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
        fixed (int* from = links, to = target)
        fixed (bool* stays = kept)
        {
            switch (degree)
            {
                case 2: Link<Two>(from, degree, stays, facet, to); break;
                case 3: Link<Three>(from, degree, stays, facet, to); break;
                case 4: Link<Four>(from, degree, stays, facet, to); break;
                default: Link<AnyDimension>(from, degree, stays, facet, to); break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Link<TDegree>(int* links, int slots, bool* kept, int facet, int* target)
        where TDegree : IDimension
    {
        int degree = TDegree.Of(slots);
        ReadOnlySpan<Origin> planned = Origins;
        ReadOnlySpan<int> number = renumbered;
        for (int w = 0; w < planned.Length; w++)
        {
            int* old = links + 2 * degree * (planned[w].IsNew ? planned[w].Removed : planned[w].Kept);
            int* fresh = target + 2 * degree * w;
            for (int slot = 0; slot < TDegree.Of(slots); slot++)
                (fresh[slot], fresh[degree + slot]) = (old[slot], planned[w].IsNew ? Unlinked : number[old[degree + slot]]);
        }

        for (int w = 0; w < planned.Length; w++)
        {
            if (!planned[w].IsNew)
                continue;
            (int inner, int removed, int cutSlot) = (planned[w].Kept, planned[w].Removed, cutSlots[w]);
            int* neighbours = target + (2 * w + 1) * degree;
            (neighbours[cutSlot - degree], neighbours[cutSlot]) = (facet, number[inner] < 0 ? w : number[inner]);
            if (number[inner] >= 0)
                target[(2 * number[inner] + 1) * degree + SlotOf<TDegree>(links + (2 * inner + 1) * degree, degree, removed)] = w;
            for (int slot = 0; slot < degree; slot++)
            {
                if (neighbours[slot] != Unlinked)
                    continue;
                if (links[(2 * removed + 1) * degree + slot] == removed)
                {
                    neighbours[slot] = w;
                    continue;
                }

                (int other, int back) = AcrossFace<TDegree>(links, degree, kept, removed, slot, cutSlot);
                (neighbours[slot], target[(2 * other + 1) * degree + back]) = (other, w);
            }
        }
    }

    /// <summary>
    /// Walks round the polygon that two slots of a removed vertex span, to the other edge where the cut crosses it. Gives the new
    /// vertex there, and its slot that leads back.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Vertex, int Back) AcrossFace<TDegree>(int* links, int degree, bool* kept, int vertex, int ahead, int behind)
        where TDegree : IDimension
    {
        for (int next; !kept[next = links[(2 * vertex + 1) * degree + ahead]]; vertex = next)
        {
            ahead = SlotOf<TDegree>(links + 2 * next * degree, degree, links[2 * vertex * degree + behind]);
            behind = SlotOf<TDegree>(links + (2 * next + 1) * degree, degree, vertex);
        }

        return (madeOnEdge[vertex * degree + ahead], behind);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SlotOf<TDegree>(int* slots, int degree, int value)
        where TDegree : IDimension
    {
        // The value is in one slot only. Arithmetic or a vector finds it without a branch to mispredict.
        if (typeof(TDegree) == typeof(Three))
            return (slots[1] == value ? 1 : 0) + 2 * (slots[2] == value ? 1 : 0);
        if (degree is >= 4 and <= 8)
            return BitOperations.TrailingZeroCount(Matches(slots, 0, value) | Matches(slots, degree - 4, value));
        int slot = 0;
        while (slots[slot] != value)
            slot++;
        return slot;
    }

    /// <summary>A bit for each of four slots from <paramref name="first"/> on that holds the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Matches(int* slots, int first, int value) =>
        Vector128.Equals(Vector128.Load(slots + first), Vector128.Create(value)).ExtractMostSignificantBits() << first;
}

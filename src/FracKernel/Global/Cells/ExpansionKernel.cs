using System.Runtime.CompilerServices;
using FracKernel.Kernels;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// The hot loop of the search: sums the terms' second-order models on a cell, and bounds what they leave out. At the centre z, a
/// ratio f / g with slopes a and c has r = f / g, u = (a - r c) / g and v = c / g, and at z + h it changes by exactly
/// <code>e = u.h / (1 + v.h) = u.h - (u.h)(v.h) + e (v.h)^2.</code>
/// Only the last term is bounded ratio by ratio, so slopes and curvatures cancel in the sum. docs/proof.md has the argument.
/// </summary>
internal readonly unsafe ref struct ExpansionKernel(CellFrame frame, Expansion model) : IKernel
{
    // A pole is far if |v.h| stays below this on the cell's box.
    private const double FarPole = 0.25;

    /// <summary>A shape as a type, so that each gets a loop of its own with the others' branches compiled out.</summary>
    private interface IShape
    {
        static abstract Shape Is { get; }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TLanes, TDimension>()
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
    {
        fixed (double* centre = frame.Centre, radius = frame.Radius, offsets = frame.Offsets)
        {
            foreach ((Shape shape, int start, int end) in model.Terms.Source.Segments)
            {
                for (int first = start; first < end; first += Expansion.ChunkBlocks)
                {
                    var chunk = new Chunk(first, Math.Min(first + Expansion.ChunkBlocks, end), centre, radius, offsets);
                    switch (shape)
                    {
                        case Shape.Identity: Add<TLanes, TDimension, Identity>(chunk); break;
                        case Shape.Abs: Add<TLanes, TDimension, Abs>(chunk); break;
                        case Shape.Square: Add<TLanes, TDimension, Square>(chunk); break;
                        case Shape.NegatedAbs: Add<TLanes, TDimension, NegatedAbs>(chunk); break;
                        default: Add<TLanes, TDimension, NegatedSquare>(chunk); break;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Add<TLanes, TDimension, TShape>(in Chunk chunk)
        where TLanes : unmanaged, ILanes<TLanes>
        where TDimension : IDimension
        where TShape : IShape
    {
        int n = TDimension.Of(frame.Dimension);
        bool squared = TShape.Is is Shape.Square or Shape.NegatedSquare, concave = TShape.Is is Shape.NegatedAbs or Shape.NegatedSquare;
        TLanes* u = (TLanes*)model.Scratch.Start, v = u + n, gradient = v + n, spread = gradient + n, hessian = spread + n;
        TLanes* form = model.Terms.Ratios.Block<TLanes>(chunk.First), noise = (TLanes*)model.Terms.Noise;
        double* centre = chunk.Centre, radius = chunk.Radius, offsetsEnd = chunk.Offsets + n * frame.VertexCount;
        for (int k = 0; k < n * (n + 2); k++)
            gradient[k] = 0;
        double additions = (2 * Expansion.ChunkBlocks + model.Terms.Ratios.BlockCount / Expansion.ChunkBlocks + 32) * Rounding.Unit;
        TLanes blur = frame.Blur + additions, rounding = frame.FormRounding + additions;
        TLanes values = 0, slack = 0, allowance = 0, kinks = 0;

        for (int block = chunk.First; block < chunk.End; block++, form += 2 * (n + 1))
        {
            // Expand. Every shape but the identity is even, so its ratio is turned to be positive.
            TLanes inverse = 1 / Affine.At<TLanes, TDimension>(form + n + 1, centre, n);
            TLanes signed = Affine.At<TLanes, TDimension>(form, centre, n) * inverse, size = TLanes.Abs(signed);
            TLanes r = TShape.Is == Shape.Identity ? signed : size;
            TLanes turned = TShape.Is == Shape.Identity ? inverse : TLanes.IfLess(signed, 0, -inverse, inverse);
            TLanes uReach = 0, vReach = 0, negated = -signed;
            for (int j = 0; j < TDimension.Of(n); j++)
            {
                uReach = TLanes.MultiplyAdd(TLanes.Abs(u[j] = TLanes.MultiplyAdd(negated, form[n + 1 + j], form[j]) * turned), radius[j], uReach);
                vReach = TLanes.MultiplyAdd(TLanes.Abs(v[j] = form[n + 1 + j] * inverse), radius[j], vReach);
            }

            // Rounding can move u.h and v.h this far.
            TLanes vError = TLanes.MultiplyAdd(blur, vReach, rounding), uError = blur * uReach;
            if (noise is not null)
            {
                uError = TLanes.MultiplyAdd(noise[2 * block], TLanes.Abs(inverse), uError);
                vError = TLanes.MultiplyAdd(noise[2 * block + 1], TLanes.Abs(inverse), vError);
            }

            uError = TLanes.MultiplyAdd(size + size, vError, uError);
            (uReach, vReach) = (uReach + uError, vReach + vError);

            // Bound e to [-fall, rise] and v.h to [-down, up]: from the box if every pole is far, else from the vertices.
            TLanes fall, rise, down, up;
            bool far = TLanes.AllLess(vReach, FarPole);
            if (far)
            {
                fall = rise = uReach * TLanes.MultiplyAdd(vReach, 1 / (1 - FarPole), 1);
                down = up = vReach;
            }
            else
            {
                TLanes leastScale = 1, mostScale = 1, scaleAtCentre = 1 - vError, lowestAtCentre = -uError, lowest = 0;
                rise = 0;
                for (double* h = chunk.Offsets; h < offsetsEnd; h += n)
                {
                    TLanes scale = Affine.Dot<TLanes, TDimension>(v, h, n, scaleAtCentre);
                    TLanes change = Affine.Dot<TLanes, TDimension>(u, h, n, lowestAtCentre);
                    (leastScale, mostScale, lowest) = (TLanes.Min(leastScale, scale), TLanes.Max(mostScale, scale), TLanes.Min(lowest, change / scale));
                    if (concave)
                        rise = TLanes.Max(rise, (change + uError + uError) / scale);
                }

                fall = TLanes.IfLess(0, leastScale, -lowest, double.PositiveInfinity);
                rise = TLanes.IfLess(0, leastScale, rise, double.PositiveInfinity);
                (down, up) = (1 - leastScale, mostScale - 1 + vError + vError);
            }

            // The term is at least its value + slope e + curvature (u.h)^2 - loss, where the loss includes the remainder.
            TLanes swing = far ? vReach : TLanes.Max(down, up), steepness = squared ? r + r : 1, adverse = concave ? rise : fall;
            TLanes value = squared ? r * r : r, slope = concave ? -steepness : steepness, curvature = 0;
            TLanes loss = squared ? steepness * adverse * (swing * swing) : adverse * (swing * swing);
            TLanes doubt = TLanes.MultiplyAdd(uReach, vError, uError);
            TLanes uBlame = swing * swing, vBlame = 2 * uReach * swing;
            if (squared)
            {
                TLanes scale = concave ? 1 - down : 1 + up;
                curvature = (concave ? -1 : 1) / (scale * scale);
                doubt = TLanes.MultiplyAdd(steepness, doubt, TLanes.Abs(curvature) * uReach * uError);
                (uBlame, vBlame) = (TLanes.MultiplyAdd(steepness, uBlame, vBlame + vBlame), TLanes.MultiplyAdd(steepness, vBlame, 2 * uReach * uReach));
            }
            else if (TShape.Is != Shape.Identity)
            {
                TLanes crosses = TLanes.IfLess(r, fall, 1, 0);
                (kinks, uBlame) = (kinks + crosses, uBlame + crosses);
                if (concave)
                    loss += 2 * TLanes.Max(fall - r, 0);
            }

            if (!far)
            {
                // Too close to its pole, a term loses its model and counts as its least value.
                TLanes extreme = concave ? TLanes.Max(r + rise, fall - r) : TShape.Is == Shape.Identity ? r - fall : TLanes.Max(r - fall, 0);
                extreme = squared ? extreme * extreme : extreme;
                TLanes drop = concave ? extreme - value : value - extreme, limit = TShape.Is == Shape.NegatedSquare ? 0.5 : 1;
                loss = TLanes.IfLess(swing, limit, loss, drop);
                doubt = TLanes.IfLess(swing, limit, doubt, rounding * TLanes.Abs(value));
                (slope, curvature) = (TLanes.IfLess(swing, limit, slope, 0), TLanes.IfLess(swing, limit, curvature, 0));
                TLanes share = TLanes.Min(drop, 1e100) / (uReach * vReach + Rounding.Underflow);
                (uBlame, vBlame) = (TLanes.IfLess(swing, limit, uBlame, share * vReach), TLanes.IfLess(swing, limit, vBlame, share * (uReach + uReach)));
            }

            (values, slack, allowance) = (concave ? values - value : values + value, slack + loss, allowance + doubt);
            for (int j = 0; j < TDimension.Of(n); j++)
            {
                TLanes pull = slope * u[j], bend = -pull;
                gradient[j] += pull;
                spread[j] = TLanes.MultiplyAdd(TLanes.Abs(u[j]), uBlame, TLanes.MultiplyAdd(TLanes.Abs(v[j]), vBlame, spread[j]));
                TLanes* row = hessian + j * n;
                TLanes own = curvature * u[j];
                for (int k = 0; k < TDimension.Of(n); k++)
                    row[k] = TLanes.MultiplyAdd(bend, v[k], squared ? TLanes.MultiplyAdd(own, u[k], row[k]) : row[k]);
            }
        }

        model.Value += TLanes.Sum(values);
        model.Slack += TLanes.Sum(slack);
        model.Allowance += 4 * (TLanes.Sum(allowance) + additions * TLanes.Sum(slack));
        model.Kinks += TShape.Is == Shape.Abs ? TLanes.Sum(kinks) : 0;
        Span<double> sums = model.Sums;
        for (int k = 0; k < sums.Length; k++)
            sums[k] += TLanes.Sum(gradient[k]);
    }

    private readonly struct Chunk(int first, int end, double* centre, double* radius, double* offsets)
    {
        public readonly int First = first, End = end;
        public readonly double* Centre = centre, Radius = radius, Offsets = offsets;
    }

    private readonly struct Identity : IShape
    {
        public static Shape Is => Shape.Identity;
    }

    private readonly struct Abs : IShape
    {
        public static Shape Is => Shape.Abs;
    }

    private readonly struct Square : IShape
    {
        public static Shape Is => Shape.Square;
    }

    private readonly struct NegatedAbs : IShape
    {
        public static Shape Is => Shape.NegatedAbs;
    }

    private readonly struct NegatedSquare : IShape
    {
        public static Shape Is => Shape.NegatedSquare;
    }
}

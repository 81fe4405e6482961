using System.Runtime.CompilerServices;
using FracKernel.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FracKernel.Global;

/// <summary>A <see cref="Shape"/> as a type, so that each gets a loop of its own. docs/proof.md derives the models.</summary>
internal interface IShape
{
    /// <summary>Whether the term is the same for r and -r.</summary>
    static virtual bool IsEven => true;

    static virtual bool IsSquared => false;

    static virtual bool IsConcave => false;

    /// <summary>The model is used while |v.h| stays below this, and the least value from there on.</summary>
    static virtual double MostSwing => 1;

    static abstract void Fit<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e, ref TermModel<TLanes> term)
        where TLanes : unmanaged, ILanes<TLanes>;

    /// <summary>The term's least value on the cell.</summary>
    static abstract TLanes Least<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e)
        where TLanes : unmanaged, ILanes<TLanes>;
}

/// <summary>r + e, where the remainder e (v.h)^2 is at least -Fall (v.h)^2.</summary>
internal readonly struct IdentityShape : IShape
{
    public static bool IsEven => false;

    public static double MostSwing => double.MaxValue;

    [MethodImpl(AggressiveInlining)]
    public static void Fit<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e, ref TermModel<TLanes> term)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes reach = at.UReach, swing = e.Swing;
        term.Doubt = TLanes.MultiplyAdd(reach, at.VError, at.UError);
        term.Value = at.Ratio;
        term.Loss = 0;
        term.Slope = 1;
        term.Sag = e.Fall;
        term.UBlame = swing * swing;
        term.VBlame = (reach + reach) * swing;
    }

    [MethodImpl(AggressiveInlining)]
    public static TLanes Least<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e)
        where TLanes : unmanaged, ILanes<TLanes> => at.Ratio - e.Fall;
}

/// <summary>|r + e| &gt;= r + e.</summary>
internal readonly struct AbsShape : IShape
{
    [MethodImpl(AggressiveInlining)]
    public static void Fit<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e, ref TermModel<TLanes> term)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        IdentityShape.Fit(at, e, ref term);
        term.Crosses = TLanes.IfLess(at.Ratio, e.Fall, 1, 0);
        term.UBlame += term.Crosses;
    }

    [MethodImpl(AggressiveInlining)]
    public static TLanes Least<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e)
        where TLanes : unmanaged, ILanes<TLanes> => TLanes.Max(at.Ratio - e.Fall, 0);
}

/// <summary>-|r + e| = -(r + e) - 2 max(0, -r - e).</summary>
internal readonly struct NegatedAbsShape : IShape
{
    public static bool IsConcave => true;

    [MethodImpl(AggressiveInlining)]
    public static void Fit<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e, ref TermModel<TLanes> term)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        IdentityShape.Fit(at, e, ref term);
        term.Value = -at.Ratio;
        term.Slope = -1;
        term.Sag = e.Rise;
        term.Loss = 2 * TLanes.Max(e.Fall - at.Ratio, 0);
        term.UBlame += TLanes.IfLess(at.Ratio, e.Fall, 2, 0);
    }

    [MethodImpl(AggressiveInlining)]
    public static TLanes Least<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e)
        where TLanes : unmanaged, ILanes<TLanes> => -TLanes.Max(at.Ratio + e.Rise, e.Fall - at.Ratio);
}

/// <summary>(r + e)^2 = r^2 + 2 r e + e^2, and e^2 &gt;= (u.h)^2 / (1 + Up)^2.</summary>
internal readonly struct SquareShape : IShape
{
    public static bool IsSquared => true;

    [MethodImpl(AggressiveInlining)]
    public static void Fit<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e, ref TermModel<TLanes> term)
        where TLanes : unmanaged, ILanes<TLanes> => Fit(at, e, e.Fall, 1 + e.Up, ref term);

    /// <summary>The model of a square, given the adverse end of e and the adverse value of 1 + v.h.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Fit<TLanes>(
        in Local<TLanes> at, in Enclosure<TLanes> e, TLanes adverse, TLanes scale, ref TermModel<TLanes> term)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes r = at.Ratio, slope = r + r, reach = at.UReach, swing = e.Swing;
        TLanes curvature = 1 / (scale * scale), cross = (reach + reach) * swing;
        term.Doubt = TLanes.MultiplyAdd(slope, TLanes.MultiplyAdd(reach, at.VError, at.UError), curvature * reach * at.UError);
        term.Value = r * r;
        term.Loss = 0;
        term.Slope = slope;
        term.Curvature = curvature;
        term.Sag = slope * adverse;
        term.UBlame = TLanes.MultiplyAdd(slope, swing * swing, cross + cross);
        term.VBlame = TLanes.MultiplyAdd(slope, cross, (reach + reach) * reach);
    }

    [MethodImpl(AggressiveInlining)]
    public static TLanes Least<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes nearest = AbsShape.Least(at, e);
        return nearest * nearest;
    }
}

/// <summary>-(r + e)^2, with e^2 &lt;= (u.h)^2 / (1 - Down)^2.</summary>
internal readonly struct NegatedSquareShape : IShape
{
    public static bool IsSquared => true;

    public static bool IsConcave => true;

    public static double MostSwing => 0.5;

    [MethodImpl(AggressiveInlining)]
    public static void Fit<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e, ref TermModel<TLanes> term)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        SquareShape.Fit(at, e, e.Rise, 1 - e.Down, ref term);
        term.Value = -term.Value;
        term.Slope = -term.Slope;
        term.Curvature = -term.Curvature;
    }

    [MethodImpl(AggressiveInlining)]
    public static TLanes Least<TLanes>(in Local<TLanes> at, in Enclosure<TLanes> e)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes furthest = NegatedAbsShape.Least(at, e);
        return -(furthest * furthest);
    }
}

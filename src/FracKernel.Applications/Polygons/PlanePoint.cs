namespace FracKernel.Applications;

/// <summary>A point or a vector in the plane.</summary>
/// <param name="X">The first coordinate.</param>
/// <param name="Y">The second, which lies a quarter turn counter-clockwise from the first.</param>
public readonly record struct PlanePoint(double X, double Y)
{
    internal double Length => Math.Sqrt(Dot(this));

    /// <summary>The vector turned a quarter turn counter-clockwise.</summary>
    internal PlanePoint Normal => new(-Y, X);

    internal PlanePoint Normalized => new(X / Length, Y / Length);

    /// <summary>The sum.</summary>
    public static PlanePoint operator +(PlanePoint left, PlanePoint right) => new(left.X + right.X, left.Y + right.Y);

    /// <summary>The difference.</summary>
    public static PlanePoint operator -(PlanePoint left, PlanePoint right) => new(left.X - right.X, left.Y - right.Y);

    /// <summary>A multiple.</summary>
    public static PlanePoint operator *(double factor, PlanePoint vector) => new(factor * vector.X, factor * vector.Y);

    internal double Dot(PlanePoint other) => X * other.X + Y * other.Y;

    internal double Cross(PlanePoint other) => X * other.Y - Y * other.X;

    internal PlanePoint Toward(PlanePoint other, double share) => this + share * (other - this);
}

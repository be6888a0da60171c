namespace Polyad.Signals.Recordings;

/// <summary>A point in head coordinates, in any unit: x to the right ear, y to the nose, z up.</summary>
internal readonly record struct Position(double X, double Y, double Z)
{
    public static Position operator +(Position left, Position right) =>
        new(left.X + right.X, left.Y + right.Y, left.Z + right.Z);

    public static Position operator -(Position left, Position right) => left + -1 * right;

    public static Position operator *(double factor, Position point) =>
        new(factor * point.X, factor * point.Y, factor * point.Z);

    public double Dot(Position other) => X * other.X + Y * other.Y + Z * other.Z;

    public double Length() => Math.Sqrt(Dot(this));

    public Position Unit() => 1 / Length() * this;
}

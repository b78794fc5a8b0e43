using System.Globalization;

namespace Vklb;

/// <summary>
/// A vector in space. On a grid of fewer than three dimensions, the components that are not stored are zero.
/// </summary>
/// <param name="X">The component along x.</param>
/// <param name="Y">The component along y.</param>
/// <param name="Z">The component along z.</param>
public readonly record struct Vec(double X, double Y = 0, double Z = 0)
{
    /// <summary>(0, 0, 0).</summary>
    public static Vec Zero => default;

    /// <summary>(1, 0, 0).</summary>
    public static Vec UnitX => new(1, 0, 0);

    /// <summary>(0, 1, 0).</summary>
    public static Vec UnitY => new(0, 1, 0);

    /// <summary>(0, 0, 1).</summary>
    public static Vec UnitZ => new(0, 0, 1);

    /// <summary>The dot product with itself.</summary>
    public double LengthSquared => Dot(this, this);

    /// <summary>The Euclidean length.</summary>
    public double Length => Math.Sqrt(LengthSquared);

    /// <summary>The sum.</summary>
    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The vector itself.</summary>
    public static Vec operator +(Vec a) => a;

    /// <summary>The opposite vector.</summary>
    public static Vec operator -(Vec a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>The vector scaled.</summary>
    public static Vec operator *(Vec a, double b) => new(a.X * b, a.Y * b, a.Z * b);

    /// <summary>The vector scaled.</summary>
    public static Vec operator *(double a, Vec b) => b * a;

    /// <summary>The vector divided by a number.</summary>
    public static Vec operator /(Vec a, double b) => new(a.X / b, a.Y / b, a.Z / b);

    /// <summary>The scalar product.</summary>
    public static double Dot(Vec a, Vec b) => (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z);

    /// <summary>The vector product.</summary>
    public static Vec Cross(Vec a, Vec b) =>
        new((a.Y * b.Z) - (a.Z * b.Y), (a.Z * b.X) - (a.X * b.Z), (a.X * b.Y) - (a.Y * b.X));

    /// <inheritdoc/>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"({X}, {Y}, {Z})");

    internal double Along(int axis) => axis == 0 ? X : axis == 1 ? Y : Z;

    internal Vec With(int axis, double value) =>
        new(axis == 0 ? value : X, axis == 1 ? value : Y, axis == 2 ? value : Z);
}

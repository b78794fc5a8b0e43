using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Vklb.Elementary;

/// <summary>
/// The operations that the elementary functions are made of. Each gives a lane the same bits at every width.
/// </summary>
internal interface IWide<T>
    where T : struct, IWide<T>
{
    static abstract implicit operator T(double x);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    /// <summary>A mask of the lanes where a is less than b.</summary>
    static abstract T Below(T a, T b);

    static abstract T Choose(T mask, T a, T b);

    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T Sqrt(T a);

    static abstract T Round(T a);

    /// <summary>Shifts the lowest bits up to the exponent's place.</summary>
    static abstract T ToExponent(T a);

    /// <summary>Shifts the exponent's bits down to the lowest place.</summary>
    static abstract T FromExponent(T a);

    static abstract bool All(T mask);
}

internal readonly record struct Wide128(Vector128<double> Lanes) : IWide<Wide128>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static implicit operator Wide128(double x) => new(Vector128.Create(x));

    [MethodImpl(Inline)]
    public static Wide128 operator +(Wide128 a, Wide128 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(Inline)]
    public static Wide128 operator -(Wide128 a, Wide128 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(Inline)]
    public static Wide128 operator *(Wide128 a, Wide128 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(Inline)]
    public static Wide128 operator /(Wide128 a, Wide128 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(Inline)]
    public static Wide128 operator &(Wide128 a, Wide128 b) => new(a.Lanes & b.Lanes);

    [MethodImpl(Inline)]
    public static Wide128 operator |(Wide128 a, Wide128 b) => new(a.Lanes | b.Lanes);

    [MethodImpl(Inline)]
    public static Wide128 Below(Wide128 a, Wide128 b) => new(Vector128.LessThan(a.Lanes, b.Lanes));

    [MethodImpl(Inline)]
    public static Wide128 Choose(Wide128 mask, Wide128 a, Wide128 b) =>
        new(Vector128.ConditionalSelect(mask.Lanes, a.Lanes, b.Lanes));

    [MethodImpl(Inline)]
    public static Wide128 MultiplyAdd(Wide128 a, Wide128 b, Wide128 c) =>
        new(Vector128.MultiplyAddEstimate(a.Lanes, b.Lanes, c.Lanes));

    [MethodImpl(Inline)]
    public static Wide128 Sqrt(Wide128 a) => new(Vector128.Sqrt(a.Lanes));

    [MethodImpl(Inline)]
    public static Wide128 Round(Wide128 a) => new(Vector128.Round(a.Lanes));

    [MethodImpl(Inline)]
    public static Wide128 ToExponent(Wide128 a) => new((a.Lanes.AsUInt64() << 52).AsDouble());

    [MethodImpl(Inline)]
    public static Wide128 FromExponent(Wide128 a) => new((a.Lanes.AsUInt64() >>> 52).AsDouble());

    [MethodImpl(Inline)]
    public static bool All(Wide128 mask) => mask.Lanes.AsInt64() == Vector128<long>.AllBitsSet;
}

internal readonly record struct Wide256(Vector256<double> Lanes) : IWide<Wide256>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static implicit operator Wide256(double x) => new(Vector256.Create(x));

    [MethodImpl(Inline)]
    public static Wide256 operator +(Wide256 a, Wide256 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(Inline)]
    public static Wide256 operator -(Wide256 a, Wide256 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(Inline)]
    public static Wide256 operator *(Wide256 a, Wide256 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(Inline)]
    public static Wide256 operator /(Wide256 a, Wide256 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(Inline)]
    public static Wide256 operator &(Wide256 a, Wide256 b) => new(a.Lanes & b.Lanes);

    [MethodImpl(Inline)]
    public static Wide256 operator |(Wide256 a, Wide256 b) => new(a.Lanes | b.Lanes);

    [MethodImpl(Inline)]
    public static Wide256 Below(Wide256 a, Wide256 b) => new(Vector256.LessThan(a.Lanes, b.Lanes));

    [MethodImpl(Inline)]
    public static Wide256 Choose(Wide256 mask, Wide256 a, Wide256 b) =>
        new(Vector256.ConditionalSelect(mask.Lanes, a.Lanes, b.Lanes));

    [MethodImpl(Inline)]
    public static Wide256 MultiplyAdd(Wide256 a, Wide256 b, Wide256 c) =>
        new(Vector256.MultiplyAddEstimate(a.Lanes, b.Lanes, c.Lanes));

    [MethodImpl(Inline)]
    public static Wide256 Sqrt(Wide256 a) => new(Vector256.Sqrt(a.Lanes));

    [MethodImpl(Inline)]
    public static Wide256 Round(Wide256 a) => new(Vector256.Round(a.Lanes));

    [MethodImpl(Inline)]
    public static Wide256 ToExponent(Wide256 a) => new((a.Lanes.AsUInt64() << 52).AsDouble());

    [MethodImpl(Inline)]
    public static Wide256 FromExponent(Wide256 a) => new((a.Lanes.AsUInt64() >>> 52).AsDouble());

    [MethodImpl(Inline)]
    public static bool All(Wide256 mask) => mask.Lanes.AsInt64() == Vector256<long>.AllBitsSet;
}

internal readonly record struct Wide512(Vector512<double> Lanes) : IWide<Wide512>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static implicit operator Wide512(double x) => new(Vector512.Create(x));

    [MethodImpl(Inline)]
    public static Wide512 operator +(Wide512 a, Wide512 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(Inline)]
    public static Wide512 operator -(Wide512 a, Wide512 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(Inline)]
    public static Wide512 operator *(Wide512 a, Wide512 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(Inline)]
    public static Wide512 operator /(Wide512 a, Wide512 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(Inline)]
    public static Wide512 operator &(Wide512 a, Wide512 b) => new(a.Lanes & b.Lanes);

    [MethodImpl(Inline)]
    public static Wide512 operator |(Wide512 a, Wide512 b) => new(a.Lanes | b.Lanes);

    [MethodImpl(Inline)]
    public static Wide512 Below(Wide512 a, Wide512 b) => new(Vector512.LessThan(a.Lanes, b.Lanes));

    [MethodImpl(Inline)]
    public static Wide512 Choose(Wide512 mask, Wide512 a, Wide512 b) =>
        new(Vector512.ConditionalSelect(mask.Lanes, a.Lanes, b.Lanes));

    [MethodImpl(Inline)]
    public static Wide512 MultiplyAdd(Wide512 a, Wide512 b, Wide512 c) =>
        new(Vector512.MultiplyAddEstimate(a.Lanes, b.Lanes, c.Lanes));

    [MethodImpl(Inline)]
    public static Wide512 Sqrt(Wide512 a) => new(Vector512.Sqrt(a.Lanes));

    [MethodImpl(Inline)]
    public static Wide512 Round(Wide512 a) => new(Vector512.Round(a.Lanes));

    [MethodImpl(Inline)]
    public static Wide512 ToExponent(Wide512 a) => new((a.Lanes.AsUInt64() << 52).AsDouble());

    [MethodImpl(Inline)]
    public static Wide512 FromExponent(Wide512 a) => new((a.Lanes.AsUInt64() >>> 52).AsDouble());

    [MethodImpl(Inline)]
    public static bool All(Wide512 mask) => mask.Lanes.AsInt64() == Vector512<long>.AllBitsSet;
}

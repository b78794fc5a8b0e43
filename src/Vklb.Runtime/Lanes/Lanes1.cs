using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Vklb.Lanes;

internal readonly unsafe struct Lanes1(double lane) : ILanes<Lanes1>
{
    private readonly double v = lane;

    public static int Count => 1;

    [MethodImpl(AggressiveInlining)] public static Lanes1 Of(double value) => new(value);
    [MethodImpl(AggressiveInlining)] public static Lanes1 Load(double* from) => new(*from);
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes1 a, double* to) => *to = a.v;
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator +(Lanes1 a, Lanes1 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator -(Lanes1 a, Lanes1 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator -(Lanes1 a) => new(-a.v);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator *(Lanes1 a, Lanes1 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator /(Lanes1 a, Lanes1 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes1 Abs(Lanes1 a) => new(Math.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Sqrt(Lanes1 a) => new(Math.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Min(Lanes1 a, Lanes1 b) => new(double.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Max(Lanes1 a, Lanes1 b) => new(double.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)]
    public static Lanes1 MultiplyAdd(Lanes1 a, Lanes1 b, Lanes1 c) =>
        new(double.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)]
    public static Lanes1 IfLess(Lanes1 a, Lanes1 b, Lanes1 yes, Lanes1 no) =>
        a.v < b.v ? yes : no;
    [MethodImpl(AggressiveInlining)] public static double Largest(Lanes1 a) => a.v;
}
